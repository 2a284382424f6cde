"""Filter the regimes at the posterior's centre."""

from typing import TYPE_CHECKING

from macrofin.papers.at2023.filtering import filter_regimes
from macrofin.papers.at2023.results import Posterior
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    params, posterior = snakemake.params, job.load(snakemake.input.posterior, Posterior)
    fit, history = filter_regimes(posterior, job.load_panel(snakemake.input.panel), **params.sample)
    job.save(snakemake.output.fit, fit, **params.settings)
    job.save(snakemake.output.history, history, **params.settings)
