"""The output files of Stock Synthesis, BAM and ASAP, opened as the tables of an accepted assessment."""

from .files import is_assessment, is_main_file, read_assessment

__all__ = ["is_assessment", "is_main_file", "read_assessment"]
