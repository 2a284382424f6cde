"""Compute Table 3's data column."""

from typing import TYPE_CHECKING

from macrofin.papers.habit_shared.annual_data import measure_moments
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, panel = snakemake.params.settings, job.load_panel(snakemake.input.quarterly)
    estimate = measure_moments(panel, settings["start"], settings["end"])
    job.save(snakemake.output.estimate, estimate, **settings)
