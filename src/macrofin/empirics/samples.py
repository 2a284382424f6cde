"""Many samples of quarterly series at once: the data, bootstrap draws, or simulated samples."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from macrofin.arrays import Array
from macrofin.empirics.constants import BLOCK_QUARTERS, LEAD_IN

Columns = Mapping[str, ArrayLike]  # a data frame, or the plain arrays of a simulated run


@dataclass(frozen=True, eq=False)
class Samples(Mapping[str, Array]):
    """S samples of T quarters, each a choice of `rows` from one `history` of every series.

    `samples[name]` is (T, S), or (T,) for a single sample. Lags are looked up in the history, so a
    resampled quarter keeps its true lags, even at the start of a bootstrap block.
    """

    history: Columns
    rows: NDArray[np.intp]  # (T, S) or (T,); none is below LEAD_IN

    @classmethod
    def of(cls, series: Columns) -> "Samples":
        """Return the one sample that follows the `LEAD_IN` presample rows of `series`."""
        if isinstance(series, Samples):
            return series
        length = len(np.asarray(series[next(iter(series))]))
        return cls(series, np.arange(LEAD_IN, length))

    def lag(self, name: str, quarters: int = 1) -> Array:
        """Return a series as it was `quarters` earlier, which may be up to `LEAD_IN`."""
        return np.asarray(self.history[name])[self.rows - quarters]

    def change(self, name: str, quarters: int = 1, lag: int = 0) -> Array:
        """Return the change in a series over the `quarters` that ended `lag` quarters ago."""
        return self.lag(name, lag) - self.lag(name, lag + quarters)

    def bootstrap(self, draws: int, rng: np.random.Generator) -> "Samples":
        """Resample a single sample by a circular block bootstrap, with `BLOCK_QUARTERS` a block."""
        length = len(self.rows)
        firsts = rng.integers(length, size=(-(-length // BLOCK_QUARTERS), 1, draws))
        positions = (firsts + np.arange(BLOCK_QUARTERS)[:, None]).reshape(-1, draws)[:length]
        return Samples(self.history, self.rows[positions % length])

    def __getitem__(self, name: str) -> Array:
        return self.lag(name, 0)

    def __contains__(self, name: object) -> bool:
        return name in self.history

    def __iter__(self) -> Iterator[str]:
        return iter(self.history)

    def __len__(self) -> int:
        return len(list(self.history))
