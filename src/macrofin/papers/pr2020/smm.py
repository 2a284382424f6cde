"""Pflueger and Rinaldi's estimation of the four shock volatilities, Appendix E.3.

The impulse responses identify the first three. The volatility of long-term breakeven inflation,
which needs asset prices, identifies the fourth. Volatilities are in the units of their Table 1.
"""

import contextlib
import functools
import itertools
import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg, optimize
from tqdm import tqdm

from macrofin.arrays import Array
from macrofin.calibrations.calibration import Calibration
from macrofin.calibrations.parameters import PARAMETERS
from macrofin.errors import InfinitePriceError, MacrofinError, MacrofinWarning, NumericsError
from macrofin.estimation.smm.standard_errors import jacobian, sandwich
from macrofin.habit.dynamics import MacroDynamics
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.existence import long_run_exposure
from macrofin.habit.simulation import draw_path, forward_breakeven
from macrofin.habit.solution import DEFAULT_TOLERANCE, Numerics, solve
from macrofin.papers.habit_shared.objective import Objective
from macrofin.papers.habit_shared.short_samples import SAMPLES, shock_loadings
from macrofin.papers.habit_shared.var_fit import VarEstimate, moment_covariance, objective_for
from macrofin.papers.pr2020.constants import ESTIMATED
from macrofin.papers.pr2020.crossing import nearest_to_zero
from macrofin.papers.pr2020.results import ReturnMoments, VolatilityEstimates

