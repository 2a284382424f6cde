"""Search one shard of one stage's grid."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.papers.cpv2020.smm import first_stage, merged, second_stage
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p = snakemake.params
    search = first_stage(Calibration(**p.calibration), job.load(snakemake.input.var), p.points)
    if snakemake.wildcards.stage == "shocks":
        search = second_stage(search, merged(map(job.load, snakemake.input.slopes)))
    job.save(snakemake.output.result, asdict(search.run(int(snakemake.wildcards.shard), p.shards)))
