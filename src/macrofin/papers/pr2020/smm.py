"""Pflueger and Rinaldi's SMM estimation of the four shock volatilities, Appendix E.3.

The first step chooses sigma_x, sigma_pi and sigma_st to match the VECM's impulse responses. The
second chooses sigma_lt to match the volatility of the 10-on-10-year breakeven inflation rate, which
needs asset prices. The paper takes each step once, on a grid. We then solve both steps jointly,
without a grid. Volatilities are in the units of the paper's Table 1.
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
from macrofin.errors import (
    DataError,
    InfinitePriceError,
    MacrofinError,
    MacrofinWarning,
    NumericsError,
)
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
from macrofin.papers.pr2020.results import ReturnMoments, VolatilityEstimates
from macrofin.papers.pr2020.root_finding import find_root

# ends of the paper's grids; LOWEST is also the lower bound off the grid
LOWEST, HIGHEST = 0.01, 1.0
FIRST_STEP_SIGMA_LT = 0.25  # held fixed in the first step's grid search
BREAKEVEN_QUARTERS = 50_000  # length of the simulation for the breakeven's volatility
UPPER_BOUND = 10.0  # on each volatility, off the grid
# Dividing by these converts the units of Table 1 to quarterly decimals.
SCALES = np.array([PARAMETERS[name].unit.scale for name in ESTIMATED])
# The first step has several local minima, so it also starts from the best point of this grid.
STARTING_GRID = np.geomspace(0.02, 2, 8)
# The paper drops points without a finite price. The remaining set is open, so a minimum at its
# boundary is not attained. Off the grid, a steep penalty therefore keeps the existence margin at
# about this value or above.
MIN_EXISTENCE_MARGIN, PENALTY = 0.01, 2000.0
# Relative error allowed in the breakeven's volatility. It cannot be much smaller, because the
# converged solver's prices have small discontinuities in the parameters.
BREAKEVEN_TOLERANCE = 1e-3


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
        Gives the second step's target, the volatility of the 10-on-10-year breakeven or, in the
        user's own data, of the 10-year one.
    points
        The number of grid values for each volatility. The paper has 20.
    seed
        Seed of the simulation that gives the model's breakeven volatility.
    progress
        Called with a message as each stage starts.

    Returns
    -------
    The volatilities and their standard errors, in the units of Table 1, and the objective's values.
    """
    is_forward = returns.forward_breakeven_volatility is not None
    if (
        target := returns.forward_breakeven_volatility or returns.breakeven_change_volatility
    ) is None:
        raise DataError(
            "The estimation matches the volatility of breakeven inflation, so the quarterly file "
            "needs the columns nominal_yield_10y and real_yield_10y."
        )
    problem = VolatilityProblem(
        calibration=calibration,
        objective=objective_for(var, n_shocks=len(ESTIMATED)),
        breakeven=target,
        is_forward=is_forward,
        numerics=numerics,
        tolerance=tolerance,
        seed=seed,
    )
    progress(f"Searching {points**3:,} points, then {points} values of sigma_lt")
    on_grid, dropped = problem.search_grid(points)
    progress("Solving both steps together, off the grid")
    best = problem.refine(on_grid)
    for message in problem.constraint_warnings(best):
        warnings.warn(f"Over {var.sample}, {message}", MacrofinWarning, stacklevel=2)
    response_covariance = moment_covariance(var)[:-1, :-1]  # the last moment is not a target here
    if is_forward and returns.forward_breakeven_volatility_hac_se is None:
        message = (
            "The standard error of sigma_lt may be too small: the archived moments of returns come "
            "from an earlier release, which ignored serial correlation. Build with the data."
        )
        warnings.warn(message, MacrofinWarning, stacklevel=2)
    error = returns.breakeven_change_volatility_hac_se or returns.forward_breakeven_error()
    errors = problem.standard_errors(best, response_covariance, error**2)
    return VolatilityEstimates(
        estimates=_by_name(best),
        grid=_by_name(on_grid),
        standard_errors=_by_name(errors),
        objective=problem.value(best),
        grid_objective=problem.value(on_grid),
        start_objective=problem.value(np.array([calibration.values[name] for name in ESTIMATED])),
        sample=var.sample,
        forward_breakeven=is_forward,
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
    is_forward: bool = True  # if not, `breakeven` is that of the 10-year rate
    numerics: Numerics = "paper"
    tolerance: float = DEFAULT_TOLERANCE
    seed: int = 0

    def economy(self, sigma: Array) -> Economy:
        """Return the model with these volatilities."""
        return self.calibration.with_values(**_by_name(sigma)).economy()

    def value(self, sigma: Array) -> float:
        """Return the first step's objective, eq. (39): the weighted distance of the responses."""
        return float((self.objective.residuals(self._dynamics(sigma)) ** 2).sum())

    def model_breakeven(self, sigma: Array) -> float:
        """Simulate the volatility of the 10-on-10-year breakeven, in annual percent.

        It is the standard deviation of the rate's quarterly changes.
        """
        solution = solve(self.economy(sigma), self.numerics, self.tolerance, if_infinite="raise")
        path = draw_path(solution.economy, np.random.default_rng(self.seed), BREAKEVEN_QUARTERS)
        yields = path.yields(solution.prices)
        spot = yields("nominal", 40) - yields("real", 40)
        rate = forward_breakeven(yields) if self.is_forward else spot
        return 400 * float(np.diff(rate).std(ddof=1))

    def search_grid(self, points: int = 20) -> tuple[Array, int]:
        """Run the paper's two grid searches, with `points` values of each volatility.

        Return the best `sigma`, and the number of first-step points that had no finite price.
        """
        axis = np.linspace(LOWEST, HIGHEST, points)
        first_step, dropped = self._best_on_grid(axis, FIRST_STEP_SIGMA_LT)
        if dropped == points**3:
            raise InfinitePriceError(
                "No point of the grid of volatilities has finite prices. Bring the calibrated "
                "parameters nearer the paper's."
            )
        distances = {}
        for sigma_lt in tqdm(axis, desc="sigma_lt", disable=None, delay=2, leave=False):
            with contextlib.suppress(MacrofinError):
                volatility = self.model_breakeven(np.append(first_step, sigma_lt))
                distances[sigma_lt] = abs(volatility - self.breakeven)
        sigma_lt = min(distances, key=distances.__getitem__, default=FIRST_STEP_SIGMA_LT)
        return np.append(first_step, sigma_lt), dropped

    def first_step(self, sigma_lt: float, start: Array) -> Array:
        """Return the `sigma` with finite prices that best fits the responses, given `sigma_lt`.

        Nonlinear least squares starts from `start`, (3,). If the best point of `STARTING_GRID` is
        more than one grid step from the result, a second search starts there, and the better fit is
        kept.
        """

        def residuals(first_three: Array) -> Array:
            sigma = np.append(first_three, sigma_lt)
            shortfall = max(MIN_EXISTENCE_MARGIN - float(self._existence_margin(sigma)), 0)
            return np.append(self.objective.residuals(self._dynamics(sigma)), PENALTY * shortfall)

        def search(first: Array) -> optimize.OptimizeResult:
            return optimize.least_squares(
                residuals, first, bounds=(LOWEST, UPPER_BOUND), xtol=1e-9, ftol=1e-14, x_scale=first
            )

        fits = [search(start.clip(LOWEST, UPPER_BOUND))]
        grid_best, _ = self._best_on_grid(STARTING_GRID, sigma_lt)
        if np.abs(np.log(grid_best / fits[0].x)).max() > math.log(
            STARTING_GRID[1] / STARTING_GRID[0]
        ):
            fits.append(search(grid_best))
        return np.append(min(fits, key=lambda fit: fit.cost).x, sigma_lt)

    def refine(self, start: Array) -> Array:
        """Return the `sigma` that solves both steps jointly, searching from `start`, (4,).

        The first step is solved again at each sigma_lt. That leaves one equation, for the
        breakeven's volatility, in the one unknown sigma_lt. Alternating between the two steps
        instead can oscillate, because sigma_x and sigma_lt both move the breakeven.
        """
        tried, log_errors, errors = {start[3]: start}, {}, {}

        def log_error(sigma_lt: float) -> float | None:
            nearest = tried[min(tried, key=lambda other: abs(math.log(other / sigma_lt)))]
            tried[sigma_lt] = sigma = self.first_step(sigma_lt, nearest[:3])
            try:
                log_errors[sigma_lt] = math.log(self.model_breakeven(sigma) / self.breakeven)
            except MacrofinError as error:
                errors[sigma_lt] = error
            return log_errors.get(sigma_lt)

        found = find_root(log_error, start[3], LOWEST, UPPER_BOUND)
        if found is None:
            sigma_lt, error = next(iter(errors.items()))
            raise NumericsError(
                f"No sigma_lt from {LOWEST:g} to {UPPER_BOUND:g} gives a model that can be priced. "
                f"With {_describe(tried[sigma_lt])}: {error}"
            )
        if abs(log_errors[found]) < BREAKEVEN_TOLERANCE or found in (LOWEST, UPPER_BOUND):
            return tried[found]
        causes = [error for other, error in errors.items() if abs(other - found) < 1e-6]
        closest = self.breakeven * math.exp(log_errors[found])
        raise NumericsError(
            f"No estimate matches the volatility of the breakeven, "
            f"{self.breakeven:.3f}. The nearest is {closest:.3f}, "
            f"with {_describe(tried[found])}. Just beyond that sigma_lt "
            + (
                f"the model cannot be priced. {causes[0]}"
                if causes
                else "the first step jumps to another minimum, at which the breakeven's "
                "volatility is on the other side of the target. Choose another sample."
            )
        )

    def constraint_warnings(self, sigma: Array) -> list[str]:
        """Return a warning for each bound or constraint that binds at the estimate `sigma`."""
        messages = []
        for name, value in _by_name(sigma).items():
            if not 1.01 * LOWEST < value < 0.99 * UPPER_BOUND:
                messages.append(
                    f"the estimate of {name} lies on its bound, {value:.2f}, where its standard "
                    "error means little."
                )
                if name == "sigma_lt":
                    messages.append("no sigma_lt matches the volatility of the breakeven.")
        if self._existence_margin(sigma) < MIN_EXISTENCE_MARGIN:
            messages.append(
                "the responses would be fitted better by volatilities at which stocks have no "
                "finite price, or nearly none. The estimates stop at an existence margin of "
                f"{MIN_EXISTENCE_MARGIN:g}, which their standard errors ignore."
            )
        return messages

    def standard_errors(
        self, sigma: Array, response_covariance: Array, breakeven_variance: float
    ) -> Array:
        """Return sandwich standard errors, (4,), that allow for simulation noise in the responses.

        `response_covariance`, (51, 51), and `breakeven_variance` describe the sampling error of the
        data's moments. The two errors are assumed to be independent.
        """

        def moments(point: Array) -> Array:
            responses = self.objective.moments(self._dynamics(point))
            return np.append(responses, self.model_breakeven(point))

        derivatives = jacobian(moments, sigma, 1e-3 * sigma)
        combination = linalg.block_diag(
            derivatives[:-1, :3].T / self.objective.targets.variances, 1
        )
        covariance = linalg.block_diag((1 + 1 / SAMPLES) * response_covariance, breakeven_variance)
        return np.sqrt(np.diag(sandwich(derivatives, combination, covariance)))

    @functools.cached_property
    def _reference(self) -> Economy:
        """The model at arbitrary volatilities.

        The transition and impact matrices do not depend on the volatilities, so one solution of the
        macro block serves every `sigma`.
        """
        return self.economy(np.full(4, LOWEST))

    def _dynamics(self, sigma: Array) -> MacroDynamics:
        return replace(self._reference.dynamics, shock_covariance=np.diag((sigma / SCALES) ** 2))

    def _existence_margin(self, sigma: Array) -> Array:
        """Return the first condition of `existence_margin`, (...,), for volatilities (..., 4).

        Prices are finite only where it is positive.
        """
        d, theta0 = self._reference.dynamics, self._reference.preferences.theta0
        net_growth, surprise = d.growth - d.real_rate, d.consumption_shock
        exposure = long_run_exposure(theta0, d.transition, d.impact, net_growth, surprise)
        variances = (sigma / SCALES) ** 2
        return variances @ (exposure * surprise) / (variances @ surprise**2)

    def _best_on_grid(self, axis: Array, sigma_lt: float) -> tuple[Array, int]:
        """Search all combinations of the values in `axis` for the first three volatilities.

        Return the best, (3,), and the number of points that have no finite price.
        """
        d = self._reference.dynamics
        grid = np.array(list(itertools.product(axis, axis, axis, [sigma_lt])))
        finite = self._existence_margin(grid) > 0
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
