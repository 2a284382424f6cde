"""Write one table as a LaTeX float, a bare tabular and CSV, with its notes and its record."""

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
    table = make_exhibit(
        job, p.module, name, p.files, p.settings, p.description, p.test_run, p.terms
    )
    texts = {
        "tex": table.to_latex(snakemake.wildcards.scenario, name),
        "tabular": table.to_tabular(),
        "csv": table.to_csv(),
        "notes": table.status.to_text(table.title, table.note),
    }
    for output, text in texts.items():
        Path(snakemake.output[output]).write_text(text, encoding="utf-8")
    job.save(snakemake.output.record, table.record())
