"""Draw bias-corrected bands for a VAR's responses, and measure their coverage."""

from typing import TYPE_CHECKING

from macrofin.papers.habit_shared.var_bands import bootstrap_bands
from macrofin.papers.habit_shared.var_fit import VarEstimate
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    var = job.load(snakemake.input.var, VarEstimate)
    job.save(snakemake.output.result, bootstrap_bands(var, snakemake.params.trials))
