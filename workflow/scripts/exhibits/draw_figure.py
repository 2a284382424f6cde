"""Draw one figure as PDF and PNG, with its record."""

from typing import TYPE_CHECKING

from macrofin.pipeline.exhibit_job import make_exhibit
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, name = snakemake.params, snakemake.wildcards.name
    chart = make_exhibit(job, p.module, name, p.files, p.settings, p.description)
    chart.save(snakemake.output.pdf, snakemake.output.png)
    job.save(snakemake.output.record, chart.record())
