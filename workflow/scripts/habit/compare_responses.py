"""Set the model's VAR responses beside the data's."""

from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.papers.habit_shared.var_fit import compare_responses
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    economy = Calibration(**job.load(snakemake.input.parameters)["calibration"]).economy()
    job.save(
        snakemake.output.result, compare_responses(job.load(snakemake.input.var), economy.dynamics)
    )
