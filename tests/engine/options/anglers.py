"""Anglers simulated fish by fish, using none of the model's arithmetic."""

import numpy as np


class Trips:
    """Every fish that a number of trips would hook, in the order hooked, from a fishery in the population form.

    By default each angler has a skill, and every fish's length is drawn afresh. With `schools`, fish come in runs of
    one length. Either way, bags of legal fish under the current sizes have the fishery's mean and unevenness.
    """

    def __init__(self, fishery, count, *, schools=False, seed=1):
        self.fishery, self.count, random = fishery, count, np.random.default_rng(seed)
        caught, shape = fishery.catch.by_stock[fishery.stocks[0]], fishery.anglers.bag_shape
        mean, shares = caught.sum() / fishery.trips, caught / caught.sum()
        if schools:
            meetings = random.poisson(mean * np.log(shape) / (shape - 1), count)
            sizes = random.logseries(1 - 1 / shape, meetings.sum())
        else:
            spread = (shape - 1) / (shares @ self._chance_of_keeping(fishery.classes.lengths, fishery.current))
            meetings = random.poisson(random.gamma(mean / spread, spread, count))
            sizes = np.ones(meetings.sum(), dtype=int)
        self.trip = np.repeat(np.repeat(np.arange(count), meetings), sizes)
        classes = np.repeat(random.choice(len(caught), len(sizes), p=shares), sizes)
        self.length, self.weight = fishery.classes.lengths[classes], fishery.classes.weights_kg[classes]
        self.temptation = np.repeat(random.random(len(sizes)), sizes)
        self.ignores = random.random(count) < fishery.anglers.noncompliance
        self.stops = random.random(count) < fishery.anglers.stop_at_limit

    def _chance_of_keeping(self, length, rule):
        short = np.maximum((rule.min_size or 0) - length, 0)
        over = np.maximum(length + 1 - (rule.max_size or np.inf), 0)
        return self.fishery.anglers.undersize_retention ** (short + over)

    def bags(self, rule, *, all_obey=False):
        """The fish and the kg that each trip keeps. Over the limit, an angler keeps the first fish or the largest."""
        wanted = self.temptation < self._chance_of_keeping(self.length, rule)
        trip, weight = self.trip[wanted], self.weight[wanted]
        weight = weight[np.lexsort([np.where(self.stops[trip], 0, -weight), trip])]
        place = np.arange(len(trip)) - np.searchsorted(trip, trip)
        kept = (self.ignores[trip] & (not all_obey)) | (place < (np.inf if rule.bag_limit is None else rule.bag_limit))
        return np.bincount(trip, kept, self.count), np.bincount(trip, kept * weight, self.count)
