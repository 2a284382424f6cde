"""Run one random-walk Metropolis chain."""

from typing import TYPE_CHECKING

from macrofin.papers.at2023.sampling import log_posterior, sample_chain
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, chain = snakemake.params, int(snakemake.wildcards.chain)
    density = log_posterior(job.load_panel(snakemake.input.panel), **p.problem)
    proposals = job.load(snakemake.input.proposals)
    job.save(snakemake.output.chain, sample_chain(density, proposals, chain, p.seed, **p.sizes))
