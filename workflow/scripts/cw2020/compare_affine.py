"""Store Creal and Wu's numbers for the comparison."""

from typing import TYPE_CHECKING

from macrofin.papers.cw2020.comparison import compare
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    job.save(snakemake.output.result, compare(job.load(snakemake.input.term_structure)))
