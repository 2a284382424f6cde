"""Compile numerical kernels, with a disk cache that cannot go stale.

numba checks only the file that defines a kernel, so a cached kernel would keep the old code of a
callee from another file. The cache folder is therefore named after all the kernels' sources.
"""

import functools
import hashlib
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., object])

# Sums may be reordered, which lets them be vectorised, but infinities and NaN keep their meaning.
FAST_MATH = {"contract", "reassoc", "arcp", "nsz"}


def kernel(function: Function) -> Function:
    """Compile `function` on first use; division by zero gives infinity, as in NumPy."""
    folder = _cache_folder()
    users_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or "")
    try:
        compile_it = numba.njit(cache=folder is not None, fastmath=FAST_MATH, error_model="numpy")
        return compile_it(function)
    finally:
        numba.config.CACHE_DIR = users_folder


@functools.cache
def _cache_folder() -> Path | None:
    """Return a writable folder for this version of the kernels, or None if there is none."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    version = hashlib.sha256(b"".join(source for source in sources if b"@kernel" in source))
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("macrofin")
    folder = Path(root) / version.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
