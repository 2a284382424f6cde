"""Store this build's estimates and the numbers of its exhibits."""

from typing import TYPE_CHECKING

from macrofin.pipeline.archive import refresh
from macrofin.pipeline.exhibit_job import by_scenario
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    records = by_scenario(snakemake.input.records)
    for path in refresh(records, snakemake.input.estimates, snakemake.params.effort):
        job.say(f"Wrote {path}")
