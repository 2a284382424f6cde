"""Merge the shards into one period's estimates."""

from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.papers.cpv2020.smm import equality_tests, merged, summarise
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    values = summarise(
        Calibration(**snakemake.params.calibration),
        job.load(snakemake.input.var),
        snakemake.params.points,
        merged(map(job.load, snakemake.input.slopes)),
        merged(map(job.load, snakemake.input.shocks)),
    )
    for path in snakemake.input.first_period:
        values["p_values"] = equality_tests(job.load(path), values)
    job.save(snakemake.output.result, values)
