"""Store this build's estimates and the numbers of its exhibits."""

from typing import TYPE_CHECKING

from macrofin.pipeline.check.refresh import refresh
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    for path in refresh(snakemake.params.checked, snakemake.params.effort):
        job.say(f"Wrote {path}")
