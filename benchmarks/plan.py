"""A plan for 30 groups from 200,000 records: an edit, and the best sharing against a greedy search."""

import itertools
import tempfile
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from baglimit.engine import InputError, plan, read_data_set
from baglimit.engine.data import plan_input
from baglimit.engine.options import Target
from baglimit.engine.plan.goals import goals_of
from baglimit.engine.plan.sharing import Candidates, candidates

from .driving import SERVE, chromium, running, settle
from .measuring import heading, peak_megabytes, report, seconds

RECORDS, REGIONS, FLEETS = 200_000, 10, ("private", "charter", "shore")
BAGS, SIZES, CUTS = range(1, 21), range(27, 37), (-0.1, -0.2, -0.35)
_TIME_NEXT_PRESS = """() => { window.timing = new Promise((done) => {
  let start;
  addEventListener('keydown', (event) => (start = event.timeStamp), { capture: true, once: true });
  const watcher = new MutationObserver(() => {
    watcher.disconnect();
    requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
  });
  watcher.observe(document.querySelector('.plan-table tfoot'), { subtree: true, childList: true });
}); }"""


def write_survey(folder: Path) -> None:
    """Each group has its own catch rate, sizes and number of trips. Released fish were measured."""
    random = np.random.default_rng(1)
    names = pd.DataFrame(itertools.product((f"Zone {i}" for i in range(REGIONS)), FLEETS), columns=["region", "fleet"])
    rate, weight, median = (random.uniform(*ends, len(names)) for ends in ((2, 8), (2, 40), (29, 35)))
    group, anglers = random.integers(len(names), size=RECORDS), random.integers(1, 7, RECORDS)
    legal = random.poisson(anglers * rate[group] * random.gamma(1.1, 1 / 1.1, RECORDS)) * (random.random(RECORDS) > 0.2)
    trips = names.iloc[group].assign(
        month=random.integers(1, 13, RECORDS), anglers=anglers, kept=np.minimum(legal, 20 * anglers),
        expansion=weight[group].round(2),
    )  # fmt: skip
    length = np.arange(20, 70)
    fish = np.round(100 * np.exp(-0.5 * (np.log(length / median[:, None]) / 0.22) ** 2))
    lengths = names.loc[names.index.repeat(len(length))].assign(
        length=np.tile(length, len(names)),
        kept=(fish * (length >= 27)).ravel(),
        released=(fish * (length < 27)).ravel(),
    )
    settings = {"current_bag_limit": 20, "current_min_size": 27, "weight_a": 0.02, "weight_b": 3}
    tables = {
        "trips": trips,
        "lengths": lengths,
        "settings": pd.DataFrame(settings.items(), columns=["setting", "value"]),
    }
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)


def greedy(lists: Sequence[Candidates], ceiling: float) -> float:
    """The trips affected when, from today's rules, each step is that with the fewest trips for the harvest it saves."""
    amounts, trips = (np.array([getattr(each, name) for each in lists]) for name in ("amounts", "trips_affected"))
    rows, chosen = np.arange(len(lists)), np.array([each.distance.argmin() for each in lists])
    while (over := amounts[rows, chosen].sum() - ceiling) > 0:
        saved = np.minimum(amounts[rows, chosen][:, None] - amounts, over)
        price = np.where(saved > 0, (trips - trips[rows, chosen][:, None]) / np.maximum(saved, 1e-9), np.inf)
        row, choice = np.unravel_index(price.argmin(), price.shape)
        chosen[row] = choice
    return float(trips[rows, chosen].sum())


def afresh(fishery: plan.GroupedFishery) -> plan.GroupedFishery:
    return replace(fishery, groups=tuple(replace(group, _results={}) for group in fishery.groups))


def sharing(fishery: plan.GroupedFishery, change: float) -> None:
    target = Target(change=change)

    def best() -> float:
        own = afresh(fishery)
        return plan.evaluate(own, plan.share(own, target, "least", BAGS, SIZES).plan).total["trips_affected"]

    def by_greed() -> float:
        own = afresh(fishery)
        goal = goals_of(own, target)[0]
        lists = [candidates(own, goal, [group], own.current, BAGS, SIZES) for group in own.groups]
        return greedy(lists, goal.line.ceiling)

    report(f"The best sharing of a {-change:.0%} cut, with its 6,000 rules", seconds(best, 3), "s", most=3)
    report("  A greedy search of the same rules", seconds(by_greed, 3), "s")
    report("  The further trips that the greedy plan affects", 100 * (by_greed() / best() - 1), "%", least=-1e-6)


def in_the_engine(folder: Path) -> None:
    data, start = read_data_set(folder), time.perf_counter()
    fishery = plan_input(data, ["region", "fleet"])
    heading(f"Plan: {len(fishery.groups)} groups from {RECORDS:,} records")
    report("Splitting and fitting, once", time.perf_counter() - start, "s")
    group, days = fishery.groups[0], itertools.count(1)

    def edit(of: plan.GroupedFishery) -> plan.PlanOutcome:
        season = plan.Season(f"01-{next(days):02}", "11-30")
        return plan.evaluate(of, {group.name: plan.Regulation(replace(group.current.rule, bag_limit=5), season)})

    report("The total after an edit to one group", 1000 * seconds(lambda: edit(fishery)), "ms")
    report("  With every group worked out again", 1000 * seconds(lambda: edit(afresh(fishery))), "ms")
    for change in CUTS:
        sharing(fishery, change)
    start, target = time.perf_counter(), Target(change=-0.2)
    report(
        "Peak memory, with 1,000 draws", peak_megabytes(lambda: plan.intervals(fishery, None, target)), "MB", most=1000
    )
    report("Those draws, once", time.perf_counter() - start, "s")
    trips = data.tables["trips"]
    many = replace(data, tables={"trips": trips.assign(region=(trips.index % 5000).astype(str))}, _worked_out={})
    start = time.perf_counter()
    try:
        plan_input(many)
    except InputError:
        report("Refusing 5,000 groups", time.perf_counter() - start, "s", most=1)


def in_a_browser(folder: Path) -> None:
    with running((*SERVE, str(folder))) as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(f"{server.address}/plan?by=region,fleet")
        settle(page)
        page.get_by_label("Minimum size: Zone 0/private").focus()
        times = []
        for _ in range(20):
            page.evaluate(_TIME_NEXT_PRESS)
            page.keyboard.press("ArrowUp")
            times.append(page.evaluate("window.timing"))
            settle(page)
        report("A key press to the paint of the total, uncached, median", float(np.median(times)), "ms", most=150)
        report("95th percentile", float(np.percentile(times, 95)), "ms")
        report("Server memory", psutil.Process(server.process.pid).memory_info().rss / 1e6, "MB", most=1000)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        write_survey(Path(name))
        in_the_engine(Path(name))
        in_a_browser(Path(name))


if __name__ == "__main__":
    main()
