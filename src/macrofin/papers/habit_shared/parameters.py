"""Combine a case's calibration with its estimates, store the result, and read it back."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from macrofin.calibrations.calibration import Calibration
from macrofin.calibrations.dynare import DynareCalibration
from macrofin.papers.habit_shared.results import Estimation, Parameters, StoredCalibration
from macrofin.pipeline.job import Job


def with_estimates(calibration: Calibration, estimations: Iterable[Estimation]) -> Calibration:
    """Return the calibration with the estimates, if there are any, in place of its own values."""
    for estimation in estimations:
        calibration = calibration.with_values("our estimate", **estimation.estimates)
    # Validate every value again, so that warnings about likely unit errors are recorded with this
    # result and appear on its exhibits.
    calibration.with_values(**calibration.values)
    return calibration


def stored_parameters(calibration: Calibration) -> Parameters:
    """Return the calibration in its stored form, with the parameters that its solution implies."""
    stored = StoredCalibration(**asdict(calibration))
    return Parameters(calibration=stored, implied=calibration.implied())


def load_calibration(job: Job, path: str) -> Calibration:
    """Return the calibration in a result of the rule `resolve_parameters`."""
    return from_fields(asdict(job.load(path, Parameters).calibration))


def from_fields(fields: Mapping[str, Any]) -> Calibration:
    """Rebuild a calibration from the dictionary that `dataclasses.asdict` made of it."""
    if not fields.get("source"):
        return Calibration(**{name: value for name, value in fields.items() if name != "source"})
    return DynareCalibration(**fields)
