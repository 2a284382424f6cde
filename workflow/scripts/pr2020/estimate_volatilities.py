"""Estimate Pflueger and Rinaldi's four shock volatilities."""

from typing import TYPE_CHECKING

import numpy as np

from macrofin.calibrations.calibration import Calibration
from macrofin.papers.habit_shared.var_fit import moment_covariance, objective_for
from macrofin.papers.pr2020.smm import NAMES, VolatilityProblem
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, var, returns = (
        snakemake.params,
        job.load(snakemake.input.var),
        job.load(snakemake.input.returns),
    )
    calibration = Calibration(**p.calibration)
    problem = VolatilityProblem(
        calibration=calibration,
        objective=objective_for(var, n_shocks=4),
        breakeven=returns["forward_breakeven_volatility"],
        seed=p.seed,
        **p.solver,
    )
    job.say(f"Searching {p.points**3:,} points, then {p.points} values of sigma_lt")
    on_grid, dropped = problem.search_grid(p.points)
    job.say("Refining off the grid")
    best = problem.refine(on_grid)
    errors = problem.standard_errors(
        best, moment_covariance(var)[:-1, :-1], returns["forward_breakeven_volatility_se"] ** 2
    )
    named = {"estimates": best, "grid": on_grid, "standard_errors": errors}
    values = {
        **{key: dict(zip(NAMES, sigma, strict=True)) for key, sigma in named.items()},
        "objective": problem.value(best),
        "grid_objective": problem.value(on_grid),
        "start_objective": problem.value(np.array([calibration.values[name] for name in NAMES])),
        "sample": var["sample"],
        "responses": len(var["responses"]),
        "points": p.points**3,
        "dropped": dropped,
    }
    job.save(snakemake.output.result, values)
