"""Combine a case's calibration with its estimates, store the result, and read it back."""

import contextlib
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from typing import Any

from macrofin.calibrations.calibration import Calibration
from macrofin.calibrations.dynare import DynareCalibration
from macrofin.errors import MacrofinError, MacrofinWarning
from macrofin.papers.habit_shared.results import Estimates, Parameters, StoredCalibration
from macrofin.pipeline.job import Job


def with_estimates(calibration: Calibration, estimations: Iterable[Estimates]) -> Calibration:
    """Return the calibration with the estimates, if there are any, in place of its own values."""
    for estimation in estimations:
        calibration = calibration.with_values("our estimate", **estimation.estimates)
    # Validate every value again, so that warnings about likely unit errors are recorded with this
    # result and appear on its exhibits.
    calibration.with_values(**calibration.values)
    return calibration


def stored_parameters(calibration: Calibration, *, may_fail: bool = False) -> Parameters:
    """Return the calibration in its stored form, with the parameters that its solution implies.

    With `may_fail`, a model that has no solution implies none, and raises no error.
    """
    stored = StoredCalibration(**asdict(calibration))
    try:
        implied = calibration.implied()
    except MacrofinError:
        if not may_fail:
            raise
        implied = {}
    return Parameters(calibration=stored, implied=implied, shock_sizes=calibration.shock_sizes())


@contextlib.contextmanager
def as_variant(name: str) -> Iterator[None]:
    """Name a variant in the warnings of a block, and turn the block's error into a warning.

    With an empty name, as for a baseline, warnings and errors pass unchanged.
    """
    if not name:
        yield
        return
    failures = []
    with warnings.catch_warnings(record=True, action="always", category=MacrofinWarning) as caught:
        try:
            yield
        except MacrofinError as error:
            failures.append(f"it is left empty. {error}")
    messages = [str(x.message) for x in caught if issubclass(x.category, MacrofinWarning)]
    for message in (*messages, *failures):
        warnings.warn(f"Variant {name}: {message}", MacrofinWarning, stacklevel=3)


def load_calibration(job: Job, path: str) -> Calibration:
    """Return the calibration in a result of the rule `resolve_parameters`."""
    return from_fields(asdict(job.load(path, Parameters).calibration))


def from_fields(fields: Mapping[str, Any]) -> Calibration:
    """Rebuild a calibration from the dictionary that `dataclasses.asdict` made of it."""
    if not fields.get("source"):
        return Calibration(**{name: value for name, value in fields.items() if name != "source"})
    return DynareCalibration(**fields)
