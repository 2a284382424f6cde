"""Estimate the VAR's responses to a funds-rate shock."""

from typing import TYPE_CHECKING

from macrofin.papers.hkm2021.data_moments import estimate_policy_var
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, panel = snakemake.params.settings, job.load_panel(snakemake.input.panel)
    estimate = estimate_policy_var(panel, settings["start"], settings["end"], settings["seed"])
    job.save(snakemake.output.estimate, estimate, **settings)
