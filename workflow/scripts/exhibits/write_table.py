"""Write one table as LaTeX and CSV, with its record."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.exhibits.published import printed_in
from macrofin.papers import published_file
from macrofin.pipeline.exhibit_job import make_exhibit
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, name = snakemake.params, snakemake.wildcards.name
    for paper in p.published_by:
        p.settings["published"] = printed_in(published_file(paper), name)
    table = make_exhibit(job, p.module, name, p.files, p.settings, p.description)
    Path(snakemake.output.tex).write_text(table.to_latex(), encoding="utf-8")
    Path(snakemake.output.csv).write_text(table.to_csv(), encoding="utf-8")
    job.save(snakemake.output.record, table.record())
