"""Regress stock returns and yields on the surprises of FOMC meetings."""

from typing import TYPE_CHECKING

from macrofin.papers.pr2022.fomc_data import regress_surprises
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings, files = snakemake.params.settings, snakemake.input
    fomc, futures, quarterly = map(job.load_panel, (files.fomc, files.futures, files.quarterly))
    estimate = regress_surprises(fomc, futures, quarterly, settings["start"], settings["end"])
    job.save(snakemake.output.estimate, estimate, **settings)
