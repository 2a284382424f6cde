"""Simulate one debt case's numbers for the comparison."""

from typing import TYPE_CHECKING

from macrofin.papers.hkm2021.comparison import compare
from macrofin.papers.hkm2021.model import Parameters
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p = Parameters(**job.load(snakemake.input.fit)["parameters"])
    job.save(snakemake.output.result, compare(p, **snakemake.params))
