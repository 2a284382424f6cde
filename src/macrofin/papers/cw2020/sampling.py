"""Select the monthly sample, run MCMC chains on it, and store and pool their draws."""

import functools
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from tqdm import tqdm

from macrofin.affine.priors import PriorArrays, prior_from_moments
from macrofin.affine.sampler import Chain, run_chain
from macrofin.arrays import Array
from macrofin.data.samples import select
from macrofin.errors import SettingsError
from macrofin.papers.cw2020.inputs import BAND_PERCENTILES, MODELS, PRIORS

SHORTEST_SAMPLE = 60  # months


def check_length(sample: pd.DataFrame, name: str) -> pd.DataFrame:
    """Return the sample, or raise if it is too short. `name` is the setting that selected it."""
    if len(sample) < SHORTEST_SAMPLE:
        raise SettingsError(
            f"The setting '{name}' leaves {len(sample)} months, and the estimation needs at least "
            f"{SHORTEST_SAMPLE}. Choose a longer sample."
        )
    return sample


def macro_sample(panel: pd.DataFrame, start: str, end: str | None) -> pd.DataFrame:
    """Return inflation and consumption growth, in monthly decimals."""
    sample = select(panel, ["inflation", "consumption_growth"], start, end, name="sample")
    return check_length(sample, "sample") / 100


def prior_of(model: str) -> PriorArrays:
    """Return the prior of one of `MODELS`."""
    moments = {name: (given.mean, given.sd) for name, given in PRIORS[model].items()}
    return prior_from_moments(MODELS[model], moments)


def sample_chain(y: Array, model: str, chain: int, seed: int, **sizes: int) -> Chain:
    """Run chain number `chain` of a model, on a random stream of its own.

    `y`, (T, 2), holds inflation and consumption growth in monthly decimals. `sizes` are the
    `warm_up`, `draws`, `particles` and `path_steps` of `run_chain`.
    """
    rng = np.random.default_rng([seed, MODELS[model], chain])
    bar = functools.partial(tqdm, desc=f"{model}, chain {chain}", unit="sweep", disable=None)
    return run_chain(prior_of(model), y, rng=rng, progress=bar, **sizes)


def save_chain(chain: Chain, path: str | Path) -> None:
    """Store a chain as an .npz file, with the states in single precision."""
    np.savez(path, theta=chain.theta, states=chain.states.astype(np.float32))


def load_chain(path: str | Path) -> Chain:
    """Read a chain that `save_chain` stored."""
    with np.load(path) as stored:
        return Chain(stored["theta"], stored["states"].astype(float))


def pooled(chains: Sequence[Chain]) -> Chain:
    """Concatenate the draws of several chains."""
    return Chain(*(np.concatenate([getattr(c, f) for c in chains]) for f in ("theta", "states")))


def percentile_band(draws: Array) -> Array:
    """Return the lower and the upper of `BAND_PERCENTILES`, across the first axis of `draws`."""
    # Sorting contiguous rows first is faster than taking percentiles of unsorted columns.
    rows = np.moveaxis(draws, 0, -1).copy()
    rows.sort()
    return np.percentile(rows, BAND_PERCENTILES, axis=-1, overwrite_input=True)


def sample_dates(sample: pd.DataFrame) -> str:
    """Return the first and last month as text, such as "1959-02 to 2014-06"."""
    return f"{sample.index[0]:%Y-%m} to {sample.index[-1]:%Y-%m}"


def decimal_years(sample: pd.DataFrame) -> Array:
    """Return the middle of each month as a decimal year: 1959.125 for February 1959."""
    return np.asarray(sample.index.year + (sample.index.month - 0.5) / 12)
