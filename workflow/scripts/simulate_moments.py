"""Simulate the unconditional moments of asset returns."""

from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.habit.moments import moments
from macrofin.habit.solution import solve
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p = snakemake.params
    economy = Calibration(**job.load(snakemake.input.parameters)["calibration"]).economy()
    solver = {"numerics": snakemake.wildcards.numerics, "tolerance": p.tolerance}
    solution = solve(economy, **solver)
    summary = moments(solution, bond_quarters=p.bond_quarters, runs=p.runs, seed=p.seed)
    job.save(snakemake.output.result, {**summary.to_dict(), "runs": p.runs, **solver})
