"""Add new scenarios, exhibits and estimates to the archive."""

from typing import TYPE_CHECKING

from macrofin.pipeline.check.refresh import extend
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    for path in extend(snakemake.params.checked, snakemake.params.effort):
        job.say(f"Wrote {path}")
