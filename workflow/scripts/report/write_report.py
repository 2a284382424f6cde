"""Write the HTML report with the files that it links to, and the LaTeX source of the PDF."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.exhibits.document import to_latex
from macrofin.exhibits.sections import Section
from macrofin.papers.report import assemble
from macrofin.pipeline.exhibit_job import by_scenario, read_rows
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p = snakemake.params
    sections = [
        Section(name, p.scenarios[name]["heading"], records, name in p.with_own_data)
        for name, records in by_scenario(job, snakemake.input.records).items()
    ]
    lines = [line for path in snakemake.input.scores for line in read_rows(path)]
    manifest = read_rows(snakemake.input.manifest)
    report = assemble(sections, p.scenarios, lines, manifest, p.versions, p.title)
    report.copy_files(Path(snakemake.output.files))
    Path(snakemake.output.page).write_text(report.to_html(), encoding="utf-8")
    Path(snakemake.output.latex).write_text(to_latex(report), encoding="utf-8")