LOWEST, HIGHEST = 0.01, 1.0  # ends of every grid
FIRST_STEP_SIGMA_LT = 0.25
BREAKEVEN_QUARTERS = 50_000
CEILING = 10.0  # of a volatility off the grid
SCALES = np.array([PARAMETERS[name].unit.scale for name in ESTIMATED])
SCREEN = np.geomspace(0.02, 2, 8)  # the first step has several minima, and starts from this grid
# The paper drops points without a finite price. No best point lies on the edge of the others, so
# off the grid a steep penalty keeps the existence margin at about this value or above.
LEAST_MARGIN, PENALTY = 0.01, 2000.0
MATCHED = 1e-3  # relative error in the breakeven's volatility; converged prices have small jumps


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
    """Search the paper's grid, solve both steps together off it, and compute standard errors.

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
    progress("Solving both steps together, off the grid")
    best = problem.refine(on_grid)
    for doubt in problem.doubts(best):
        warnings.warn(f"Over {var.sample}, {doubt}", MacrofinWarning, stacklevel=2)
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
        return float((self.objective.residuals(self._dynamics(sigma)) ** 2).sum())

    def model_breakeven(self, sigma: Array) -> float:
        """Return the standard deviation of quarterly changes in the 10-on-10-year breakeven."""
        solution = solve(self.economy(sigma), self.numerics, self.tolerance, if_infinite="raise")
        path = draw_path(solution.economy, np.random.default_rng(self.seed), BREAKEVEN_QUARTERS)
        return 400 * float(np.diff(forward_breakeven(path.yields(solution.prices))).std(ddof=1))

    def search_grid(self, points: int = 20) -> tuple[Array, int]:
        """Run both steps. Return the volatilities, and how many first-step points had no prices."""
        axis = np.linspace(LOWEST, HIGHEST, points)
        first_step, dropped = self._screen(axis, FIRST_STEP_SIGMA_LT)
        if dropped == points**3:
            raise InfinitePriceError("No point of the grid of volatilities has finite prices.")
        distances = {}
        for sigma_lt in tqdm(axis, desc="sigma_lt", disable=None, delay=2, leave=False):
            with contextlib.suppress(MacrofinError):
                volatility = self.model_breakeven(np.append(first_step, sigma_lt))
                distances[sigma_lt] = abs(volatility - self.breakeven)
        sigma_lt = min(distances, key=distances.__getitem__, default=FIRST_STEP_SIGMA_LT)
        return np.append(first_step, sigma_lt), dropped

    def first_step(self, sigma_lt: float, start: Array) -> Array:
        """Return the `sigma` that best fits the responses, among those with finite prices.

        It searches from `start`, (3,), and again from the best point of `SCREEN` if that is more
        than a step of the grid away from the result.
        """

        def residuals(first_three: Array) -> Array:
            sigma = np.append(first_three, sigma_lt)
            shortfall = max(LEAST_MARGIN - float(self._margin(sigma)), 0)
            return np.append(self.objective.residuals(self._dynamics(sigma)), PENALTY * shortfall)

        def search(first: Array) -> optimize.OptimizeResult:
            return optimize.least_squares(
                residuals, first, bounds=(LOWEST, CEILING), xtol=1e-9, ftol=1e-14, x_scale=first
            )

        fits = [search(start.clip(LOWEST, CEILING))]
        screened, _ = self._screen(SCREEN, sigma_lt)
        if np.abs(np.log(screened / fits[0].x)).max() > math.log(SCREEN[1] / SCREEN[0]):
            fits.append(search(screened))
        return np.append(min(fits, key=lambda fit: fit.cost).x, sigma_lt)

    def refine(self, start: Array) -> Array:
        """Leave the grid, and return the `sigma` at which neither step would move.

        With the first step solved anew at each sigma_lt, that is one equation in one unknown.
        Taking the steps in turn can oscillate, as sigma_x and sigma_lt both move the breakeven.
        """
        tried, gaps, faults = {start[3]: start}, {}, {}

        def gap(sigma_lt: float) -> float | None:
            nearest = tried[min(tried, key=lambda other: abs(math.log(other / sigma_lt)))]
            tried[sigma_lt] = sigma = self.first_step(sigma_lt, nearest[:3])
            try:
                gaps[sigma_lt] = math.log(self.model_breakeven(sigma) / self.breakeven)
            except MacrofinError as fault:
                faults[sigma_lt] = fault
            return gaps.get(sigma_lt)

        found = nearest_to_zero(gap, start[3], LOWEST, CEILING)
        if found is None:
            sigma_lt, fault = next(iter(faults.items()))
            raise NumericsError(
                f"No sigma_lt from {LOWEST:g} to {CEILING:g} gives a model that can be priced. "
                f"With {_describe(tried[sigma_lt])}: {fault}"
            )
        if abs(gaps[found]) < MATCHED or found in (LOWEST, CEILING):
            return tried[found]
        causes = [fault for other, fault in faults.items() if abs(other - found) < 1e-6]
        raise NumericsError(
            f"No estimate matches the volatility of the 10-on-10-year breakeven, "
            f"{self.breakeven:.3f}. The nearest is {self.breakeven * math.exp(gaps[found]):.3f}, "
            f"with {_describe(tried[found])}. Just beyond that sigma_lt "
            + (
                f"the model cannot be priced. {causes[0]}"
                if causes
                else "quite other volatilities fit the responses as well, and miss it on the "
                "other side. Choose another sample."
            )
        )

    def doubts(self, sigma: Array) -> list[str]:
        """Say which limits hold an estimate back."""
        doubts = []
        for name, value in _by_name(sigma).items():
            if not 1.01 * LOWEST < value < 0.99 * CEILING:
                doubts.append(
                    f"the estimate of {name} lies on its bound, {value:.2f}, where its standard "
                    "error means little."
                )
                if name == "sigma_lt":
                    doubts.append("no sigma_lt matches the volatility of the breakeven.")
        if self._margin(sigma) < LEAST_MARGIN:
            doubts.append(
                "the responses would be fitted better by volatilities at which stocks have no "
                "finite price, or nearly none. The estimates stop at an existence margin of "
                f"{LEAST_MARGIN:g}, which their standard errors ignore."
            )
        return doubts

    def standard_errors(
        self, sigma: Array, response_covariance: Array, breakeven_variance: float
    ) -> Array:
        """Return sandwich standard errors that allow for simulation noise in the responses.

        The breakeven moment is taken to be independent of the VAR's sampling error.
        """

        def moments(point: Array) -> Array:
            responses = self.objective.moments(self._dynamics(point))
            return np.append(responses, self.model_breakeven(point))

        slopes = jacobian(moments, sigma, 1e-3 * sigma)
        combination = linalg.block_diag(slopes[:-1, :3].T / self.objective.targets.variances, 1)
        covariance = linalg.block_diag((1 + 1 / SAMPLES) * response_covariance, breakeven_variance)
        return np.sqrt(np.diag(sandwich(slopes, combination, covariance)))

    @functools.cached_property
    def _reference(self) -> Economy:
        """The volatilities affect neither the transition nor the impact of a unit shock."""
        return self.economy(np.full(4, LOWEST))

    def _dynamics(self, sigma: Array) -> MacroDynamics:
        return replace(self._reference.dynamics, shock_covariance=np.diag((sigma / SCALES) ** 2))

    def _margin(self, sigma: Array) -> Array:
        """Return the first test of `existence_margin`, for any number of points, (..., 4)."""
        d, theta0 = self._reference.dynamics, self._reference.preferences.theta0
        net_growth, surprise = d.growth - d.real_rate, d.consumption_shock
        exposure = long_run_exposure(theta0, d.transition, d.impact, net_growth, surprise)
        variances = (sigma / SCALES) ** 2
        return variances @ (exposure * surprise) / (variances @ surprise**2)

    def _screen(self, axis: Array, sigma_lt: float) -> tuple[Array, int]:
        """Return the best first three volatilities on a grid, and how many points have no price."""
        d = self._reference.dynamics
        grid = np.array(list(itertools.product(axis, axis, axis, [sigma_lt])))
        finite = self._margin(grid) > 0
        kept = grid[finite] if finite.any() else grid
        values = self.objective.values(
            np.tile(d.transition, (len(kept), 1, 1)),
            shock_loadings(d.impact, ((kept / SCALES) ** 2)[:, :, None] * np.eye(4)),
        )
        return kept[values.argmin(), :3], int((~finite).sum())


def _describe(sigma: Array) -> str:
    return ", ".join(f"{name} = {value:.3f}" for name, value in _by_name(sigma).items())


def _by_name(sigma: Array) -> dict[str, float]:
    return dict(zip(ESTIMATED, sigma, strict=True))
