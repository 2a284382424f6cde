"""Set up the estimator in a job of the workflow."""

from typing import Any

from macrofin.papers.habit_shared.parameters import from_fields
from macrofin.papers.habit_shared.results import MeetingRegressions
from macrofin.papers.own_model.blocks import Specification
from macrofin.papers.own_model.estimation.estimator import Estimator
from macrofin.papers.own_model.results import QuarterlyMoments
from macrofin.pipeline.job import Job


def load_estimator(job: Job, inputs: Any, params: Any) -> Estimator:
    """Return the estimator, from the named inputs and parameters of an estimation's rule."""
    quarterly, meetings = inputs.get("quarterly"), inputs.get("meetings")
    return Estimator(
        calibration=from_fields(params.calibration),
        specification=Specification.model_validate(params.specification),
        quarterly=job.load(quarterly, QuarterlyMoments) if quarterly else None,
        meetings=job.load(meetings, MeetingRegressions) if meetings else None,
    )
