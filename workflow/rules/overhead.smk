"""Spare Snakemake and its jobs some work that changes nothing. The workflow runs without this."""

import atexit
import functools
import gc
import inspect
import os
import re
import sys

import snakemake.benchmark
import snakemake.common
import snakemake.rules
from snakemake.iocontainers import Params, Snakemake
from snakemake.persistence import PersistenceBase
from snakemake.script import PythonScript

# Imports and the graph of jobs make many objects and little garbage, and none matters at the end.
gc.set_threshold(2_000_000)
atexit.register(gc.freeze)
# On Linux, jobs then keep some freed memory, and need not ask the system again for each array.
os.environ.setdefault("MALLOC_TOP_PAD_", str(64 * 2**20))
os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(32 * 2**20))
# Seconds between looks at a slow job's memory. Each look walks through all its pages.
snakemake.benchmark.BENCHMARK_INTERVAL_SHORT = 3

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


def serialize_param(self, value, snakemakes_own=PersistenceBase._serialize_param_pandas):
    """Snakemake imports pandas only to ask if this is a data frame. Without pandas it cannot be."""
    if "pandas" in sys.modules:
        return snakemakes_own(self, value)
    return self._serialize_param_builtin(value)


def store_params(self, params, snakemakes_own=Snakemake._safely_store_params):
    """It does so again before it runs a script. Strings, numbers and containers are no frames."""
    if any(type(value).__module__ != "builtins" for value in params):
        return snakemakes_own(self, params)
    self._params_store, self._params_types = Params(toclone=params), {}


def function_params(function, once=functools.cache(snakemake.common.get_function_params)):
    """Snakemake reads an input function's signature again for each job."""
    return once(function) if inspect.isfunction(function) else once.__wrapped__(function)


def script_preamble(self, snakemakes_own=PythonScript.get_preamble):
    """Give a script its `snakemake` object without importing the rest of Snakemake.

    That takes half of a short job. The object's classes are in snakemake.iocontainers, which needs
    nothing else, so the package is registered without being run while the object is read.
    """
    usual = snakemakes_own(self)
    light = usual.replace(LOGGER_IMPORT, "")
    if "logger" in self.source or re.search(r"snakemake(?!\.iocontainers)[._]\w", light):
        return usual
    light = light.replace("import pickle;", f"{BEFORE_UNPICKLING}import pickle;", 1)
    draws = self.rulename in ("draw_figure", "draw_scorecard")
    return light + AFTER_UNPICKLING + BEFORE_DRAWING * draws


PythonScript.get_preamble = script_preamble
Snakemake._safely_store_params = store_params
PersistenceBase._serialize_param_pandas = serialize_param
snakemake.common.get_function_params = snakemake.rules.get_function_params = function_params
