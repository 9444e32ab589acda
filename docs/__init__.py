"""The manual, and the code that writes its generated pages."""

import runpy
import sys
from pathlib import Path

if "baglimit" not in sys.modules:
    runpy.run_path(str(Path(__file__).resolve().parents[1] / "__init__.py"))
