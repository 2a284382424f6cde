"""Measure the moments of one period's stock and bond returns."""

from typing import TYPE_CHECKING

from macrofin.papers.cpv2020.data_moments import measure_period_returns
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings = snakemake.params.settings
    macro = job.load_panel(snakemake.input.macro)
    returns = job.load_panel(snakemake.input.returns)
    moments = measure_period_returns(macro, returns, settings["start"], settings["end"])
    job.save(snakemake.output.estimate, moments.stored(), **settings)
