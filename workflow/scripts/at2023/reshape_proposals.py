"""Fit the next round's proposal distribution to a round of pilot chains."""

from typing import TYPE_CHECKING

from macrofin.papers.at2023.results import MetropolisChain, Proposals
from macrofin.papers.at2023.sampling import reshape_proposals
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    before = job.load(snakemake.input.before, Proposals)
    pilots = [job.load(path, MetropolisChain) for path in snakemake.input.pilots]
    job.save(snakemake.output.proposals, reshape_proposals(before, pilots))
