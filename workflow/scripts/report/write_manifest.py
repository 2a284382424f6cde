"""List the data files that the panels were built from."""

import csv
from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.exhibits.text import csv_text
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

COLUMNS = ("file", "title", "origin", "first", "last", "sha256", "credit")

with Job(snakemake.log[0]) as job:
    entries = [entry for path in snakemake.input.panels for entry in job.load(path)["files"]]
    rows = {tuple(csv_text(entry[column]) for column in COLUMNS) for entry in entries}
    with Path(snakemake.output.manifest).open("w", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([COLUMNS, *sorted(rows)])
