"""Compute the responses of Figures 3 and 4."""

from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.papers.pr2020.shock_responses import trace_shocks
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = Calibration(**job.load(snakemake.input.parameters)["calibration"])
    job.save(snakemake.output.result, trace_shocks(calibration, w.scenario, w.case, **p.solver))
