"""Compute the data column of Table A1, with its bootstrap covariance."""

from typing import TYPE_CHECKING

from macrofin.papers.hkm2021.data_moments import bootstrap_moments
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, panel = snakemake.params.settings, job.load_panel(snakemake.input.panel)
    estimate = bootstrap_moments(
        panel, settings["start"], settings["end"], settings["seed"], snakemake.params.equity
    )
    job.save(snakemake.output.estimate, estimate, **settings)
