"""The nominal bond's stock beta at the estimates, and at the near-optimal points."""

import warnings
from collections.abc import Mapping

from macrofin.calibrations.calibration import Calibration
from macrofin.errors import MacrofinError, MacrofinWarning
from macrofin.habit.moments import average_moments
from macrofin.habit.numerics import Numerics
from macrofin.habit.solution import solve
from macrofin.papers.cpv2020.comovement import BOND_QUARTERS
from macrofin.papers.cpv2020.results import BondBetas, PeriodEstimation


def bond_betas(
    calibration: Calibration,
    estimation: PeriodEstimation,
    runs: int,
    seed: int,
    *,
    numerics: Numerics,
    tolerance: float,
) -> BondBetas:
    """Solve the model at each point of `estimation`, and simulate the five-year bond's beta.

    `calibration` gives the parameters that are not estimated, and all points use the same draws.
    The beta is None if the solver fails, or if the levered firm goes bankrupt in most runs. The
    table's note counts such points.
    """

    def beta(point: Mapping[str, float]) -> float | None:
        try:
            with warnings.catch_warnings(action="ignore", category=MacrofinWarning):
                economy = calibration.with_values(**point).economy()
                solution = solve(economy, numerics, tolerance, if_infinite="raise")
                averages = average_moments(solution, BOND_QUARTERS, runs, seed)
        except MacrofinError:
            return None
        return averages["mean"]["nominal_bond_beta"]

    return BondBetas(
        best=beta(estimation.estimates),
        grid=beta(estimation.grid),
        near_best=[beta(point) for point in estimation.near_best],
        without_correlation=[beta(point) for point in estimation.without_correlation],
        runs=runs,
    )
