"""Compute the extended model's impulse responses to the VAR's monetary shock."""

from typing import TYPE_CHECKING

from macrofin.papers.hkm2021.experiments import trace_policy_shock
from macrofin.papers.hkm2021.results import FittedModel, PolicyVar
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    fit = job.load(snakemake.input.fit, FittedModel)
    var = job.load(snakemake.input.var, PolicyVar)
    job.save(snakemake.output.result, trace_policy_shock(fit.parameters, var))
