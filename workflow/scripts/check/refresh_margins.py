"""Archive the Monte Carlo margins, measured from builds with different seeds."""

from typing import TYPE_CHECKING

from macrofin.pipeline.check.refresh import store_margins
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    for path in store_margins(dict(snakemake.params.repeats)):
        job.say(f"Wrote {path}")
