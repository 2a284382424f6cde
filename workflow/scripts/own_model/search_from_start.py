"""Run the estimation's local search from one start."""

from typing import TYPE_CHECKING

from macrofin.papers.own_model.estimation.jobs import load_estimator
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    estimator = load_estimator(job, snakemake.input, snakemake.params)
    job.save(snakemake.output.result, estimator.search(int(snakemake.wildcards.start)))
