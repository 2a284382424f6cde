"""Solve Amisano and Tristani's model at the posterior."""

from typing import TYPE_CHECKING

from macrofin.papers.at2023.implications import implications
from macrofin.papers.at2023.results import Posterior
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    posterior = job.load(snakemake.input.posterior, Posterior)
    job.save(snakemake.output.solution, implications(posterior, **snakemake.params))
