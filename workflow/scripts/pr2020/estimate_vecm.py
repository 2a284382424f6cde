"""Estimate the VECM."""

from typing import TYPE_CHECKING

from macrofin.papers.pr2020.vecm import estimate_vecm
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, panel = snakemake.params.settings, job.load_panel(snakemake.input.macro)
    leave_out = settings.get("leave_out", ())
    estimate = estimate_vecm(panel, settings["start"], settings["end"], settings["seed"], leave_out)
    job.save(snakemake.output.estimate, estimate, **settings)
