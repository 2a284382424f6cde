"""Eight numbers that a kernel adds or multiplies in one step, as it would a single number.

numba does not vectorise work on many small matrices by itself. So put eight of them along the last
axis of a contiguous array, and write the arithmetic for one with `load` and `store`. Like other
indexing in a kernel, these do not check bounds.

The operations come from `vector_lanes`, or from `plain_lanes` if that does not work with the
installed numba.
"""

import os
import warnings
from typing import Any

import numba
import numpy as np
import platformdirs
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.errors import MacrofinWarning

try:
    from macrofin.dsge.switching.vector_lanes import LANES, add_up, load, repeat, store
except Exception as error:  # a change in numba's internals can raise anything
    from macrofin.dsge.switching.plain_lanes import LANES, add_up, load, repeat, store

    # Kernels compiled from here on are cached apart, or they would outlast the fault unannounced.
    _cache = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("macrofin")
    os.environ["NUMBA_CACHE_DIR"] = f"{_cache}/plain_lanes"
    warnings.warn(
        f"The vector kernel does not work with numba {numba.__version__} ({type(error).__name__}), "
        "so the regime-switching filters use plain loops. They are slower, and agree up to "
        "rounding. The numba in requirements.txt is the tested one.",
        MacrofinWarning,
        stacklevel=1,
    )

__all__ = ["LANES", "add_up", "load", "pack", "repeat", "store", "unpack"]


def pack(batch: NDArray[Any]) -> NDArray[Any]:
    """Turn (count, ...) into (blocks, ..., LANES). The last item fills the last block."""
    filled = np.concatenate([batch, batch[-1:].repeat(-len(batch) % LANES, axis=0)])
    return np.ascontiguousarray(np.moveaxis(filled.reshape(-1, LANES, *batch.shape[1:]), 1, -1))


def unpack(blocks: Array, count: int) -> Array:
    """Undo `pack`."""
    return np.moveaxis(blocks, -1, 1).reshape(-1, *blocks.shape[1:-1])[:count]
