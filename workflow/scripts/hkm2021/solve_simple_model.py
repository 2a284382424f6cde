"""Evaluate the simple model's closed forms."""

from typing import TYPE_CHECKING

from macrofin.papers.hkm2021.experiments import solve_simple_model
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    job.save(snakemake.output.result, solve_simple_model())
