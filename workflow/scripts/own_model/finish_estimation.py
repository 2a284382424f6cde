"""Refine the best search, and compute the standard errors and the fit."""

from typing import TYPE_CHECKING

from macrofin.papers.own_model.estimation.jobs import load_estimator
from macrofin.papers.own_model.results import LocalSearch
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    estimator = load_estimator(job, snakemake.input, snakemake.params)
    searches = [job.load(path, LocalSearch) for path in snakemake.input.searches]
    job.save(snakemake.output.result, estimator.finish(searches))
