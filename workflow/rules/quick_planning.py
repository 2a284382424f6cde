"""Find sooner which jobs must run. This replaces internals of Snakemake 9.27.

Each replacement answers the common case as Snakemake would, and leaves any other to Snakemake.
Nothing is kept from one run to the next.
"""

import atexit
import functools
import gc
import inspect
import io
import os
import re
import sys
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

import snakemake.common
import snakemake.dag
import snakemake.rules
from snakemake.dag import DAG
from snakemake.io import IOCache, _IOFile
from snakemake.jobs import Job
from snakemake.output_index import OutputIndex
from snakemake.persistence import MetadataRecord, PersistenceBase
from snakemake.persistence.file import FilePersistence
from snakemake.rules import Rule

_usual_check_of_nesting = DAG.check_directory_outputs
_usual_function_params = snakemake.common.get_function_params
_usual_list_dates = IOCache.mtime_inventory
_usual_match = _IOFile.match
_usual_read_record = FilePersistence._read_record_cached.__wrapped__
_usual_serialize_param = PersistenceBase._serialize_param_pandas
_function_params_once = functools.cache(_usual_function_params)


class Producers(OutputIndex):
    """The rules that can make a file. Only patterns that start and end like it are tried."""

    def __init__(self, rules: list[Rule]) -> None:
        super().__init__(rules)
        self._by_suffix = defaultdict(list)
        self._found: dict[str, set[Rule]] = {}
        for rule in rules:
            for pattern in rule.products():
                entry = str(pattern.constant_prefix()), pattern, rule
                self._by_suffix[str(pattern.constant_suffix())].append(entry)

    def match_producers(self, file: str) -> set[Rule]:
        if file not in self._found:
            try:
                self._found[file] = {
                    rule
                    for suffix in filter(file.endswith, self._by_suffix)
                    for prefix, pattern, rule in self._by_suffix[suffix]
                    if file.startswith(prefix) and pattern.match(file)
                }
            except (re.error, ValueError):  # a faulty constraint, whose rule Snakemake names
                return super().match_producers(file)
        return self._found[file]


def check_nesting(dag: DAG) -> None:
    """An output can lie inside another only if some output is the folder of one."""
    outputs = {str(file) for job in dag.jobs for file in job.output}
    parents = {Path(folder) for folder in {file.rpartition("/")[0] for file in outputs}}
    folders = {str(above) for parent in parents for above in (parent, *parent.parents)}
    odd = (file.startswith(("/", ".")) or file != os.path.normpath(file) for file in outputs)
    if outputs & folders or any(odd):
        _usual_check_of_nesting(dag)


@functools.lru_cache
def read_record(records: FilePersistence, output: str) -> MetadataRecord | None:
    """Read how an output was made, in one step where Snakemake takes four."""
    path = records._record_path(records._metadata_path, output)
    try:
        with io.FileIO(path) as file:
            return MetadataRecord.model_validate_json(file.read())
    except (OSError, ValueError):
        return _usual_read_record(records, output)


async def list_dates(cache: IOCache, jobs: Collection[Job]) -> None:
    """Asking for all files' dates in advance pays only if some file is in remote storage."""
    if any(file.is_storage for job in jobs for file in (*job.input, *job.output)):
        await _usual_list_dates(cache, jobs)


def serialize_param(records: PersistenceBase, value: Any) -> Any:
    """Snakemake imports pandas only to ask if this is a data frame. Without pandas it cannot be."""
    if "pandas" in sys.modules:
        return _usual_serialize_param(records, value)
    return records._serialize_param_builtin(value)


def function_params(function: Callable[..., Any]) -> Mapping[str, inspect.Parameter]:
    """Snakemake reads an input function's signature again for each job."""
    read = _function_params_once if inspect.isfunction(function) else _usual_function_params
    return read(function)


def is_storage(file: _IOFile) -> bool:
    """Snakemake asks this a dozen times of each file, through an abstract class."""
    return type(file._file) is not str and bool(file.flags.get("storage_object"))


def match(pattern: _IOFile, file: str) -> re.Match[str] | None:
    """Compile no expression for a pattern that starts differently, as a log's does."""
    return _usual_match(pattern, file) if file.startswith(pattern.partition("{")[0]) else None


def install() -> None:
    # Imports and the graph of jobs make many objects and little garbage; none matters at the end.
    gc.set_threshold(2_000_000)
    atexit.register(gc.freeze)

    snakemake.dag.OutputIndex = Producers
    DAG.check_directory_outputs = check_nesting
    FilePersistence._read_record_cached = read_record
    IOCache.mtime_inventory = list_dates
    PersistenceBase._serialize_param_pandas = serialize_param
    snakemake.common.get_function_params = snakemake.rules.get_function_params = function_params
    # A file's name is a string, which Python can compare without calling back into Snakemake.
    _IOFile.__hash__, _IOFile.__eq__ = str.__hash__, str.__eq__
    _IOFile.is_storage, _IOFile.match = property(is_storage), match
    _IOFile.check = functools.cache(_IOFile.check)  # which warns of an odd name, once for each
