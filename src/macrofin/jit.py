"""Compile numerical kernels, with a disk cache that cannot go stale.

numba checks only the file that defines a kernel, so a cached kernel would keep an old callee or
constant from another file. A cache folder is therefore named after the sources of the kernel's
module and of all the modules of the package that it imports, however indirectly.
"""

import contextlib
import functools
import hashlib
import os
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., object])

# Sums may be reordered, which lets them be vectorised, but infinities and NaN keep their meaning.
FAST_MATH = {"contract", "reassoc", "arcp", "nsz"}
# A callee that is not inlined exists in two copies, optimised a different number of times, and a
# fresh compilation calls the other one than the cache does. Their sums would round differently.
OPTIONS: dict[str, Any] = {"fastmath": FAST_MATH, "error_model": "numpy", "forceinline": True}
_IMPORT = re.compile(r"^ *(?:from|import) (macrofin[\w.]*)(?: import (\([^)]*|.*))?", re.MULTILINE)


def kernel(function: Function) -> Function:
    """Compile `function` on first use; division by zero gives infinity, as in NumPy."""
    compiled = numba.njit(**OPTIONS, no_cfunc_wrapper=True)(function)  # nothing calls it from C
    folder = _cache_folder(Path(function.__code__.co_filename))
    if folder and hasattr(compiled, "compile"):  # with NUMBA_DISABLE_JIT it is the plain function
        compiled._cache = _Cache(function, folder)
        compiled.compile = _one_process_at_a_time(
            compiled.compile, folder / f"{function.__name__}.lock"
        )
    return compiled


class _Cache(FunctionCache):
    """numba's own cache of a function, kept in `folder`."""

    def __init__(self, function: Callable[..., object], folder: Path) -> None:
        users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            super().__init__(function)
        finally:
            numba.config.CACHE_DIR = users_folder

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Start the runtime alone. numba would load all its compiler too, for 0.2 s in each job."""
        rtsys.initialize(target_context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)
        return None  # the cache could not be read


def _one_process_at_a_time(compile_or_load: Callable[..., Any], lock: Path) -> Callable[..., Any]:
    """Let jobs that start together wait for the first to compile a kernel, and then load it.

    A kernel's callees are locked in turn. Calls go one way, so two jobs cannot wait for each other.
    """
    held = False

    def locked(signature: Any) -> Any:
        nonlocal held
        if held or sys.platform == "win32":
            return compile_or_load(signature)
        import fcntl

        with contextlib.ExitStack() as stack:
            with contextlib.suppress(OSError):  # without locks, each job compiles for itself
                fcntl.flock(stack.enter_context(lock.open("w")), fcntl.LOCK_EX)
            held = True
            try:
                return compile_or_load(signature)
            finally:
                held = False

    return locked


@functools.cache
def _cache_folder(module: Path) -> Path | None:
    """Return a writable folder for this version of a module's kernels, or None if there is none."""
    if not module.is_file():
        return None
    version = hashlib.sha256(b"".join(_sources(module)))
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("macrofin")
    folder = Path(root) / version.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def _sources(module: Path) -> list[bytes]:
    """Every job runs this, so it finds imports by a pattern and does not parse the files."""
    root, sources, waiting = Path(__file__).parents[1], {}, [module]
    while waiting:
        if (file := waiting.pop()) in sources or not file.is_file():
            continue
        sources[file] = file.read_bytes()
        for dotted, names in _IMPORT.findall(sources[file].decode()):
            place = root.joinpath(*dotted.split("."))
            waiting.append(place.with_suffix(".py"))
            if place.is_dir():
                waiting += [place / f"{name}.py" for name in re.findall(r"\w+", names)]
    return list(sources.values())
