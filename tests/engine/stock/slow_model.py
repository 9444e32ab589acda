"""The model written out one fish age at a time, sharing no code with the engine."""

from math import exp, log

from scipy.optimize import brentq, minimize_scalar


def weights(s):
    return [
        s["weight_a"] * (s["growth_linf"] * (1 - exp(-s["growth_k"] * (age - s["growth_t0"])))) ** s["weight_b"] / 1e6
        for age in range(1, s["plus_age"] + 1)
    ]


def selectivity(s, full, left, right):
    return [
        0 if age < s["recruit_age"] else 0.5 ** (((age - full) / ((left if age <= full else right) - full)) ** 2)
        for age in range(1, s["plus_age"] + 1)
    ]


def biomass(s, numbers):
    return sum(n * w for n, w in list(zip(numbers, weights(s), strict=True))[s["recruit_age"] - 1 :])


def history(s, virgin, limbs, catches, ycs):
    """Numbers at the start of each year, and each fleet's selected biomass in the middle of it."""
    m, h, w = s["natural_mortality"], s.get("steepness", 1), weights(s)
    curves = [selectivity(s, *limb) for limb in limbs]
    unfished = [exp(-m * age) for age in range(s["plus_age"])]
    unfished[-1] /= 1 - exp(-m)
    r0 = virgin / biomass(s, unfished)
    numbers, selected = [[r0 * n for n in unfished]], []
    for catch, strength in zip(catches, ycs, strict=True):
        mid = [n * exp(-m / 2) for n in numbers[-1]]
        selected.append([sum(n * kg * v for n, kg, v in zip(mid, w, curve, strict=True)) for curve in curves])
        rates = [c / v for c, v in zip(catch, selected[-1], strict=True)]
        if sum(rates) > 0.95:
            rates = [rate * 0.95 / sum(rates) for rate in rates]
        left = [
            n * (1 - sum(rate * curve[age] for rate, curve in zip(rates, curves, strict=True))) * exp(-m / 2)
            for age, n in enumerate(mid)
        ]
        spawners = biomass(s, numbers[-1])
        born = spawners / (virgin * (1 - h) / (4 * h * r0) + spawners * (5 * h - 1) / (4 * h * r0))
        numbers.append([born * strength, *left[:-2], left[-2] + left[-1]])
    return numbers, selected


def maximum_yield(s, virgin, limbs, share):
    """MSY and B_MSY of two fleets, the first of which takes `share` of the weight."""
    m, h, w = s["natural_mortality"], s.get("steepness", 1), weights(s)
    first, second = (selectivity(s, *limb) for limb in limbs)

    def per_recruit(one, other):
        numbers = [1.0]
        survival = [exp(-m) * (1 - one * a - other * b) for a, b in zip(first, second, strict=True)]
        for alive in survival[:-1]:
            numbers.append(numbers[-1] * alive)
        numbers[-1] /= 1 - survival[-1]
        caught = [
            rate * exp(-m / 2) * sum(n * kg * v for n, kg, v in zip(numbers, w, curve, strict=True))
            for rate, curve in ((one, first), (other, second))
        ]
        return caught, biomass(s, numbers)

    def steady(total):
        def off(part):
            caught = per_recruit(part * total, (1 - part) * total)[0]
            return caught[0] / sum(caught) - share

        part = brentq(off, 0, 1, xtol=1e-14)
        caught, spawners = per_recruit(part * total, (1 - part) * total)
        r0 = virgin / per_recruit(0, 0)[1]
        recruits = (spawners - virgin * (1 - h) / (4 * h * r0)) / (spawners * (5 * h - 1) / (4 * h * r0))
        return recruits * sum(caught), recruits * spawners

    return steady(minimize_scalar(lambda total: -steady(total)[0], bounds=(0.001, 0.6), options={"xatol": 1e-9}).x)


def lognormal(observed, expected, cv):
    return log(observed / expected) ** 2 / (2 * log(1 + cv**2))
