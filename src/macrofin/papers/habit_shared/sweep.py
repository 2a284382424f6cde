"""The model at one point of a sweep over one or two parameters."""

import warnings
from collections.abc import Collection, Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from macrofin.calibrations.calibration import Calibration
from macrofin.calibrations.pricing import measure_grid_error
from macrofin.empirics.moment_names import FOMC_OUTCOMES
from macrofin.errors import EquilibriumError, InfinitePriceError, MacrofinError, MacrofinWarning
from macrofin.habit.announcements import Announcements
from macrofin.habit.event_study import EventSample
from macrofin.habit.moments import average_named_moments
from macrofin.habit.news import EventStudy
from macrofin.habit.runs import average_over_runs
from macrofin.habit.solution import Numerics, Solution, solve

STATUS = {EquilibriumError: "no_equilibrium", InfinitePriceError: "no_price"}


def sweep_point(
    calibration: Calibration,
    values: Mapping[str, float],
    *,
    moments: Collection[str] = (),
    study: EventStudy | None = None,
    numerics: Numerics,
    tolerance: float,
    bond_quarters: int,
    runs: int,
    seed: int,
) -> dict[str, Any]:
    """Solve and simulate the model with one or two parameters at these `values`.

    Return the fields of `results.SweepPoint`. The slopes of the `study` are computed if `moments`
    names one. If the model cannot be solved, `status` and `reason` say why. The solvers' numerical
    errors are stored instead of being issued as warnings, so that the figure can report their range
    over all points in one warning.
    """
    point: dict[str, Any] = dict(zip(("value", "second_value"), values.values(), strict=False))
    point |= {"numerics": numerics, "tolerance": tolerance}
    try:
        economy = calibration.with_values(**values).economy()
        if economy.default_partial and numerics == "converged":
            with warnings.catch_warnings(action="ignore", category=MacrofinWarning):
                solution = solve(economy, numerics, tolerance)
        else:
            solution = solve(economy, numerics, tolerance, if_infinite="raise")
        means = average_named_moments(solution, moments, bond_quarters, runs, seed)["mean"]
        if study and any(name.startswith("fomc_") for name in moments):
            means |= _slopes(solution, study, runs, seed)
    except MacrofinError as error:
        return point | {"status": STATUS.get(type(error), "no_answer"), "reason": str(error)}
    if solution.on_paper_grid:
        point["grid_error"] = asdict(measure_grid_error(solution, tolerance))
    if solution.error and solution.error.total > tolerance:
        point["missed_error"] = solution.error.total
    status = "no_price" if solution.no_stocks else "solved"
    return point | {"status": status, "moments": {**solution.price(), **means}}


def _slopes(solution: Solution, study: EventStudy, runs: int, seed: int) -> dict[str, float]:
    economy = solution.economy
    study.check_sizes(economy.dynamics, refuse=True)
    outcomes = [name for name in FOMC_OUTCOMES if name != "stock" or not solution.no_stocks]

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        days = Announcements.draw(economy, study.news_sd(economy.dynamics), rng)
        return EventSample(study, days, solution.prices).slopes(outcomes)

    return average_over_runs(one_run, runs, seed)["mean"]
