"""Download the sources in data_raw/downloaded/ again. A failure keeps the earlier copy."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.data.catalogue import SOURCES
from macrofin.data.download import Downloader
from macrofin.data.locate import download_location
from macrofin.errors import DownloadError
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    settings = snakemake.params
    downloader = Downloader(
        Path("data_raw"),
        mirror=os.environ["MACROFIN_MIRROR"] or None,
        offline=settings.offline,
        allow_shorter=settings.allow_shorter,
    )
    downloaded = [source for source in SOURCES.values() if downloader.copy(source).is_file()]
    failures, notes = [], list[str]()
    for result in downloader.refresh(downloaded).values():
        try:
            downloader.install(result)
            job.say(f"Refreshed {downloader.copy(result.source)}")
            notes += download_location(result, downloader).notes
        except DownloadError as error:
            failures.append(str(error))
    for note in dict.fromkeys(notes):
        job.say(note)
    if failures:
        raise DownloadError("\n".join(failures))
