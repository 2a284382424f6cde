"""Draw one figure as PDF and PNG. Also write its LaTeX float, its data as CSV and its record."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.exhibits.figure_data import figure_csv
from macrofin.pipeline.exhibit_job import make_exhibit
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, name = snakemake.params, snakemake.wildcards.name
    chart = make_exhibit(
        job, p.module, name, p.files, p.settings, p.description, p.test_run, p.terms
    )
    chart.save(snakemake.output.pdf, snakemake.output.png)
    tex = chart.to_latex(snakemake.wildcards.scenario, name)
    Path(snakemake.output.tex).write_text(tex, encoding="utf-8")
    Path(snakemake.output.csv).write_text(figure_csv(chart.figure), encoding="utf-8")
    job.save(snakemake.output.record, chart.record())
