"""The interview model in JAGS, as the baseline of the effort benchmarks.

To be fair to JAGS, its `glm` module updates all the coefficients at once, and each count's log rate is a node of its
own, centred on the linear predictor.
"""

import math
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from baglimit.engine.arrays import Floats
from baglimit.engine.effort.design import NOISE_PRIOR_MEAN
from baglimit.engine.effort.posterior import GlmmPosterior


@dataclass(frozen=True)
class Run:
    """One chain, with the processor time that it took."""

    posterior: GlmmPosterior
    setting_up: float
    """Compiling and burning in."""
    sampling: float


def _model(like: GlmmPosterior) -> str:
    design = like.design
    parts, priors = [], []
    for number, term in enumerate(design.terms):
        parts.append(f"b{number}[level{number}[i]]" + (" * time[i]" if term.is_slope else ""))
        spread = f"spread[{design.estimated.index(term) + 1}]" if term.estimated else term.spread
        priors.append(f"for (j in 1:{design.places[term.name].size}) {{ b{number}[j] ~ dnorm(0, pow({spread}, -2)) }}")
    means = [*(term.spread for term in design.estimated), NOISE_PRIOR_MEAN]
    priors += [f"spread[{number}] ~ dexp({1 / mean})" for number, mean in enumerate(means, start=1)]
    return f"""model {{
        for (i in 1:{len(like.counts)}) {{
            count[i] ~ dpois(exp(rate[i] + offset[i]))
            rate[i] ~ dnorm({" + ".join(parts)}, precision)
        }}
        precision <- pow(spread[{len(means)}], -2)
        {chr(10).join(priors)}
    }}"""


def _dump(values: dict[str, np.ndarray]) -> str:
    return "".join(f'"{name}" <- c({",".join(map(str, array.tolist()))})\n' for name, array in values.items())


def run_jags(
    like: GlmmPosterior, burn_in: int, stages: Sequence[int], *, thin: int = 1, budget: float = math.inf, seed: int = 1
) -> Run:
    """The terms, priors and counts of `like`. Starting from one of its draws spares JAGS a long burn-in.

    The chain is saved after each stage of so many iterations, and stopped once its sampling has used the budget.
    """
    design, response, mode = like.design, like.response, like.mode
    columns = design.matrix.indices.reshape(len(like.counts), -1)
    data = {"count": response.counts, "offset": response.offset}
    data["time"] = like.counts["year"].to_numpy(float) - design.middle_year
    random = np.random.default_rng(seed)
    noise = like.noise**2 * mode.curve.slope
    noise += like.noise * np.sqrt(1 - like.noise**2 * mode.curve.weight) * random.standard_normal(len(noise))
    first = like.coefficients[:, 0].astype(float)
    start = {"spread": like.spreads[:, 0], "rate": design.matrix @ first + noise}
    for number, term in enumerate(design.terms):
        places = design.places[term.name].ravel()
        data[f"level{number}"] = pd.Index(places).get_indexer(columns[:, number]) + 1
        start[f"b{number}"] = first[places]
    monitors = "".join(f"monitor {name}, thin({thin})\n" for name in start if name != "rate")
    files = {
        "model.bug": _model(like),
        "data.R": _dump(data),
        "start.R": _dump(start) + f'".RNG.name" <- "base::Mersenne-Twister"\n".RNG.seed" <- {seed}\n',
        "script": 'load glm\nmodel in "model.bug"\ndata in "data.R"\ncompile, nchains(1)\nparameters in "start.R"\n'
        f'initialize\nadapt {burn_in}\n{monitors}parameters to "done0"\n'
        + "".join(
            f'update {length}\ncoda *, stem("stage{number}_")\nparameters to "done{number}"\n'
            for number, length in enumerate(stages, start=1)
        )
        + "update 1000000000\n",
    }
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, text in files.items():
            (folder / file).write_text(text)
        times = _watch(folder, len(stages), budget)
        index, chain = (
            pd.read_csv(folder / f"stage{len(times) - 1}_{part}.txt", sep=r"\s+", header=None)
            for part in ("index", "chain1")
        )
    nodes = index[0].str.partition("[")[0].to_numpy()
    chain = chain[1].to_numpy().reshape(len(nodes), -1)
    coefficients = np.empty((design.size, chain.shape[1]))
    for number, term in enumerate(design.terms):
        coefficients[design.places[term.name].ravel()] = chain[nodes == f"b{number}"]
    return Run(
        replace(like, coefficients=coefficients, spreads=chain[nodes == "spread"]), times[0], times[-1] - times[0]
    )


def _watch(folder: Path, stages: int, budget: float) -> list[float]:
    """Run JAGS, and note its processor time after the burn-in and each stage. It runs on until it is stopped."""
    times: list[float] = []
    with (folder / "log").open("w") as log:
        jags = psutil.Popen(["jags", "script"], cwd=folder, stdout=log, stderr=subprocess.STDOUT)
    try:
        while len(times) < 2 or (len(times) <= stages and times[-1] - times[0] < budget):
            if jags.poll() is not None:
                raise RuntimeError(f"JAGS failed:\n{(folder / 'log').read_text()[-1000:]}")
            if (folder / f"done{len(times)}").exists():
                times.append(sum(jags.cpu_times()[:2]))
            else:
                time.sleep(0.05)
    finally:
        if jags.poll() is None:
            jags.kill()
        jags.wait()
    return times


def effective_sizes(chains: Floats) -> Floats:
    """Of each row, from its autocorrelations as far as their sums in pairs stay positive."""
    length = chains.shape[1] // 2 * 2
    spectrum = np.abs(np.fft.rfft(chains - chains.mean(axis=1, keepdims=True), 2 * length)) ** 2
    covariances = np.fft.irfft(spectrum)[:, :length]
    pairs = (covariances / covariances[:, :1]).reshape(len(chains), -1, 2).sum(axis=2)
    return length / np.maximum(2 * (pairs * np.cumprod(pairs > 0, axis=1)).sum(axis=1) - 1, 1)
