"""List the data files that the panels were built from."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.pipeline.job import Job
from macrofin.pipeline.manifest import PanelProvenance, to_csv

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    panels = [job.load(path, PanelProvenance) for path in snakemake.input.panels]
    Path(snakemake.output.manifest).write_text(to_csv(panels), encoding="utf-8")
