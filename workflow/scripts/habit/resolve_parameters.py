"""Store a case's parameters, and solve its macro block for the implied ones."""

from typing import TYPE_CHECKING

from macrofin.papers.habit_shared.parameters import (
    as_variant,
    from_fields,
    stored_parameters,
    with_estimates,
)
from macrofin.papers.habit_shared.results import Estimates
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    estimations = [job.load(path, Estimates) for path in snakemake.input.estimation]
    calibration = with_estimates(from_fields(snakemake.params.calibration), estimations)
    name, changes = snakemake.params.variant
    with as_variant(name):
        calibration = calibration.with_values(**changes)
        parameters = stored_parameters(calibration, may_fail=bool(name))
    job.save(snakemake.output.parameters, parameters)
    calibration.save(snakemake.output.calibration)
