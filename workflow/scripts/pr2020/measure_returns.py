"""Measure the moments of quarterly returns."""

from typing import TYPE_CHECKING

from macrofin.papers.pr2020.data_moments import measure_returns
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, panel = snakemake.params.settings, job.load_panel(snakemake.input.returns)
    leave_out = settings.get("leave_out", ())
    estimate = measure_returns(panel, settings["start"], settings["end"], leave_out)
    job.save(snakemake.output.estimate, estimate, **settings)
