"""List the exhibits that the check must rebuild from the archived estimates."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.pipeline.check.comparison import Check
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]):
    titles = [item.title for item in Check(snakemake.params.checked).to_rebuild()]
    Path(snakemake.output.titles).write_text("\n".join(titles), encoding="utf-8")
