"""The multiple-choice knapsack: one choice from each list, at the least cost, within a ceiling on their amounts."""

import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import numpy as np
from scipy import optimize, sparse

from ..arrays import Floats, Integers
from ..errors import ConvergenceError
from ..options.targets import ROUNDING, within

_MOST_SECONDS = 30
_SCALE = 1e6
"""The solver's tolerances are absolute, so the ceiling is brought to this size."""
_one_at_a_time = threading.Lock()


def cheapest(amounts: Sequence[Floats], costs: Sequence[Floats], ceiling: float) -> list[int] | None:
    """The position of each list's choice, or None if none fit. An amount of NaN is no choice, and costs add up to 1."""
    useful = [_undominated(*pair) for pair in zip(amounts, costs, strict=True)]
    amount, cost = ([each[rows] for each, rows in zip(lists, useful, strict=True)] for lists in (amounts, costs))
    if not within(sum(each[0] for each in amount), ceiling):
        return None
    if within(sum(each[-1] for each in amount), ceiling):
        return [int(rows[-1]) for rows in useful]
    if len(useful) == 1:
        return [int(useful[0][within(amount[0], ceiling)][-1])]

    sizes = [len(rows) for rows in useful]
    owner, flat = np.repeat(np.arange(len(sizes)), sizes), np.concatenate(amount)
    one_each = optimize.LinearConstraint(sparse.csr_array((np.ones(len(owner)), (owner, np.arange(len(owner))))), 1, 1)
    options = {"mip_rel_gap": 0, "time_limit": _MOST_SECONDS, "presolve": False}
    # A choice that the solver calls whole may be a millionth short of it, and so hide a sum just over the ceiling.
    for margin in (-ROUNDING, 2e-6, 1e-4):
        fits = optimize.LinearConstraint(flat * _SCALE / max(ceiling, 1e-9), ub=_SCALE * (1 - margin))
        with _without_stdout():
            found = optimize.milp(
                _SCALE * np.concatenate(cost), constraints=[one_each, fits], integrality=np.ones(len(owner)),
                bounds=optimize.Bounds(0, 1), options=options,
            )  # fmt: skip
        if found.status == 1:
            raise ConvergenceError(f"The best sharing was not found in {_MOST_SECONDS} s. Try fewer rules or groups.")
        if found.success and within(flat[found.x > 0.5].sum(), ceiling):
            return [int(row) for row in np.concatenate(useful)[found.x > 0.5]]
    return [int(rows[0]) for rows in useful]


def _undominated(amounts: Floats, costs: Floats) -> Integers:
    """In rising order of amount, the choices that cost less than every one that takes less."""
    known = np.flatnonzero(~np.isnan(amounts + costs))
    order = known[np.lexsort([costs[known], amounts[known]])]
    return order[costs[order] < np.minimum.accumulate(np.r_[np.inf, costs[order]])[:-1]]


@contextmanager
def _without_stdout() -> Iterator[None]:
    """HiGHS prints a line of its own on some problems, whatever its options, which would spoil a command's JSON."""
    with _one_at_a_time, Path(os.devnull).open("w") as nowhere, ExitStack() as undo:
        with suppress(OSError):
            undo.callback(os.close, saved := os.dup(1))
            undo.callback(os.dup2, saved, 1)
            os.dup2(nowhere.fileno(), 1)
        yield
