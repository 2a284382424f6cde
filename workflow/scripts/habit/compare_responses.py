"""Compare the model's VAR impulse responses with the data's."""

from typing import TYPE_CHECKING

from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.habit_shared.var_fit import VarEstimate, compare_responses
from macrofin.papers.habit_shared.var_results import VarBands
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    dynamics = load_calibration(job, snakemake.input.parameters).economy().dynamics
    var = job.load(snakemake.input.var, VarEstimate)
    bands = job.load(snakemake.input.bands, VarBands)
    job.save(snakemake.output.result, compare_responses(var, bands, dynamics))
