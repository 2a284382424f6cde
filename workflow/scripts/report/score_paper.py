"""Compare one paper's printed numbers with our tables."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.exhibits import scorecard
from macrofin.exhibits.published import published_numbers
from macrofin.papers import published_file
from macrofin.pipeline.exhibit_job import by_scenario
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    paper, records = snakemake.wildcards.paper, by_scenario(job, snakemake.input.records)
    lines = scorecard.score_paper(paper, published_numbers(published_file(paper)), records)
    Path(snakemake.output.scorecard).write_text(scorecard.to_csv(lines), encoding="utf-8")
