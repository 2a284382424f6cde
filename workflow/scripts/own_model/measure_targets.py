"""Measure every quarterly moment of the data, with a bootstrap of their covariance."""

from typing import TYPE_CHECKING

from macrofin.papers.own_model.data_moments import measure_targets, quarterly_rows
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, panel = snakemake.params.settings, job.load_panel(snakemake.input.quarterly)
    leave_out = settings.get("leave_out", ())
    rows = quarterly_rows(panel, settings["start"], settings["end"], leave_out)
    job.save(snakemake.output.estimate, measure_targets(rows, leave_out), **settings)
