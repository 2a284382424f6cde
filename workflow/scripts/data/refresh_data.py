"""Fetch again the sources in data_raw/downloaded/. A failure keeps the earlier copy."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.data.catalogue import SOURCES
from macrofin.data.download import download
from macrofin.errors import DownloadError, MacrofinError
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    failures = []
    for source in SOURCES.values():
        if (target := Path("data_raw/downloaded", source.path)).is_file():
            try:
                settings = snakemake.params
                download(
                    source, target, mirror=settings.mirror, offline=settings.offline, refresh=True
                )
                job.say(f"Refreshed {target}")
            except MacrofinError as error:
                failures.append(str(error))
    if failures:
        raise DownloadError("\n".join(failures))
