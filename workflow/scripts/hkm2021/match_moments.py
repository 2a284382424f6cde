"""Search for the extended model's parameters from one start."""

from typing import TYPE_CHECKING

from macrofin.papers.hkm2021.estimation import Estimation
from macrofin.papers.hkm2021.results import DataMoments
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    data = job.load(snakemake.input.data, DataMoments)
    estimation = Estimation(data=data, **snakemake.params.estimation)
    found = estimation.search(int(snakemake.wildcards.start), snakemake.params.iterations)
    job.save(snakemake.output.result, found)
