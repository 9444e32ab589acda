"""Whether Markov chains have mixed. Draws are iterations × chains × parameters.

Both measures split each chain in two, as in Gelman et al., Bayesian Data Analysis, third edition, §11.4–11.5.
"""

import numpy as np

from ..arrays import Floats


def _halves(draws: Floats) -> tuple[Floats, Floats, Floats]:
    """The half chains about their own means, the variance within them, and the estimate of the whole variance."""
    length = len(draws) // 2
    halves = np.concatenate([draws[:length], draws[-length:]], axis=1)
    within = np.maximum(halves.var(axis=0, ddof=1).mean(axis=0), 1e-100)
    means = halves.mean(axis=0)
    return halves - means, within, within * (length - 1) / length + means.var(axis=0, ddof=1)


def split_rhat(draws: Floats) -> Floats:
    """Near 1 when every half chain has covered the same ground."""
    _, within, whole = _halves(draws)
    return np.sqrt(whole / within)


def autocorrelation_time(draws: Floats) -> Floats:
    """How many draws are worth one independent one, by Geyer's initial monotone sequence. It is never below 1."""
    centred, within, whole = _halves(draws)
    length = len(centred)
    power = (np.abs(np.fft.rfft(centred, 2 * length, axis=0)) ** 2).mean(axis=1)
    covariances = np.fft.irfft(power, axis=0)[: length - length % 2] / length
    correlations = 1 - (within - covariances) / whole
    correlations[0] = 1
    pairs = np.minimum.accumulate(np.maximum(correlations[::2] + correlations[1::2], 0), axis=0)
    return np.maximum(2 * pairs.sum(axis=0) - 1, 1)
