"""Rebuild the examples that ship as files: `python -m engine.examples [NAME ...]`, in the checkout."""

import sys

from ..data.writer import csv_files
from .catalogue import EXAMPLES, FOLDER

for name in sys.argv[1:] or [example.name for example in EXAMPLES.values() if example.shipped]:
    (FOLDER / name).mkdir(exist_ok=True)
    for file, content in csv_files(EXAMPLES[name].build()).items():
        (FOLDER / name / file).write_bytes(content)
    if workbook := EXAMPLES[name].workbook:
        (FOLDER / f"{name}-{EXAMPLES[name].origin}.xlsx").write_bytes(workbook())
