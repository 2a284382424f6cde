"""The two-stage grid search of Campbell, Pflueger and Viceira's Appendix F.4.

The first stage searches over the six slopes of the inflation and funds rate equations, and over
every admissible equilibrium of each point. The second searches over the shocks' three volatilities
and three correlations.

A grid can be split into shards that run as separate jobs. Ties go to the point with the lower
index, so the result does not depend on the split.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from macrofin.arrays import Array
from macrofin.errors import NumericsError
from macrofin.habit.macro.reduced_form import (
    CORRELATIONS,
    SLOPES,
    VOLATILITIES,
    ReducedForm,
    shock_covariance,
)
from macrofin.habit.pricing.existence import long_run_exposure
from macrofin.papers.cpv2020.correlations import average_correlation
from macrofin.papers.habit_shared.objective import Objective
from macrofin.papers.habit_shared.short_samples import shock_loadings

Stage = Literal["slopes", "shocks"]
SEARCHED = {"slopes": SLOPES, "shocks": VOLATILITIES + CORRELATIONS}
BOUNDS = (  # the ends of the grids; volatilities are in quarterly decimals
    dict.fromkeys(SLOPES, (-1.0, 1.0))
    | dict.fromkeys(VOLATILITIES, (0.0001, 0.003))
    | dict.fromkeys(CORRELATIONS, (-0.99, 0.99))
)
CORRELATION_WEIGHT = 200.0  # on the absolute error in the 52nd moment, eq. (F.27)
# The volatilities and correlations that the first stage holds fixed. We read the appendix's
# volatility of 0.1 as 0.1%.
FIRST_STAGE_SHOCKS = np.array([0.001, 0.001, 0.001, 0, 0, 0])
CHUNK = 20_000  # grid points in memory at once


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The result of searching a grid or a part of it: the best candidate, if any, and counts."""

    best: tuple[float, int, float] | None  # objective, grid index, omitted root
    candidates: int  # equilibria in the first stage, valid covariance matrices in the second
    with_prices: int  # the number of candidates with finite prices


class Candidates(NamedTuple):
    """Equilibria to evaluate. Each matrix is (m, 3, 3), or (1, 3, 3) if all of them share it."""

    point: NDArray[np.int64]  # (m,) index in the grid
    omitted_root: Array  # the root that the equilibrium leaves out, which identifies it
    transition: Array
    impact: Array
    covariance: Array


