"""A grid of rules at once, against a loop of scalar root finding."""

import numpy as np
from scipy import optimize, stats

from baglimit.engine import limits, load_example
from baglimit.engine.data import limits_input
from baglimit.engine.limits.fishery import Fishery, PopulationCatch

from .measuring import heading, report, seconds

BAGS, SIZES = range(1, 21), range(25, 36)


def one_rule(fishery: Fishery, bag: int, size: int) -> float:
    assert isinstance(fishery.catch, PopulationCatch)
    lengths, anglers = fishery.classes.lengths, fishery.anglers
    keepable = fishery.catch.by_stock[fishery.stocks[0]] * anglers.undersize_retention ** np.maximum(size - lengths, 0)
    mean, p = keepable.sum() / fishery.trips, 1 / anglers.bag_shape
    k = mean / (anglers.bag_shape - 1)
    over = mean * stats.nbinom.sf(bag - 1, k + 1, p) - bag * stats.nbinom.sf(bag, k, p)
    released = (1 - anglers.noncompliance) * fishery.trips * over
    distance = np.maximum(lengths - anglers.smallest_size, 0) ** 2
    theta = optimize.brentq(lambda theta: (keepable * np.exp(-distance / theta)).sum() - released, 1e-6, 1e9)
    return float((keepable * (1 - np.exp(-distance / theta))) @ fishery.classes.weights_kg)


def main() -> None:
    fishery = limits_input(load_example("snapper"))

    def loop() -> list[list[float]]:
        return [[one_rule(fishery, bag, size) for size in SIZES] for bag in BAGS]

    np.testing.assert_allclose(limits.grid(fishery, BAGS, SIZES).values["harvest_weight_kg"], loop(), rtol=1e-9)
    fast, slow = seconds(lambda: limits.grid(fishery, BAGS, SIZES), 300), seconds(loop, 15)
    heading("Limits: 20 × 11 rules")
    report("All at once", 1000 * fast, "ms")
    report("A loop of brentq", 1000 * slow, "ms")
    report("Speed against the loop", slow / fast, "×", least=50)


if __name__ == "__main__":
    main()
