"""Summarise the Metropolis chains."""

from typing import TYPE_CHECKING

from macrofin.papers.at2023.posterior import summarise_chains
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, panel = snakemake.params, job.load_panel(snakemake.input.panel)
    proposals = job.load(snakemake.input.proposals)
    chains = [job.load(path) for path in snakemake.input.chains]
    posterior = summarise_chains(panel, proposals, chains, p.problem)
    job.save(snakemake.output.posterior, posterior, **p.settings)
