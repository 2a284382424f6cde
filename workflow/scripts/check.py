"""Compare this build's estimates and exhibits with the archive."""

from typing import TYPE_CHECKING

from macrofin.errors import NumericsError
from macrofin.pipeline.archive import check_build
from macrofin.pipeline.exhibit_job import by_scenario
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    verdict = check_build(by_scenario(snakemake.input.records), snakemake.params.archived)
    verdict.lines += [
        f"{name}: exhibits not checked, as some paper's own scenario is missing"
        for name in snakemake.params.partial
    ]
    if verdict.failed:
        remedy = "If the change is meant, run `snakemake --cores 8 refresh_archive`."
        raise NumericsError(
            "\n".join(["The reproducibility check failed.", *verdict.lines, remedy])
        )
    job.say(
        "\n".join([*verdict.lines, f"All {verdict.compared:,} numbers agree with the archive."])
    )
