"""`python -m baglimit.cli`, or `python -m cli` in a checkout."""

import runpy
from pathlib import Path

if __package__ == "cli":
    runpy.run_path(str(Path(__file__).resolve().parents[1] / "__init__.py"))

from baglimit.cli import main

raise SystemExit(main())
