"""Measure how closely the filter follows surplus consumption, on simulated data."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.pr2020.filtered_history import filter_accuracy, observations
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    solution = solve_case(calibration, w.scenario, w.case, **p.solver)
    macro, returns = job.load_panel(snakemake.input.macro), job.load_panel(snakemake.input.returns)
    observed = observations(macro, returns, **p.sample, ignored=p.ignored)
    job.save(snakemake.output.result, filter_accuracy(solution, observed, p.samples, p.seed))
