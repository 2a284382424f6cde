"""Join the papers' scorecards, as CSV and as Markdown."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.exhibits import scorecard
from macrofin.pipeline.exhibit_job import read_rows
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]):
    lines = [line for path in snakemake.input.papers for line in read_rows(path)]
    Path(snakemake.output.csv).write_text(scorecard.to_csv(lines), encoding="utf-8")
    Path(snakemake.output.markdown).write_text(scorecard.to_markdown(lines), encoding="utf-8")
