"""Compare this build's estimates and exhibits with the archive."""

from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.errors import NumericsError
from macrofin.pipeline.check.comparison import Check
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]):
    p = snakemake.params
    report = Check(p.checked, p.strict).report(snakemake.input.rebuilds, p.scenarios, p.undrawn)
    Path(snakemake.log.moves).write_text(report.details(), encoding="utf-8")
    Path(snakemake.log.message).write_text(report.message(), encoding="utf-8")
    if report.failed:
        raise NumericsError(report.message())
