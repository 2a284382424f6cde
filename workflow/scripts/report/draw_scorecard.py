"""Draw our numbers against the published ones, as PDF and PNG."""

from typing import TYPE_CHECKING

from macrofin.exhibits import scorecard, scorecard_figure
from macrofin.exhibits.published import authors
from macrofin.papers import published_file
from macrofin.pipeline.exhibit_job import read_rows
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]):
    lines = read_rows(snakemake.input.scorecard)
    names = {paper: authors(published_file(paper)) for paper in scorecard.by_paper(lines)}
    scorecard_figure.draw(lines, names).save(snakemake.output.pdf, snakemake.output.png)
