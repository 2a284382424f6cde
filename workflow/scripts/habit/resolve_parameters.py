"""Store a case's parameters, and solve its macro block for the implied ones."""

from typing import TYPE_CHECKING

from macrofin.papers.habit_shared.parameters import from_fields, stored_parameters, with_estimates
from macrofin.papers.habit_shared.results import Estimation
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    estimations = [job.load(path, Estimation) for path in snakemake.input.estimation]
    calibration = with_estimates(from_fields(snakemake.params.calibration), estimations)
    job.save(snakemake.output.parameters, stored_parameters(calibration))
    calibration.save(snakemake.output.calibration)
