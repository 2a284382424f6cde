"""Spare Snakemake and its jobs some work that changes nothing. The workflow runs without this."""

import atexit
import functools
import gc
import inspect
import os
import sys

import snakemake.common
import snakemake.rules
from snakemake.persistence import PersistenceBase

# Imports and the graph of jobs make many objects and little garbage, and none matters at the end.
gc.set_threshold(2_000_000)
atexit.register(gc.freeze)
# On Linux, jobs then keep some freed memory, and need not ask the system again for each array.
os.environ.setdefault("MALLOC_TOP_PAD_", str(64 * 2**20))
os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(32 * 2**20))


def serialize_param(self, value, snakemakes_own=PersistenceBase._serialize_param_pandas):
    """Snakemake imports pandas only to ask if this is a data frame. Without pandas it cannot be."""
    if "pandas" in sys.modules:
        return snakemakes_own(self, value)
    return self._serialize_param_builtin(value)


def function_params(function, once=functools.cache(snakemake.common.get_function_params)):
    """Snakemake reads an input function's signature again for each job."""
    return once(function) if inspect.isfunction(function) else once.__wrapped__(function)


PersistenceBase._serialize_param_pandas = serialize_param
snakemake.common.get_function_params = snakemake.rules.get_function_params = function_params
