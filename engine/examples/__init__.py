"""Example data sets. Each is labelled published, reconstructed or simulated, and is read as a user's files are."""

from .catalogue import EXAMPLES, example_files, example_workbooks, load_example

__all__ = ["EXAMPLES", "example_files", "example_workbooks", "load_example"]
