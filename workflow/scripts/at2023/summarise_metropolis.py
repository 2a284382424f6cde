"""Summarise the Metropolis chains."""

from typing import TYPE_CHECKING

from macrofin.papers.at2023.posterior import summarise_chains
from macrofin.papers.at2023.results import MetropolisChain, Proposals
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    params, panel = snakemake.params, job.load_panel(snakemake.input.panel)
    proposals = job.load(snakemake.input.proposals, Proposals)
    chains = [job.load(path, MetropolisChain) for path in snakemake.input.chains]
    posterior = summarise_chains(
        panel,
        proposals,
        chains,
        **params.sample,
        overrides=params.overrides,
        iterations=params.iterations,
    )
    job.save(snakemake.output.posterior, posterior, **params.settings)
