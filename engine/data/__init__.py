"""Users' files, read into each method's typed inputs."""

from .dataset import DataSet
from .inputs.limits import limits_input
from .reader import read_data_set

__all__ = ["DataSet", "limits_input", "read_data_set"]
