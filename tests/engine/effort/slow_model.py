"""A plain MCMC sampler of the interview model, which shares no arithmetic with the engine."""

import numpy as np


def sample(counts, terms, noise_prior_mean, iterations, random):
    """`terms` maps each name to its columns, its spread, and whether that is an exponential prior's mean.

    Gives draws of each term's coefficients, and of the noise's spread.
    """
    matrix = np.hstack([columns for columns, _, _ in terms.values()])
    owner = np.repeat(np.arange(len(terms)), [columns.shape[1] for columns, _, _ in terms.values()])
    given = np.array([*(spread for _, spread, _ in terms.values()), noise_prior_mean])
    free = np.flatnonzero([*(estimated for _, _, estimated in terms.values()), True])
    spreads, rates, cross, kept = given.copy(), np.log(counts + 0.5), matrix.T @ matrix, []

    def given_rates(spreads):
        """The log posterior of the log spreads, with the coefficients integrated out, and their distribution."""
        factor = np.linalg.cholesky(cross / spreads[-1] ** 2 + np.diag(spreads[owner] ** -2))
        half = np.linalg.solve(factor, matrix.T @ rates / spreads[-1] ** 2)
        logs = np.log(spreads)
        value = (half @ half - rates @ rates / spreads[-1] ** 2) / 2 - np.log(factor.diagonal()).sum()
        return value - logs[owner].sum() - len(rates) * logs[-1] + (logs - spreads / given)[free].sum(), factor, half

    for _ in range(iterations):
        state = given_rates(spreads)
        for which in free:
            tried = spreads.copy()
            tried[which] *= np.exp(random.normal(0, 0.15 if which == len(terms) else 1.0))
            other = given_rates(tried)
            if np.log(random.random()) < other[0] - state[0]:
                spreads, state = tried, other
        coefficients = np.linalg.solve(state[1].T, state[2] + random.standard_normal(len(owner)))
        linear = matrix @ coefficients
        for _ in range(3):
            tried = rates + 2 * random.standard_normal(len(rates)) / np.sqrt(counts + 1 + spreads[-1] ** -2)
            gain = counts * (tried - rates) - np.exp(tried) + np.exp(rates)
            gain -= ((tried - linear) ** 2 - (rates - linear) ** 2) / (2 * spreads[-1] ** 2)
            rates = np.where(np.log(random.random(len(rates))) < gain, tried, rates)
        kept.append(np.append(coefficients, spreads[-1]))
    draws = np.array(kept[iterations // 10 :]).T
    return {name: draws[:-1][owner == number] for number, name in enumerate(terms)}, draws[-1]
