"""Run one Metropolis chain."""

from typing import TYPE_CHECKING

from macrofin.papers.at2023.results import ChainSizes, Proposals
from macrofin.papers.at2023.sampling import log_posterior, run_metropolis
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    params, number = snakemake.params, int(snakemake.wildcards.chain)
    density = log_posterior(
        job.load_panel(snakemake.input.panel), **params.sample, overrides=params.overrides
    )
    proposals = job.load(snakemake.input.proposals, Proposals)
    sizes = ChainSizes(**params.sizes)
    chain = run_metropolis(density, proposals, number, params.seed, sizes, params.short_share)
    job.save(snakemake.output.chain, chain)
