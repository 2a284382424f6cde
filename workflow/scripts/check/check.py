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
    verdict = Check(p.subjects, p.strict).verdict(snakemake.input.replays, p.scenarios, p.undrawn)
    Path(snakemake.log.moves).write_text(verdict.details(), encoding="utf-8")
    Path(snakemake.log.message).write_text(verdict.message(), encoding="utf-8")
    if verdict.failed:
        raise NumericsError(verdict.message())
