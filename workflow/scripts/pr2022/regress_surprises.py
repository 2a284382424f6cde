"""Regress stock returns and yields on the surprises of FOMC meetings."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.papers.habit_shared.meetings import (
    nominal_yield_changes,
    regress_meetings,
    select_meetings,
)
from macrofin.papers.pr2022.fomc_data import regress_surprises
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, files = snakemake.params.settings, snakemake.input
    fomc, futures, quarterly = map(job.load_panel, (files.fomc, files.futures, files.quarterly))
    start, end = settings["start"], settings["end"]
    days = select_meetings(fomc, nominal_yield_changes(Path(files.curve)), start, end)
    if settings["paper"] == "pr2022":
        estimate = regress_surprises(days, futures, quarterly, start, end)
    else:  # an own model's table shows only the funds surprise
        estimate = regress_meetings(days)
    job.save(snakemake.output.estimate, estimate, **settings)
