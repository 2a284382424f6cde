"""Put one source in data_raw/downloaded/."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.data.catalogue import SOURCES
from macrofin.data.download import download
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]):
    download(
        SOURCES[snakemake.params.source],
        Path(snakemake.output.file),
        mirror=snakemake.resources.mirror or None,
        offline=snakemake.resources.offline == "True",
    )
    if not (origin := Path(snakemake.output.origin)).exists():
        origin.write_text("downloaded\n", encoding="utf-8")
    for output in snakemake.output:  # a copy that was good already is now up to date
        Path(output).touch()
