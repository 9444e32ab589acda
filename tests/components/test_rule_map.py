import json

import numpy as np

from baglimit.components.reports import rule_map
from baglimit.components.reports.by_rule import to_json
from baglimit.engine.rules import Rule

RULES = rule_map.RuleMap(tuple(range(11)), tuple(range(20, 31)), None, Rule(5, 25), "cm")
SLOPE = np.add.outer(5.0 * np.arange(11), 5.0 * np.arange(11))
"""From 0 to 100, and so with a contour at every 10."""


def labelled(values, level):
    traces = [
        rule_map.filled(RULES, SLOPE, 50, "d", RULES.each(str, SLOPE)),
        *rule_map.single_line(RULES, values, level, "Target", "red"),
    ]
    figure = rule_map.map_figure(RULES, traces, np.isnan(SLOPE), "")
    styles = [trace["contours"] for trace in figure["data"] if trace.get("contours", {}).get("showlabels")]
    return [round(level) for style in styles for level in np.arange(style["start"], style["end"], style["size"])]


def test_a_contour_under_a_bold_line_has_no_label_whatever_the_line_s_units():
    assert labelled(SLOPE, 30) == labelled(1000 * SLOPE + 7, 30_500) == [10, 20, 40, 50, 60, 70, 80, 90]


def test_a_line_between_or_across_the_contours_takes_no_label():
    assert labelled(SLOPE, 35) == labelled(SLOPE[::-1], 30) == list(range(10, 100, 10))


def test_contours_stop_where_the_results_do_and_keep_their_hover_text():
    values = np.where(np.arange(11) < 3, np.nan, SLOPE)
    trace = rule_map.filled(RULES, values, 50, "d", RULES.each(str, values))
    drawn = json.loads(to_json(rule_map.map_figure(RULES, [trace], np.isnan(values), "")))
    (contours,) = (each for each in drawn["data"] if each.get("type") == "contour")
    assert (contours["y"][0], contours["z"][0][1], contours["hovertext"][0][1]) == (23, 20, "20.0")
    assert drawn["layout"]["yaxis"]["range"] == [20, 30]
