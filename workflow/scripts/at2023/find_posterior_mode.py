"""Search for one mode of Amisano and Tristani's posterior."""

from typing import TYPE_CHECKING

from macrofin.papers.at2023.modes import find_posterior_mode
from macrofin.papers.at2023.sampling import log_posterior
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    params, search = snakemake.params, int(snakemake.wildcards.start)
    density = log_posterior(
        job.load_panel(snakemake.input.panel), **params.sample, overrides=params.overrides
    )
    mode = find_posterior_mode(density, search, params.seed, params.iterations)
    job.save(snakemake.output.mode, mode)
