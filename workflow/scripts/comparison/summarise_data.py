"""Compute the compared quantities in the data, over one model's sample."""

from typing import TYPE_CHECKING

from macrofin.comparison.data import summarise_data
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, panel = snakemake.params.settings, job.load_panel(snakemake.input.panel)
    estimate = summarise_data(panel, settings["start"], settings["end"])
    job.save(snakemake.output.estimate, estimate, **settings)
