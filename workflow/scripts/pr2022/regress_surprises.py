"""Regress stock returns and yields on the surprises of FOMC meetings."""

from typing import TYPE_CHECKING

from macrofin.papers.habit_shared.meetings import select_meetings
from macrofin.papers.pr2022.fomc_data import regress_surprises
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, files = snakemake.params.settings, snakemake.input
    events, futures, quarterly = map(job.load_panel, (files.events, files.futures, files.quarterly))
    start, end = settings["start"], settings["end"]
    days = select_meetings(events, start, end)
    estimate = regress_surprises(days, futures, quarterly, start, end)
    job.save(snakemake.output.estimate, estimate, **settings)
