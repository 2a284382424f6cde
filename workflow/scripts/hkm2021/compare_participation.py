"""Simulate one debt case's numbers for the comparison."""

from typing import TYPE_CHECKING

from macrofin.papers.hkm2021.comparison import compare
from macrofin.papers.hkm2021.results import FittedModel
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    fit = job.load(snakemake.input.fit, FittedModel)
    job.save(snakemake.output.result, compare(fit.parameters, **snakemake.params))
