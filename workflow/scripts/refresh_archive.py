"""Store this build's estimates and the numbers of its exhibits."""

from typing import TYPE_CHECKING

from macrofin.errors import DataError
from macrofin.pipeline.archive import refresh
from macrofin.pipeline.exhibit_job import by_scenario
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    if snakemake.params.missing:
        raise DataError(f"The archive is refreshed only from data. {snakemake.params.missing}")
    for path in refresh(by_scenario(snakemake.input.records), snakemake.input.estimates):
        job.say(f"Wrote {path}")
