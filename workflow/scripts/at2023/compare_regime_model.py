"""Compute the statistics of Amisano and Tristani's model for the comparison across papers."""

from typing import TYPE_CHECKING

from macrofin.papers.at2023.comparison import compare
from macrofin.papers.at2023.results import Posterior
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    posterior = job.load(snakemake.input.posterior, Posterior)
    job.save(snakemake.output.comparison, compare(posterior, **snakemake.params))
