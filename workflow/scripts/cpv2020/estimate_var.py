"""Estimate one period's VAR, and its correlations with the output gap."""

from typing import TYPE_CHECKING

from macrofin.papers.cpv2020.var import estimate_period_var
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, macro = snakemake.params.settings, job.load_panel(snakemake.input.macro)
    estimate = estimate_period_var(macro, settings["start"], settings["end"], settings["seed"])
    job.save(snakemake.output.estimate, estimate, **settings)
