"""Compare Kim's filter with the two particle filters, under larger measurement errors."""

from typing import TYPE_CHECKING

from macrofin.papers.at2023.filtering import compare_filters
from macrofin.papers.at2023.results import Posterior
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    params, posterior = snakemake.params, job.load(snakemake.input.posterior, Posterior)
    panel = job.load_panel(snakemake.input.panel)
    summary, series = compare_filters(
        posterior, panel, params.particles, params.seed, **params.sample
    )
    job.save(snakemake.output.likelihoods, summary, **params.settings)
    job.save(snakemake.output.filters, series, **params.settings)
