"""Select the FOMC meetings of the sample."""

from typing import TYPE_CHECKING

from macrofin.papers.pr2020.fomc import select_meetings
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, panel = snakemake.params.settings, job.load_panel(snakemake.input.fomc)
    leave_out = settings.get("leave_out", ())
    estimate = select_meetings(panel, settings["start"], settings["end"], leave_out)
    job.save(snakemake.output.estimate, estimate, **settings)
