"""Appendix 2 one rule and one length at a time, with sums for closed forms. It shares no code with the engine."""

import math

import numpy as np
from scipy import optimize, stats


def share_kept(length, width, low, high, phi, cm):
    def between(limit, on_edge):
        edge = math.floor(limit / width) * width
        part = (limit - edge) / width
        return (1 - part) * on_edge(edge) + part * on_edge(edge + width)

    share = 1.0
    if low is not None:
        share *= between(low, lambda edge: phi ** ((edge - length) * cm) if length < edge else 1)
    if high is not None:
        share *= between(high, lambda edge: phi ** ((length + width - edge) * cm) if length >= edge else 1)
    return share


def fates(lengths, caught, settings, rule, cm=1.0):
    """Fish at length that are kept, released for size, and released for the bag."""
    width, trips, shape = lengths[1] - lengths[0], settings["trips"], settings["bag_shape"]
    phi, stop = settings["undersize_retention"], settings["stop_at_limit"]
    keepable = caught * [share_kept(length, width, rule.min_size, rule.max_size, phi, cm) for length in lengths]
    mean, bags = keepable.sum() / trips, np.arange(5000)
    over = 0.0
    if rule.bag_limit is not None and mean > 0:
        chance = stats.poisson.pmf(bags, mean) if shape == 1 else stats.nbinom.pmf(bags, mean / (shape - 1), 1 / shape)
        over = (1 - settings["bag_noncompliance"]) * trips * (np.maximum(bags - rule.bag_limit, 0) @ chance)
    left = 1 - stop * over / keepable.sum() if over else 1
    keepable, undersize, swap = keepable * left, (caught - keepable) * left, (1 - stop) * over
    distance = np.maximum(lengths - settings["smallest_size"], 0) ** 2
    smallest = keepable * (distance == 0)
    if swap >= keepable.sum() * (1 - 1e-12):
        swapped = keepable
    elif swap <= smallest.sum():
        swapped = smallest * (swap / smallest.sum() if swap else 0)
    else:
        log_theta = optimize.brentq(lambda t: keepable @ np.exp(-distance / math.exp(t)) - swap, -30, 60, xtol=1e-13)
        swapped = keepable * np.exp(-distance / math.exp(log_theta))
    return keepable - swapped, undersize, swapped
