"""Search one shard of one stage's grid."""

from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.papers.cpv2020.grid_search import Outcome, combine
from macrofin.papers.cpv2020.smm import VarTargets, first_stage, second_stage
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, var = snakemake.params, job.load(snakemake.input.var, VarTargets)
    search = first_stage(Calibration(**p.calibration), var, p.points)
    if snakemake.wildcards.stage == "shocks":
        slopes = combine(job.load(path, Outcome) for path in snakemake.input.slopes)
        search = second_stage(search, slopes)
    job.save(snakemake.output.result, search.run(int(snakemake.wildcards.shard), p.shards))
