"""Regress stock returns and yields on the surprises of policy announcements."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.papers.own_model.data_moments import regress_events
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, events = snakemake.params.settings, job.load_panel(snakemake.input.events)
    own_surprises = next(map(Path, snakemake.input.own_surprises), None)
    job.save(snakemake.output.estimate, regress_events(events, settings, own_surprises), **settings)
