"""Pflueger and Rinaldi's estimation of the four shock volatilities, Appendix E.3.

The impulse responses identify the first three. The volatility of long-term breakeven inflation,
which needs asset prices, identifies the fourth. Volatilities are in the units of their Table 1.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize
from tqdm import tqdm

from macrofin.arrays import Array
from macrofin.calibrations.calibration import Calibration
from macrofin.calibrations.parameters import PARAMETERS
from macrofin.errors import NumericsError
from macrofin.estimation.smm.objective import Objective
from macrofin.estimation.smm.short_samples import SAMPLES, shock_loadings
from macrofin.estimation.smm.standard_errors import jacobian, sandwich
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.existence import existence_margin, long_run_exposure
from macrofin.habit.simulation import draw_path, forward_breakeven
from macrofin.habit.solution import DEFAULT_TOLERANCE, Numerics, solve
from macrofin.papers.habit_shared.var_fit import VarEstimate, moment_covariance, objective_for
from macrofin.papers.pr2020.constants import ESTIMATED
from macrofin.papers.pr2020.results import ReturnMoments, VolatilityEstimates

LOWEST, HIGHEST = 0.01, 1.0  # ends of every grid
FIRST_STEP_SIGMA_LT = 0.25
BREAKEVEN_QUARTERS = 50_000


def estimate_volatilities(
    calibration: Calibration,
    var: VarEstimate,
    returns: ReturnMoments,
    *,
    points: int,
    seed: int,
    numerics: Numerics,
    tolerance: float,
    progress: Callable[[str], None] = print,
) -> VolatilityEstimates:
    """Search the paper's grid, refine the best point off the grid, and compute standard errors.

    Parameters
    ----------
    calibration
        Gives the parameters that are not estimated.
    var
        The VECM on the data, whose impulse responses are the first step's targets.
    returns
        Gives the second step's target, the volatility of the 10-on-10-year breakeven.
    points
        The number of grid values for each volatility. The paper has 20.
    seed
        Of the simulation that gives the model's breakeven volatility.
    progress
        Called with a message as each stage starts.

    Returns
    -------
    The volatilities and their standard errors, in the units of Table 1, and the objective's values.
    """
    problem = VolatilityProblem(
        calibration=calibration,
        objective=objective_for(var, n_shocks=len(ESTIMATED)),
        breakeven=returns.forward_breakeven_volatility,
        numerics=numerics,
        tolerance=tolerance,
        seed=seed,
    )
    progress(f"Searching {points**3:,} points, then {points} values of sigma_lt")
    on_grid, dropped = problem.search_grid(points)
    progress("Refining off the grid")
    best = problem.refine(on_grid)
    response_covariance = moment_covariance(var)[:-1, :-1]  # the last moment is not a target here
    errors = problem.standard_errors(
        best, response_covariance, returns.forward_breakeven_volatility_se**2
    )
    return VolatilityEstimates(
        estimates=_by_name(best),
        grid=_by_name(on_grid),
        standard_errors=_by_name(errors),
        objective=problem.value(best),
        grid_objective=problem.value(on_grid),
        start_objective=problem.value(np.array([calibration.values[name] for name in ESTIMATED])),
        sample=var.sample,
        responses=len(var.responses),
        points=points**3,
        dropped=dropped,
    )


@dataclass(frozen=True, kw_only=True)
class VolatilityProblem:
    """The two steps of the SMM. Each `sigma`, (4,), holds the volatilities named in `ESTIMATED`.

    `calibration` gives the parameters that are not estimated.
    """

    calibration: Calibration
    objective: Objective
    breakeven: float  # the data's volatility of the 10-on-10-year breakeven, in annual percent
    numerics: Numerics = "paper"
    tolerance: float = DEFAULT_TOLERANCE
    seed: int = 0

    def economy(self, sigma: Array) -> Economy:
        """Return the model with these volatilities."""
        return self.calibration.with_values(**_by_name(sigma)).economy()

    def value(self, sigma: Array) -> float:
        """Return the objective (39) over the impulse responses."""
        return float((self.objective.residuals(self.economy(sigma).dynamics) ** 2).sum())

    def model_breakeven(self, sigma: Array) -> float:
        """Return the standard deviation of quarterly changes in the 10-on-10-year breakeven."""
        solution = solve(self.economy(sigma), self.numerics, self.tolerance)
        path = draw_path(solution.economy, np.random.default_rng(self.seed), BREAKEVEN_QUARTERS)
        return 400 * float(np.diff(forward_breakeven(path.yields(solution.prices))).std(ddof=1))

    def search_grid(self, points: int = 20) -> tuple[Array, int]:
        """Run both steps. Return the volatilities, and how many first-step points had no prices."""
        axis = np.linspace(LOWEST, HIGHEST, points)
        grid = np.array(list(itertools.product(axis, axis, axis, [FIRST_STEP_SIGMA_LT])))
        variances = (grid / [PARAMETERS[name].unit.scale for name in ESTIMATED]) ** 2

        # The volatilities do not affect the transition or the impact of a unit shock.
        economy = self.economy(grid[0])
        d, theta0 = economy.dynamics, economy.preferences.theta0
        net_growth, surprise = d.growth - d.real_rate, d.consumption_shock
        exposure = long_run_exposure(theta0, d.transition, d.impact, net_growth, surprise)
        finite = variances @ (exposure * surprise) > 0
        if not finite.any():
            raise NumericsError("No point of the grid of volatilities has finite prices.")
        values = self.objective.values(
            np.tile(d.transition, (finite.sum(), 1, 1)),
            shock_loadings(d.impact, variances[finite, :, None] * np.eye(4)),
        )
        first_step = grid[finite][values.argmin()]

        candidates = [np.append(first_step[:3], sigma_lt) for sigma_lt in axis]
        distances = [
            abs(self.model_breakeven(sigma) - self.breakeven) if self._has_prices(sigma) else np.inf
            for sigma in tqdm(candidates, desc="sigma_lt", disable=None, delay=2, leave=False)
        ]
        return candidates[np.argmin(distances)], int((~finite).sum())

    def refine(self, start: Array) -> Array:
        """Leave the grid: alternate the two steps, each now continuous, until neither moves."""
        sigma = start

        def residuals(first_three: Array) -> Array:
            return self.objective.residuals(self.economy(np.append(first_three, sigma[3])).dynamics)

        for _ in range(50):
            fit = optimize.least_squares(
                residuals, sigma[:3], bounds=(LOWEST, 10), xtol=1e-12, ftol=1e-14
            )
            moved = np.append(fit.x, sigma[3])
            if not self._has_prices(moved):
                raise NumericsError(f"The best-fitting volatilities {moved} give no finite prices.")
            # The breakeven's volatility is nearly proportional to sigma_lt.
            moved[3] = np.clip(moved[3] * self.breakeven / self.model_breakeven(moved), LOWEST, 10)
            if np.abs(moved - sigma).max() < 1e-6:
                return moved
            sigma = moved
        raise NumericsError("The two steps of the estimation do not settle on one point.")

    def standard_errors(
        self, sigma: Array, response_covariance: Array, breakeven_variance: float
    ) -> Array:
        """Return sandwich standard errors that allow for simulation noise in the responses.

        The breakeven moment is taken to be independent of the VAR's sampling error.
        """

        def moments(point: Array) -> Array:
            responses = self.objective.moments(self.economy(point).dynamics)
            return np.append(responses, self.model_breakeven(point))

        slopes = jacobian(moments, sigma, 1e-3 * sigma)
        combination = linalg.block_diag(slopes[:-1, :3].T / self.objective.targets.variances, 1)
        covariance = linalg.block_diag((1 + 1 / SAMPLES) * response_covariance, breakeven_variance)
        return np.sqrt(np.diag(sandwich(slopes, combination, covariance)))

    def _has_prices(self, sigma: Array) -> bool:
        return existence_margin(self.economy(sigma)) > 0


def _by_name(sigma: Array) -> dict[str, float]:
    return dict(zip(ESTIMATED, sigma, strict=True))
