"""What the Limits and Options pages and the briefing say of the chosen rule."""

import pytest

from baglimit.components.reports import words
from baglimit.components.reports.by_rule import resolve
from baglimit.components.reports.export import Provenance
from baglimit.pages.limits.page import PAGE as LIMITS
from baglimit.pages.options.page import PAGE as OPTIONS


def shown(page, full=True, **query):
    state = page.state({"data": "snapper", **query}, full=full)
    view = page.show(state)
    return view, Provenance.of(view, state.data)


@pytest.mark.parametrize(
    ("share", "odds", "chance"),
    [
        (0.52, "about an even chance", "50%"),
        (0.57, "about an even chance", "55%"),
        (0.76, "about a 3 in 4 chance", "75%"),
        (0.999, "better than a 9 in 10 chance", "over 90%"),
        (0.0, "less than a 1 in 10 chance", "under 10%"),
    ],
)
def test_next_years_chance_is_never_near_certainty(share, odds, chance):
    assert (words.odds(share), words.next_year_chance(share)) == (odds, chance)


def test_the_first_reply_has_the_chosen_rules_intervals_and_the_whole_one_agrees():
    query = {"bag_limit": "6", "min_size": "30", "target": "-0.2", "stop_at_limit": "0.123"}
    first, whole = (
        resolve(view.remark, view.cell) for view, _ in (shown(LIMITS, full, **query) for full in (False, True))
    )
    assert first.startswith("90% intervals: the rule's effect, −") and "next year's harvest" in first
    assert first.partition("\n")[0] == whole.partition("\n")[0]
    assert "About an even chance of meeting the target next year; " in whole and "would make it" in whole


def test_the_current_rule_has_no_interval_of_its_effect():
    view, _ = shown(LIMITS)
    assert resolve(view.remark, view.cell).startswith("90% interval: next year's harvest")


def test_a_limit_of_zero_is_said_to_leave_illegal_catch_in_every_export():
    assert "illegal catch" in shown(LIMITS, bag_limit="0")[1].critical[0]
    assert not shown(LIMITS, bag_limit="6")[1].critical


def test_everything_speaks_of_the_chosen_option():
    view, source = shown(OPTIONS, option="5")
    assert view.sentence == "Option 5, 1 fish at 27 cm, cuts the harvest by 26.0%."
    assert view.key_figures[0].value == "−26.0%" and "far outside the data" in source.critical[0]


def test_a_rule_chosen_on_limits_is_among_the_options():
    view, _ = shown(OPTIONS, bag_limit="7", min_size="29", option="0")
    assert view.blocks[0].shown["Rule"].iloc[0] == "Yours · 7 fish at 29 cm (misses)"
    assert view.sentence.startswith("Your rule, 7 fish at 29 cm") and view.sentence.endswith("misses the target.")
    assert "#2 · 5 fish at 30 cm (yours)" in list(
        shown(OPTIONS, bag_limit="5", min_size="30")[0].blocks[0].shown["Rule"]
    )


def test_near_duplicates_share_a_row_on_screen_and_not_in_the_numbers():
    query = {"month_shares": "14 12 10 8 5 4 4 4 6 9 11 13", "closure": "1", "full": False}
    table = shown(OPTIONS, **query)[0].blocks[0]
    similar = table.shown["Rule"].str.extract(r"\+(\d+) similar")[0].astype(float)
    assert len(table.shown) + similar.sum() == len(table.numbers) > 1.5 * len(table.shown)
    first = similar.first_valid_index()
    assert len(shown(OPTIONS, option=str(first + 1), **query)[0].blocks[0].shown) == len(table.shown) + similar[first]
