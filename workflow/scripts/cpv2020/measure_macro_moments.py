"""Measure the volatility and persistence of one period's macroeconomic series."""

from typing import TYPE_CHECKING

from macrofin.papers.cpv2020.data_moments import measure_macro_moments
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings = snakemake.params.settings
    macro = job.load_panel(snakemake.input.macro)
    consumption = job.load_panel(snakemake.input.consumption)
    moments = measure_macro_moments(macro, consumption, settings["start"], settings["end"])
    job.save(snakemake.output.estimate, moments.stored(), **settings)
