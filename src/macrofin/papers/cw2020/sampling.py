"""Run chains on the monthly panel, store them, and put them together."""

import functools
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from tqdm import tqdm

from macrofin.affine.priors import Prior, match_moments
from macrofin.affine.sampler import Chain, run_chain
from macrofin.arrays import Array
from macrofin.data.samples import select
from macrofin.errors import SettingsError
from macrofin.papers.cw2020.inputs import MODELS, PRIORS

SHORTEST_SAMPLE = 60  # months


def long_enough(sample: pd.DataFrame, name: str) -> pd.DataFrame:
    if len(sample) < SHORTEST_SAMPLE:
        raise SettingsError(
            f"The setting '{name}' leaves {len(sample)} months, and the estimation needs at least "
            f"{SHORTEST_SAMPLE}. Widen it."
        )
    return sample


def macro_sample(panel: pd.DataFrame, start: str, end: str | None) -> pd.DataFrame:
    """Return inflation and consumption growth, in monthly decimals."""
    sample = select(panel, ["inflation", "consumption_growth"], start, end, name="sample")
    return long_enough(sample, "sample") / 100


def prior_of(model: str) -> Prior:
    moments = {name: (given.mean, given.sd) for name, given in PRIORS[model].items()}
    return match_moments(MODELS[model], moments)


def sample_chain(y: Array, model: str, chain: int, seed: int, **sizes: int) -> Chain:
    """`sizes` are those that `run_chain` takes. Every chain has its own random stream."""
    rng = np.random.default_rng([seed, MODELS[model], chain])
    bar = functools.partial(tqdm, desc=f"{model}, chain {chain}", unit="sweep", disable=None)
    return run_chain(prior_of(model), y, rng=rng, progress=bar, **sizes)


def save_chain(chain: Chain, path: str | Path) -> None:
    np.savez(path, theta=chain.theta, states=chain.states.astype(np.float32))


def load_chain(path: str | Path) -> Chain:
    with np.load(path) as stored:
        return Chain(stored["theta"], stored["states"].astype(float))


def pooled(chains: Sequence[Chain]) -> Chain:
    return Chain(*(np.concatenate([getattr(c, f) for c in chains]) for f in ("theta", "states")))


def describe(sample: pd.DataFrame) -> str:
    return f"{sample.index[0]:%Y-%m} to {sample.index[-1]:%Y-%m}"


def years(sample: pd.DataFrame) -> Array:
    return np.asarray(sample.index.year + (sample.index.month - 0.5) / 12)
