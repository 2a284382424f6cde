"""Select and refine the best local search, to give one debt case's estimates."""

from typing import TYPE_CHECKING

from macrofin.papers.hkm2021.estimation import Estimation
from macrofin.papers.hkm2021.results import DataMoments, LocalSearch
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    data = job.load(snakemake.input.data, DataMoments)
    estimation = Estimation(data=data, **snakemake.params.estimation)
    searches = [job.load(path, LocalSearch) for path in snakemake.input.searches]
    fit = estimation.finish(searches, snakemake.params.polish, snakemake.params.long_quarters)
    job.save(snakemake.output.result, fit)
