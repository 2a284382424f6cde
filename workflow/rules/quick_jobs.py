"""Start each job with fewer imports. This replaces internals of Snakemake 9.27."""

import os
import re

import snakemake.benchmark
from snakemake.iocontainers import Params, Snakemake
from snakemake.script import PythonScript

LOGGER_IMPORT = "from snakemake.logging import logger;"
BEFORE_UNPICKLING = (
    "import gc as _gc; _gc.set_threshold(200_000);"  # or a sixth of the imports' time goes to it
    "import importlib.util as _util;"
    "sys.modules['snakemake'] = _util.module_from_spec(_util.find_spec('snakemake'));"
)
AFTER_UNPICKLING = """\
del sys.modules["snakemake"]  # so that a script can still import all of it
if not snakemake._params_types:  # nothing to convert, and making a copy would import all of it
    Snakemake.params = snakemake._params_store
"""
# A quarter of matplotlib's import goes to listing each class's properties in its docstrings.
BEFORE_DRAWING = """\
import matplotlib.artist as _artist
_artist.kwdoc = lambda artist: ""
_artist.Artist._update_set_signature_and_docstring = classmethod(lambda cls: None)
"""
# SciPy imports all that NumPy lists, of which these two take a third of scipy.linalg's import.
BEFORE_COMPUTING = """\
import numpy as _numpy
_numpy.__all__ = [name for name in _numpy.__all__ if name not in ("f2py", "testing")]
getattr(_numpy, "__numpy_submodules__", set()).difference_update(["f2py", "testing"])
"""
_usual_preamble = PythonScript.get_preamble
_usual_store_params = Snakemake._safely_store_params


def preamble(script: PythonScript) -> str:
    """Give a script its `snakemake` object without importing the rest of Snakemake.

    That takes half of a short job. The object's classes are in snakemake.iocontainers, which needs
    nothing else, so the package is registered without being run while the object is read.
    """
    usual = _usual_preamble(script)
    light = usual.replace(LOGGER_IMPORT, "")
    if "logger" in script.source or re.search(r"snakemake(?!\.iocontainers)[._]\w", light):
        return usual
    light = light.replace("import pickle;", f"{BEFORE_UNPICKLING}import pickle;", 1)
    draws = script.rulename in ("draw_figure", "draw_scorecard")
    computes = "from macrofin.papers" in script.source
    return light + AFTER_UNPICKLING + BEFORE_DRAWING * draws + BEFORE_COMPUTING * computes


def store_params(job: Snakemake, params: Params) -> None:
    """Snakemake imports pandas to look for data frames. Strings, numbers and lists are none."""
    if any(type(value).__module__ != "builtins" for value in params):
        _usual_store_params(job, params)
    else:
        job._params_store, job._params_types = Params(toclone=params), {}


def install() -> None:
    PythonScript.get_preamble = preamble
    Snakemake._safely_store_params = store_params
    # On Linux, jobs then keep some freed memory, and need not ask the system again for each array.
    os.environ.setdefault("MALLOC_TOP_PAD_", str(64 * 2**20))
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(32 * 2**20))
    # Seconds between looks at a slow job's memory. Each look walks through all its pages.
    snakemake.benchmark.BENCHMARK_INTERVAL_SHORT = 3
