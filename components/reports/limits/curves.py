"""Each limit on its own, as in section 5 of the paper."""

import numpy as np
import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.by_rule import ByRule
from baglimit.components.reports.view import Chart
from baglimit.engine import limits
from baglimit.engine.limits.model import anglers_under
from baglimit.engine.limits.separate import Shares, bag_limit_alone, size_groups, size_limit_alone
from baglimit.engine.rules import as_ceiling

from .results import Results


def _curves(x: np.ndarray, shares: Shares, ending: str = "", dash: str = "solid") -> list[dict]:
    options = {"mode": "lines+markers", "hovertemplate": "%{y:.1%}"}
    curves = [
        theme.line(x, shares.by_weight, f"Weight{ending}", theme.BLUE, dash, marker={"size": 6}, **options),
        theme.line(
            x,
            shares.by_number,
            f"Number{ending}",
            theme.RED,
            dash,
            marker={"symbol": "square-open", "size": 6},
            **options,
        ),
    ]
    return curves[1:] if np.isnan(shares.by_weight).all() else curves


def bag_alone(results: Results, small_fish_size: float | None) -> Chart:
    fishery, rules = results.fishery, results.rules
    anglers = anglers_under(fishery, results.scenario)
    groups = size_groups(fishery, small_fish_size, results.scenario.stock)
    mean = limits.predict(fishery, None, results.scenario).mean_bag or np.nan
    bags = [as_ceiling(bag) for bag in rules.bag_limits]
    assumed, obeyed = (bag_limit_alone(bags, mean, anglers, groups, all_obey=all_obey) for all_obey in (False, True))
    traces = _curves(rules.x, assumed, f", {words.percent(float(anglers.noncompliance))} ignore it")
    if anglers.noncompliance >= 0.005:
        traces += _curves(rules.x, obeyed, ", all obey", "dot")
    numbers = pd.DataFrame(
        {
            "bag_limit": pd.array(rules.bag_limits, dtype="Int64"),
            "share_of_weight": assumed.by_weight,
            "share_of_number": assumed.by_number,
            "share_of_weight_all_obey": obeyed.by_weight,
            "share_of_number_all_obey": obeyed.by_number,
        }
    )
    grading = (
        f" Fish under {groups.boundary:g} {rules.unit} are released first, so weight falls less than number. This is "
        "simpler than the map's model."
    )
    return Chart(
        "bag-alone",
        "The bag limit alone",
        "The harvest at each bag limit, against having none, with sizes as now."
        + grading * fishery.classes.are_weighed,
        theme.figure(
            traces,
            rules.bag_axis(),
            theme.axis("Share of the harvest with no bag limit", tickformat=".0%", range=[0, 1.04]),
            shapes=[theme.upright(ByRule.of_bag(rules.x), label="chosen")],
            hovermode="x unified",
            margin={"l": 58, "r": 22, "t": 36, "b": 44},
        ),
        numbers,
    )


def size_alone(results: Results) -> Chart:
    rules = results.rules
    shares = size_limit_alone(results.fishery, [size or 0 for size in rules.min_sizes], results.scenario)
    numbers = pd.DataFrame(
        {"min_size": rules.min_sizes, "share_of_weight": shares.by_weight, "share_of_number": shares.by_number}
    )
    return Chart(
        "size-alone",
        "The minimum size alone",
        "The part of the current rule's harvest that is at or above each higher minimum size, if everyone obeys it. "
        "Unlike the map, this does not let anglers fill their bags again with larger fish.",
        theme.figure(
            _curves(rules.y, shares),
            rules.size_axis(),
            theme.axis("Share of the current rule's harvest", tickformat=".0%", range=[0, 1.04]),
            shapes=[theme.upright(ByRule.of_size(rules.y), label="chosen")],
            hovermode="x unified",
            margin={"l": 58, "r": 22, "t": 36, "b": 44},
        ),
        numbers.dropna(subset="share_of_weight"),
    )
