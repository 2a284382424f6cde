"""Compile all exhibits into one PDF with latexmk. Fail if any overflows its page."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.exhibits.pdf import compile_pdf
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]):
    compile_pdf(Path(snakemake.input.latex), Path(snakemake.output.pdf), Path("logs/latex"))
