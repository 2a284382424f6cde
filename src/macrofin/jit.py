"""Compile numerical kernels with numba, and cache them on disk.

numba checks only the file that defines a cached kernel, so the kernel would keep an old version of
a function or constant from another file. Each module's kernels therefore get their own cache
folder, named after the checksum of that module and of all that it imports.
"""

import functools
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs

from macrofin.imports import code_checksum

Function = TypeVar("Function", bound=Callable[..., object])

OPTIONS: dict[str, Any] = {
    # Sums may be reordered, so that they vectorise, but infinities and NaN keep their meaning.
    "fastmath": {"contract", "reassoc", "arcp", "nsz"},
    "error_model": "numpy",
    # Without inlining, a freshly compiled kernel and a cached one call differently optimised
    # copies of a helper, and their sums round differently.
    "forceinline": True,
}


def kernel(function: Function) -> Function:
    """Compile `function` on first use. Division by zero gives infinity, as in NumPy."""
    folder = _cache_folder(Path(function.__code__.co_filename))
    if folder is None:
        return numba.njit(**OPTIONS)(function)
    # This is the setting NUMBA_CACHE_DIR, which numba reads when a function is decorated. It is
    # restored so that the user's own numba functions keep their cache.
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        return numba.njit(**OPTIONS, cache=True)(function)
    finally:
        numba.config.CACHE_DIR = users_folder


@functools.cache
def _cache_folder(module: Path) -> Path | None:
    """Return a writable folder for this version of a module's kernels, or None if there is none."""
    if not module.is_file():
        return None
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("macrofin")
    folder = Path(root) / code_checksum(module)[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
