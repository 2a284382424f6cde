"""Find where each series starts and stops."""

from typing import TYPE_CHECKING

from macrofin.papers.pr2020.data_moments import measure_coverage
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    panels = [job.load_panel(snakemake.input[name]) for name in ("macro", "returns", "fomc")]
    job.save(snakemake.output.estimate, measure_coverage(*panels), **snakemake.params.settings)
