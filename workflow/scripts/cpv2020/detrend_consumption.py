"""Regress detrended consumption on the output gap."""

from typing import TYPE_CHECKING

from macrofin.papers.cpv2020.detrending import detrend_consumption
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings = snakemake.params.settings
    macro = job.load_panel(snakemake.input.macro)
    consumption = job.load_panel(snakemake.input.consumption)
    fits, series = detrend_consumption(macro, consumption, settings["start"], settings["end"])
    job.save(snakemake.output.fits, fits, **settings)
    job.save(snakemake.output.series, series, **settings)
