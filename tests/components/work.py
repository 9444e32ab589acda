"""Jobs for the tests. Each run adds its process's id to a file."""

import os
import time
from pathlib import Path

from baglimit.engine import ConvergenceError


def square(log, number, progress):
    with Path(log).open("a") as file:
        file.write(f"{os.getpid()}\n")
    while Path(f"{log}.hold").exists():
        progress(0.5, "Halfway")
        time.sleep(0.02)
    if number < 0:
        raise ConvergenceError("It did not settle.")
    return number**2
