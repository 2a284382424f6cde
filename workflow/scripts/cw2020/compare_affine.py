"""Store Creal and Wu's numbers for the comparison."""

from typing import TYPE_CHECKING

from macrofin.papers.cw2020.comparison import compare
from macrofin.papers.cw2020.results import TermStructure
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    term_structure = job.load(snakemake.input.term_structure, TermStructure)
    job.save(snakemake.output.result, compare(term_structure))
