"""Build a panel from one of the user's own files, and record that file's checksum and dates."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.data.own_files import OwnFiles
from macrofin.data.panel_files import save_panel
from macrofin.data.recipes.own import own_panel
from macrofin.data.samples import date_range_label
from macrofin.pipeline.job import Job
from macrofin.pipeline.manifest import DataFile

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    kind, settings = snakemake.wildcards.kind, dict(snakemake.params.files)
    checksum = settings.pop("checksum")
    panel = own_panel(OwnFiles(**settings), kind)
    save_panel(panel, snakemake.output.panel)
    first, last = date_range_label(panel).split(" to ")
    file = DataFile(
        file=Path(settings[kind]).as_posix(),
        title=f"Your own {'quarterly series' if kind == 'quarterly' else 'policy events'}",
        origin="user",
        first=first,
        last=last,
        sha256=checksum,
        credit="Supplied by the user",
    )
    job.inputs = {file.file: checksum}
    job.save(snakemake.output.provenance, {"files": [file]})
