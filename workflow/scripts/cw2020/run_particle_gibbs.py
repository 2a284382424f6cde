"""Run one chain of one of Creal and Wu's models."""

from typing import TYPE_CHECKING

from macrofin.papers.cw2020.sampling import macro_sample, sample_chain, save_chain
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, wildcards = snakemake.params, snakemake.wildcards
    y = macro_sample(job.load_panel(snakemake.input.macro), **p.sample).to_numpy()
    chain = sample_chain(y, wildcards.model, int(wildcards.chain), p.seed, **p.sizes)
    save_chain(chain, snakemake.output.chain)
