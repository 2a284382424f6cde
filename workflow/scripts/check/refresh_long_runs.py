"""Archive the summaries of the long MCMC runs of effort=paper."""

from typing import TYPE_CHECKING

from macrofin.pipeline.check.refresh import store_long_runs
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    for path in store_long_runs(snakemake.input.estimates):
        job.say(f"Wrote {path}")
