"""Stock assessment and projection, after Gilbert & Phillips (2003)."""

from . import tables
from .accepted.assessment import AcceptedAssessment
from .assessment import Assessment, assess
from .comparisons import Comparison, retrospective, sensitivities
from .decisions import Rebuilding, catch_options, decision_table, rebuilding_catch
from .posterior import Posterior, sample_posterior
from .profiles import Profile, profile
from .projection import Projection, project
from .status import status_table
from .stock import Stock

__all__ = [
    "AcceptedAssessment",
    "Assessment",
    "Comparison",
    "Posterior",
    "Profile",
    "Projection",
    "Rebuilding",
    "Stock",
    "assess",
    "catch_options",
    "decision_table",
    "profile",
    "project",
    "rebuilding_catch",
    "retrospective",
    "sample_posterior",
    "sensitivities",
    "status_table",
    "tables",
]