@dataclass(frozen=True, kw_only=True)
class Search:
    """One stage of the search. `block` gives the parameters that it holds fixed."""

    block: ReducedForm
    stage: Stage
    objective: Objective
    correlation: float  # of the five-year funds rate with the output gap, in the data
    points: int = 10  # per parameter

    def parameters(self, index: NDArray[np.int64]) -> Array:
        """Return the stage's six parameters at grid indices, (m, 6)."""
        low, high = np.transpose([BOUNDS[name] for name in SEARCHED[self.stage]])
        steps = np.column_stack(np.unravel_index(index, (self.points,) * 6))
        return low + (high - low) * steps / (self.points - 1)

    def run(self, shard: int = 0, shards: int = 1, *, screen: bool = True) -> Outcome:
        """Search every `shards`-th point of the grid, starting at the index `shard`.

        With `screen`, a point is simulated on all samples only if a cheap lower bound on its
        objective does not exceed the best value so far. In the rare case that a bound exceeds the
        full value, the bound replaces that value, so that the result does not depend on the order
        of the points.
        """
        # Shuffle the points, so that the first chunk finds a low objective, which then screens out
        # most of the others.
        indices = np.random.default_rng(0).permutation(np.arange(shard, self.points**6, shards))
        outcome = Outcome(best=None, candidates=0, with_prices=0)
        starts = range(0, len(indices), CHUNK)
        for start in tqdm(starts, desc=self.stage, disable=None, delay=2, leave=False):
            best_value = outcome.best[0] if outcome.best else np.inf
            chunk = self._search(np.sort(indices[start : start + CHUNK]), best_value, screen)
            outcome = combine([outcome, chunk])
        return outcome

    def best_parameters(self, outcome: Outcome) -> ReducedForm:
        """Return the macro block with the parameters and the equilibrium of the best point."""
        if outcome.best is None:
            raise NumericsError(
                "No point of the grid has an equilibrium with finite prices. Bring the "
                "calibrated parameters nearer the paper's."
            )
        _, index, root = outcome.best
        values = dict(zip(SEARCHED[self.stage], self.parameters(np.array([index]))[0], strict=True))
        if self.stage == "slopes":
            values |= dict(zip(SEARCHED["shocks"], FIRST_STAGE_SHOCKS, strict=True))
        return replace(self.block, omitted_root=root, **values)

    def _search(self, indices: NDArray[np.int64], best_value: float, screen: bool) -> Outcome:
        """Evaluate the grid points `indices`, after dropping candidates without finite prices."""
        c = self._candidates(indices)
        gap = np.eye(3)[0]
        real_rate = np.eye(3)[2] - c.transition[:, 1]
        net_growth = c.transition[:, 0] - self.block.phi * gap - real_rate
        surprise = c.impact[:, 0]
        theta0 = self.block.preferences.theta0
        exposure = long_run_exposure(theta0, c.transition, c.impact, net_growth, surprise)
        finite = np.einsum("...a,...ab,...b->...", exposure, c.covariance, surprise) > 1e-20
        count = len(c.point)

        # Arrays that all candidates share have one row, which broadcasts.
        c = Candidates._make(f[finite] if len(f) == count else f for f in c)
        correlation = average_correlation(c.transition, c.impact, c.covariance, state=2)
        penalty = CORRELATION_WEIGHT * np.abs(correlation - self.correlation)
        transition = np.broadcast_to(c.transition, (len(c.point), 3, 3)).copy()
        loadings = shock_loadings(c.impact, c.covariance)
        if screen:
            values = self._screened_values(transition, loadings, penalty, best_value)
        else:
            values = penalty + self.objective.values(transition, loadings)
        best = None
        if np.isfinite(values).any():
            m = values.argmin()
            root = np.broadcast_to(c.omitted_root, values.shape)[m]
            best = (float(values[m]), int(c.point[m]), float(root))
        return Outcome(best=best, candidates=count, with_prices=len(c.point))

    def _screened_values(
        self, transition: Array, loadings: Array, penalty: Array, best_value: float
    ) -> Array:
        """Return the objective of each candidate that might beat `best_value`, or else infinity.

        `penalty`, (m,), is the 52nd moment's contribution. Candidates are evaluated in the order of
        their lower bounds, until the next bound exceeds the best value found.
        """
        bounds, values = penalty.copy(), np.full(len(penalty), np.inf)
        remaining = np.flatnonzero(penalty <= best_value)
        bounds[remaining] += self.objective.lower_bounds(transition[remaining], loadings[remaining])
        order = np.argsort(bounds)
        for start in range(0, len(order), 16):
            rows = order[start : start + 16]
            rows = rows[bounds[rows] <= best_value]
            if not len(rows):
                break
            exact = penalty[rows] + self.objective.values(transition[rows], loadings[rows])
            values[rows] = np.maximum(exact, bounds[rows])
            best_value = min(best_value, values[rows].min())
        return values

    def _candidates(self, indices: NDArray[np.int64]) -> Candidates:
        """Return the points' equilibria (first stage) or valid covariance matrices (second)."""
        parameters = self.parameters(indices)
        if self.stage == "slopes":
            found = self.block.equilibria(parameters)
            points, shocks = indices[found.point], FIRST_STAGE_SHOCKS[None]
        else:
            found = self.block.selected_equilibrium()
            a, b, c = parameters[:, 3:].T
            definite = 1 + 2 * a * b * c - a**2 - b**2 - c**2 > 0
            points, shocks = indices[definite], parameters[definite]
        covariance = shock_covariance(shocks)
        return Candidates(points, found.omitted_root, found.transition, found.impact, covariance)


def combine(outcomes: Iterable[Outcome]) -> Outcome:
    """Merge the outcomes of disjoint parts of a grid."""
    outcomes = list(outcomes)
    return Outcome(
        best=min((outcome.best for outcome in outcomes if outcome.best), default=None),
        candidates=sum(outcome.candidates for outcome in outcomes),
        with_prices=sum(outcome.with_prices for outcome in outcomes),
    )


def all_moments(block: ReducedForm, objective: Objective) -> Array:
    """Return the 51 responses and then the five-year funds rate's correlation with the gap."""
    d = block.dynamics()
    correlation = average_correlation(d.transition, d.impact, d.shock_covariance, state=2)
    return np.append(objective.moments(d), correlation)


def objective_value(block: ReducedForm, objective: Objective, correlation: float) -> float:
    """Return the objective over all 52 moments at one point."""
    penalty = CORRELATION_WEIGHT * abs(all_moments(block, objective)[-1] - correlation)
    return float(penalty + (objective.residuals(block.dynamics()) ** 2).sum())
