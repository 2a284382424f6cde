"""Minimise the objective over all twelve parameters and every equilibrium, from random starts.

The objective has many local minima, and its value at a start says little about where a search from
there will end. So the multistart search has three rounds:

1. Levenberg-Marquardt steps from all starts, on a tenth of the simulated samples.
2. Levenberg-Marquardt steps from the best sixth, on all samples.
3. SLSQP from the best few of those.
"""

from dataclasses import dataclass, replace

import numpy as np

from macrofin.arrays import Array
from macrofin.errors import NumericsError
from macrofin.estimation.smm.local_search import levenberg_marquardt, minimise
from macrofin.habit.macro.reduced_form import SLOPES, ReducedForm
from macrofin.papers.cpv2020.constants import AGREEMENT
from macrofin.papers.cpv2020.coordinates import to_block, to_models, to_point, to_points
from macrofin.papers.cpv2020.problem import LOWER, UPPER, Problem

MAX_STEPS = 30  # in each of the two Levenberg-Marquardt rounds
DRAWS_PER_START = 30  # most random draws are infeasible
STARTS_PER_SLSQP_SEARCH = 50
MAX_RESTARTS = 5  # of the final SLSQP search


@dataclass(frozen=True, kw_only=True, eq=False)
class Optimum:
    """The result of the global search. Points are in the coordinates of `coordinates`."""

    point: Array  # (12,)
    objective: float
    final_points: Array  # (m, 12) after the last round, ranked by the second round's objective
    starts: int
    agreeing: int  # the number of starts whose objective ended within AGREEMENT of the best


def search_globally(problem: Problem, grid: ReducedForm, starts: int, seed: int) -> Optimum:
    """Run the multistart search, and return the best feasible point that it finds.

    `starts` is the number of random starting points, which are drawn with `seed`. The best point of
    the grid search, `grid`, joins them in the second round.
    """
    approximate = replace(problem, screening=True)
    random_starts = draw_starts(approximate, starts, np.random.default_rng(seed))
    if not len(random_starts):
        raise NumericsError(
            "No start of the search has a stable equilibrium with finite prices. Lower theta0 or "
            "g, or bring the other calibrated parameters nearer the paper's."
        )
    points, values = levenberg_marquardt(approximate, random_starts, MAX_STEPS)
    grid_point = to_point(grid)
    promising = np.vstack([grid_point, points[np.argsort(values)[: len(points) // 6 + 1]]])
    final_points, values = levenberg_marquardt(problem, promising, MAX_STEPS)
    final_points = final_points[np.argsort(values)]
    for i in range(min(len(final_points), 1 + starts // STARTS_PER_SLSQP_SEARCH)):
        final_points[i] = _better(
            problem, final_points[i], minimise(problem, final_points[i], 1e-7, iterations=40)
        )

    # Include one feasible start, so that there is a result even if every search ends infeasible.
    found = np.vstack([final_points, grid_point, random_starts[0]])
    distances = problem(found).distance
    best = _converged(problem, found[distances.argmin()])
    if problem.block.theta2 == 0:
        best = _normalise_slopes(problem, best)
    objective = float(problem(best[None]).distance[0])
    agreeing = int((distances[: len(final_points)] <= distances.min() + AGREEMENT).sum())
    return Optimum(
        point=best,
        objective=objective,
        final_points=final_points,
        starts=len(random_starts) + 1,
        agreeing=agreeing,
    )


def draw_starts(problem: Problem, count: int, rng: np.random.Generator) -> Array:
    """Draw up to `count` feasible starting points, (at most `count`, 12).

    A fifth are equilibria of parameters drawn uniformly within their bounds. In those equilibria
    the output gap seldom responds much to the shocks, so the others are drawn directly in the
    search's coordinates.
    """
    parameters = rng.uniform(LOWER, UPPER, (2 * count, len(LOWER)))
    uniform = rng.permutation(to_points(problem.block, parameters)[0])
    n = DRAWS_PER_START * count
    direct = np.column_stack(
        [
            rng.uniform(np.log(0.01), np.log(1.5), n),
            rng.normal(0, 2, (n, 2)),
            rng.uniform(-1, 1, (n, 3)),
            rng.uniform([0, -0.5, 0, -0.5, -0.5, 0], [1, 0.5, 1.5, 0.5, 0.5, 1.5], (n, 6)),
        ]
    )
    parameters = to_models(problem.block, direct).parameters
    direct = direct[((parameters > LOWER) & (parameters < UPPER)).all(axis=1)]
    direct, uniform = (x[np.isfinite(problem(x).distance)] for x in (direct, uniform))
    return np.vstack([direct[: 4 * count // 5], uniform])[:count]


def _better(problem: Problem, old: Array, new: Array, tolerance: float = 0.0) -> Array:
    """Return `new` if it is feasible and its objective is below that of `old` plus `tolerance`."""
    before, after = problem(np.vstack([old, new])).distance
    return new if after < before + tolerance else old


def _converged(problem: Problem, point: Array) -> Array:
    """Restart SLSQP until the point stops moving, so that it does not depend on the path taken."""
    moved = point
    for _ in range(MAX_RESTARTS):
        last, moved = moved, minimise(problem, moved, 1e-13)
        # The earlier point may violate a constraint within its tolerance, and so have a slightly
        # lower objective than the true optimum.
        point = _better(problem, point, moved, tolerance=1e-4)
        if np.abs(moved - last).max() < 1e-6:
            break
    return point


def _normalise_slopes(problem: Problem, point: Array) -> Array:
    """Among observationally equivalent slopes, choose those with b_πx and b_ix nearest zero.

    With θ2 = 0 the output gap equals a π + b i. A row of slopes then affects the dynamics only
    through its last two entries plus its first entry times (a, b). Without this normalisation,
    rounding errors would choose among equally good fits.
    """
    block = to_block(problem.block, point)
    equilibrium = block.selected_equilibrium()
    rows, loadings = equilibrium.transition[0, 1:], equilibrium.impact[0, 0, :2]
    combined = rows[:, 1:] + rows[:, :1] * loadings
    limits = (combined + np.array([LOWER[0], UPPER[0]])[:, None, None]) / loadings
    on_gap = np.clip(0, limits.min(axis=0).max(axis=1), limits.max(axis=0).min(axis=1))
    slopes = np.column_stack([on_gap, combined - on_gap[:, None] * loadings])
    weights = loadings + np.array([1 / block.preferences.gamma, 0])
    root = block.phi - block.theta1 - weights @ on_gap
    moved = replace(block, omitted_root=root, **dict(zip(SLOPES, slopes.ravel(), strict=True)))
    if not len(moved.equilibria().point):
        return point
    return _better(problem, point, to_point(moved), tolerance=1e-6)
