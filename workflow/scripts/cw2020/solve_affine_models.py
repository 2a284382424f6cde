"""Solve Creal and Wu's models, simulate them, and map where their solutions exist."""

from typing import TYPE_CHECKING

from macrofin.papers.cw2020.results import PreferenceEstimates
from macrofin.papers.cw2020.solutions import solve_all
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    estimates = job.load(snakemake.input.preferences, PreferenceEstimates)
    job.save(snakemake.output.solutions, solve_all(estimates))
