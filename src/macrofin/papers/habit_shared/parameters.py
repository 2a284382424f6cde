"""A case's parameters: settle them, store them, and read them back."""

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
    calibration.with_values(**calibration.values)  # so that doubts about units reach the exhibits
    return calibration


def stored_parameters(calibration: Calibration) -> Parameters:
    """Solve the macro block for the implied parameters."""
    stored = StoredCalibration(**asdict(calibration))
    return Parameters(calibration=stored, implied=calibration.implied())


def load_calibration(job: Job, path: str) -> Calibration:
    """Return the calibration in a result of the rule `resolve_parameters`."""
    return from_fields(asdict(job.load(path, Parameters).calibration))


def from_fields(fields: Mapping[str, Any]) -> Calibration:
    """Undo `asdict`."""
    if not fields.get("source"):
        return Calibration(**{name: value for name, value in fields.items() if name != "source"})
    return DynareCalibration(**fields)
