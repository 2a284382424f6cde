"""Filter the quarterly bond-stock betas and correlations of daily returns."""

from typing import TYPE_CHECKING

from macrofin.papers.cpv2020.betas import filter_betas
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, daily = snakemake.params.settings, job.load_panel(snakemake.input.daily)
    parameters, series = filter_betas(daily, settings["start"], settings["end"])
    job.save(snakemake.output.parameters, parameters, **settings)
    job.save(snakemake.output.series, series, **settings)
