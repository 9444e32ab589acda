"""Ours: a look back at past changes of rule, with what we would have predicted beside what followed."""

from .changes import ChangeReview, Review, review
from .history import History

__all__ = ["ChangeReview", "History", "Review", "review"]
