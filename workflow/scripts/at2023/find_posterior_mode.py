"""Climb to one mode of Amisano and Tristani's posterior."""

from typing import TYPE_CHECKING

from macrofin.papers.at2023.sampling import climb, log_posterior
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, start = snakemake.params, int(snakemake.wildcards.start)
    density = log_posterior(job.load_panel(snakemake.input.panel), **p.problem)
    job.save(snakemake.output.mode, climb(density, start, p.seed, p.iterations))
