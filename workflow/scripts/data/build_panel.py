"""Build one panel, and record the origin, checksum and date range of each input file."""

from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from macrofin.data.catalogue import EVENT_RETURNS, panel_sources
from macrofin.data.panel_files import save_panel
from macrofin.data.panels import build_panel
from macrofin.data.readers import describe
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    options = dict(snakemake.wildcards.items())
    files = {role: Path(path) for role, path in snakemake.input.items() if role != "code"}
    days: dict[str, pd.Index] = {}
    save_panel(build_panel(files=files, days=days, **options), snakemake.output.panel)
    # French's files are not listed where they serve only to check the user's returns.
    sources = panel_sources(**options) | EVENT_RETURNS
    entries = [
        describe(source, files[role], days.get(role))
        | {"title": source.title, "credit": source.credit}
        for role, source in sources.items()
        if role in files
    ]
    job.inputs = {entry["file"]: entry["sha256"] for entry in entries}
    job.save(snakemake.output.provenance, {"files": entries})
