"""Summarise one model's chains."""

from typing import TYPE_CHECKING

from macrofin.papers.cw2020.posterior import summarise_model
from macrofin.papers.cw2020.sampling import load_chain, macro_sample
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p = snakemake.params
    sample = macro_sample(job.load_panel(snakemake.input.macro), **p.sample)
    chains = [load_chain(path) for path in snakemake.input.chains]
    posterior, factors = summarise_model(snakemake.wildcards.model, chains, sample, **p.options)
    job.save(snakemake.output.posterior, posterior, **p.settings)
    job.save(snakemake.output.factors, factors, **p.settings)
