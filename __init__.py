"""See what bag and size limits do to a recreational harvest and its stock. The methods are in `baglimit.engine`.

Run by its path, with `runpy.run_path`, this file makes its folder the package `baglimit`. That is how a checkout runs
its own code, whatever it is called and whichever copy is installed.
"""

import sys
from importlib.util import module_from_spec, spec_from_file_location

if __name__ == "<run_path>" and (_spec := spec_from_file_location("baglimit", __file__)):
    sys.modules["baglimit"] = module_from_spec(_spec)
