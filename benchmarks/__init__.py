"""Speed, memory and coverage, each beside its baseline. Run one with `python -m benchmarks.NAME`."""

import runpy
import sys
from pathlib import Path

if "baglimit" not in sys.modules:
    runpy.run_path(str(Path(__file__).resolve().parents[1] / "__init__.py"))
