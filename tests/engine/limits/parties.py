"""Parties simulated fish by fish, using none of the model's arithmetic."""

import numpy as np
import pandas as pd

from tests.support import data_set

LENGTHS = np.arange(10, 31)
SHARES = np.exp(-0.5 * (np.log((LENGTHS + 0.5) / 16.5) / 0.22) ** 2) / (LENGTHS + 0.5)
WEIGHT = {"weight_a": 0.11, "weight_b": 3.1}


def settings_of(rule):
    return {f"current_{name}": value for name, value in vars(rule).items() if value is not None}


class Fleet:
    """Every fish that each party would hook, in the order hooked. A party's anglers share one catch rate."""

    def __init__(self, count, *, sizes=(1, 2, 2, 3, 4, 6), idle=0.2, ignoring=0.1, rate=3.0, size=1.2, seed=1):
        random = np.random.default_rng(seed)
        self.count, self.anglers = count, random.choice(sizes, count)
        self.ignores = random.random(count) < ignoring
        self.skill = (random.random(count) >= idle) * self.anglers * random.gamma(size, rate / size, count)
        # Twice today's fish are drawn, so that any catch rate up to double is a share of the same ones.
        self.party = np.repeat(np.arange(count), random.poisson(2 * self.skill))
        self.length = random.choice(LENGTHS, len(self.party), p=SHARES / SHARES.sum())
        self.luck = 2 * random.random(len(self.party))

    def _place(self, among):
        """How many fish of its party, among these, came before each."""
        before = np.cumsum(among) - among
        return before - before[np.searchsorted(self.party, self.party)]

    def keeps(self, rule, catch_rate=1.0, *, all_obey=False):
        """Which fish are kept. Parties keep fish as they come, until a limit stops them."""
        length, anglers = self.length, self.anglers[self.party]
        legal = (self.luck < catch_rate) & (length >= (rule.min_size or 0)) & (length < (rule.max_size or 99))
        if rule.protected:
            legal &= (length < rule.protected_from) | (length >= rule.protected_to)
        allowed = legal
        if rule.large_size:
            large = legal & (length >= rule.large_size)
            allowed = legal & ~(large & (self._place(large) >= anglers * rule.large_limit))
        cap = np.minimum(anglers * (999 if rule.bag_limit is None else rule.bag_limit), rule.boat_limit or 9999)
        return np.where(self.ignores[self.party] & (not all_obey), legal, allowed & (self._place(allowed) < cap))

    def by_party(self, fish):
        return np.bincount(self.party, fish, self.count)

    def harvest(self, rule, catch_rate=1.0):
        """In fish and in kg."""
        kept = self.keeps(rule, catch_rate)
        return kept.sum(), kept @ (WEIGHT["weight_a"] * self.length ** WEIGHT["weight_b"] / 1000)

    def share_affected(self, now, rule):
        before, after = (self.by_party(self.keeps(each, all_obey=True)) for each in (now, rule))
        return np.average(after < before, weights=self.anglers)

    def survey(self, rule, *, records=True, **settings):
        """What a creel survey of every party would hold, under this rule."""
        kept = self.keeps(rule)
        released = (self.luck < 1) & ~kept
        counts = {
            name: np.bincount(self.length, fish, 31)[LENGTHS] for name, fish in (("kept", kept), ("released", released))
        }
        tables = {"lengths": pd.DataFrame({"length": LENGTHS, **counts})}
        if records:
            columns = {"anglers": self.anglers, "kept": self.by_party(kept), "released": self.by_party(released)}
            tables["trips"] = pd.DataFrame(columns)
        return data_set({"length_unit": "in", **WEIGHT, **settings_of(rule), **settings}, **tables)
