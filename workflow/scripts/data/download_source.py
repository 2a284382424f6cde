"""Install one source in data_raw/downloaded/, downloading it unless planning already has."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.data.catalogue import SOURCES
from macrofin.data.download import Downloader
from macrofin.data.locate import download_location
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    source, settings = SOURCES[snakemake.params.source], snakemake.resources
    downloader = Downloader(
        Path("data_raw"),
        mirror=os.environ["MACROFIN_MIRROR"] or None,
        offline=settings.offline == "True",
        allow_shorter=settings.allow_shorter == "True",
        started=float(settings.started),
    )
    result = downloader.find([source], renew="from mirror")[source.key]
    downloader.install(result)
    if downloader.has_fetched:  # otherwise the plan prints the same notes at the end of the run
        for note in download_location(result, downloader).notes:
            job.say(note)
    if not (origin := Path(snakemake.output.origin)).exists():
        origin.write_text("downloaded\n", encoding="utf-8")
    for output in snakemake.output:  # mark a copy that was already valid as up to date
        Path(output).touch()
