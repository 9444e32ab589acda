"""The typed input of a review: the records on each side of each change of rule."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..bags.parties import Parties
from ..limits.fishery import Classes
from ..options.study import Study


@dataclass(frozen=True, eq=False)
class KeptFish:
    """The kept fish that were measured."""

    classes: Classes
    at_length: Floats
    """Weighted by any expansion."""
    count: float | None
    """None if the counts have been scaled."""


@dataclass(frozen=True, eq=False)
class Period:
    """All that was seen under one rule, which is `parties.current`."""

    parties: Parties
    year: np.ndarray
    """Each record's, as it is written in the data."""
    part_years: frozenset[str]
    """Those that miss the months in which much of the harvest is taken."""
    catch_rate: float | None
    """Fish kept or released per angler trip, if releases were recorded."""
    fish: KeptFish | None


@dataclass(frozen=True, eq=False)
class RuleChange:
    """One group's change from one rule to the next."""

    group: str
    start: pd.Timestamp
    before: Period
    after: Period
    study: Study | None
    """The limits model of the records before, if one can be made."""
    obstacle: str
    """Why it cannot."""
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class History:
    """A fishery's past changes of rule. `engine.data.review_input` builds it from a data set.

    Parameters
    ----------
    changes : tuple of RuleChange
        Those with records on both sides, oldest first.
    unit : str
        That of every length.
    warnings : tuple of str
        Doubts about the input as a whole.
    """

    changes: tuple[RuleChange, ...]
    unit: str
    warnings: tuple[str, ...] = ()
