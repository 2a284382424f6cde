"""Store the labels of this build's exhibits, and leave every archived number as it is."""

from typing import TYPE_CHECKING

from macrofin.pipeline.check.refresh import accept_labels
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    for path in accept_labels(snakemake.params.checked):
        job.say(f"Wrote {path}")
