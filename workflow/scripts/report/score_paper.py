"""Compare one paper's printed numbers with our tables."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.exhibits import scorecard
from macrofin.exhibits.published import published_numbers
from macrofin.pipeline.exhibit_job import by_scenario
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]):
    paper, records = snakemake.wildcards.paper, by_scenario(snakemake.input.records)
    lines = []
    for number in published_numbers(paper):
        record = records.get(number.scenario, {}).get(number.exhibit)
        lines.append(scorecard.score(paper, number, record.values if record else None))
    Path(snakemake.output.scorecard).write_text(scorecard.to_csv(lines), encoding="utf-8")
