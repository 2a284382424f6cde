"""Solve Amisano and Tristani's model at the mode that has the published preferences."""

from typing import TYPE_CHECKING

from macrofin.papers.at2023.implications import implications
from macrofin.papers.at2023.results import RestrictedMode
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    restricted = job.load(snakemake.input.restricted, RestrictedMode)
    job.save(snakemake.output.solution, implications(restricted, **snakemake.params))
