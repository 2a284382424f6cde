"""Run the FOMC regressions within the paper's sample and after it."""

from typing import TYPE_CHECKING

from macrofin.papers.pr2020.fomc import regress_subsamples
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, panel = snakemake.params.settings, job.load_panel(snakemake.input.fomc)
    leave_out = settings.get("leave_out", ())
    estimate = regress_subsamples(panel, settings["start"], settings["end"], leave_out)
    job.save(snakemake.output.estimate, estimate, **settings)
