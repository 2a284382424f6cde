"""Simulate the extended model at one debt case's estimates."""

from typing import TYPE_CHECKING

from macrofin.papers.hkm2021.experiments import simulate_extended_model
from macrofin.papers.hkm2021.results import FittedModel
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    fit = job.load(snakemake.input.fit, FittedModel)
    job.save(snakemake.output.model, simulate_extended_model(fit.parameters, **snakemake.params))
