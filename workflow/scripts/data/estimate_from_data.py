"""Compute one estimate from its panels."""

from typing import TYPE_CHECKING

from macrofin.pipeline.job import Job, imported

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    panels = [job.load_panel(path) for path in snakemake.input.panels]
    values = imported(snakemake.params.function)(*panels, **snakemake.params.arguments)
    job.save(snakemake.output.estimate, values, **snakemake.params.settings)
