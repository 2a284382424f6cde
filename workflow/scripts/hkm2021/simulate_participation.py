"""Simulate the extended model at one debt case's estimates."""

from typing import TYPE_CHECKING

from macrofin.papers.hkm2021.experiments import extended_model
from macrofin.papers.hkm2021.model import Parameters
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p = Parameters(**job.load(snakemake.input.fit)["parameters"])
    job.save(snakemake.output.model, extended_model(p, **snakemake.params))
