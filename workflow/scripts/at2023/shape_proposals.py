"""Choose the first chains' starting points and proposal distribution from the posterior's modes."""

from typing import TYPE_CHECKING

from macrofin.papers.at2023.results import Mode
from macrofin.papers.at2023.sampling import log_posterior, shape_proposals
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    params = snakemake.params
    density = log_posterior(
        job.load_panel(snakemake.input.panel), **params.sample, overrides=params.overrides
    )
    modes = [job.load(path, Mode) for path in snakemake.input.modes]
    job.save(snakemake.output.proposals, shape_proposals(density, modes, params.chains))
