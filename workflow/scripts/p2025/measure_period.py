"""Compute one period's moments and local projections in the data."""

from typing import TYPE_CHECKING

from macrofin.papers.p2025.data import measure_period
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, panel = snakemake.params.settings, job.load_panel(snakemake.input.quarterly)
    estimate = measure_period(panel, settings["start"], settings["end"])
    job.save(snakemake.output.estimate, estimate, **settings)
