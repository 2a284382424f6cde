"""Minimise the objective over all twelve parameters and every equilibrium, from random starts.

The objective has many local minima, and its value at a start says little about where that start
will end. So all starts go downhill on a tenth of the simulated samples, the best sixth go on
with all of them, and the best few of those are converged.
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

STEPS = 30  # at most, in each of the two descents
DRAWS = 30  # for each start, since most draws are not admissible
STARTS_PER_FINALIST = 50
RESTARTS = 5  # at most, of the last search


@dataclass(frozen=True, kw_only=True, eq=False)
class Optimum:
    """Where the search ended. Points are in the `coordinates`."""

    point: Array  # (12,)
    objective: float
    ends: Array  # (m, 12) of the second descent, best first
    starts: int
    agreeing: int  # starts that ended within AGREEMENT of the best


def search_globally(problem: Problem, grid: ReducedForm, starts: int, seed: int) -> Optimum:
    """Return the best admissible point to which `starts` random ones or the `grid`'s best lead."""
    approximate = replace(problem, screening=True)
    drawn = draw_starts(approximate, starts, np.random.default_rng(seed))
    if not len(drawn):
        raise NumericsError(
            "No start of the search has a stable equilibrium with finite prices. Lower theta0 or "
            "g, or bring the other calibrated parameters nearer the paper's."
        )
    points, values = levenberg_marquardt(approximate, drawn, STEPS)
    own = to_point(grid)
    promising = np.vstack([own, points[np.argsort(values)[: len(points) // 6 + 1]]])
    ends, values = levenberg_marquardt(problem, promising, STEPS)
    ends = ends[np.argsort(values)]
    for i in range(min(len(ends), 1 + starts // STARTS_PER_FINALIST)):
        ends[i] = _better(problem, ends[i], minimise(problem, ends[i], 1e-7, iterations=40))

    # With an admissible start among them, there is a result even if every descent ends outside.
    found = np.vstack([ends, own, drawn[0]])
    distances = problem(found).distance
    best = _converged(problem, found[distances.argmin()])
    if problem.block.theta2 == 0:
        best = _least_feedback(problem, best)
    objective = float(problem(best[None]).distance[0])
    agreeing = int((distances[: len(ends)] <= distances.min() + AGREEMENT).sum())
    return Optimum(
        point=best, objective=objective, ends=ends, starts=len(drawn) + 1, agreeing=agreeing
    )


def draw_starts(problem: Problem, count: int, rng: np.random.Generator) -> Array:
    """Return up to `count` admissible points.

    A fifth are equilibria of parameters that are uniform within their bounds. In those the output
    gap seldom responds much to the shocks, so the others are drawn in the coordinates themselves.
    """
    parameters = rng.uniform(LOWER, UPPER, (2 * count, len(LOWER)))
    uniform = rng.permutation(to_points(problem.block, parameters)[0])
    n = DRAWS * count
    spread = np.column_stack(
        [
            rng.uniform(np.log(0.01), np.log(1.5), n),
            rng.normal(0, 2, (n, 2)),
            rng.uniform(-1, 1, (n, 3)),
            rng.uniform([0, -0.5, 0, -0.5, -0.5, 0], [1, 0.5, 1.5, 0.5, 0.5, 1.5], (n, 6)),
        ]
    )
    parameters = to_models(problem.block, spread).parameters
    spread = spread[((parameters > LOWER) & (parameters < UPPER)).all(axis=1)]
    spread, uniform = (x[np.isfinite(problem(x).distance)] for x in (spread, uniform))
    return np.vstack([spread[: 4 * count // 5], uniform])[:count]


def _better(problem: Problem, old: Array, new: Array, allowance: float = 0.0) -> Array:
    """Return `new` if it is admissible and fits no worse than `old`, give or take `allowance`."""
    before, after = problem(np.vstack([old, new])).distance
    return new if after < before + allowance else old


def _converged(problem: Problem, point: Array) -> Array:
    """Restart until the point stops moving, so that it does not depend on the search's path."""
    moved = point
    for _ in range(RESTARTS):
        last, moved = moved, minimise(problem, moved, 1e-13)
        # A point that uses up the tolerance on a constraint can fit a little too well.
        point = _better(problem, point, moved, allowance=1e-4)
        if np.abs(moved - last).max() < 1e-6:
            break
    return point


def _least_feedback(problem: Problem, point: Array) -> Array:
    """Of the slopes with the same dynamics, choose those whose b_πx and b_ix are nearest zero.

    With θ2 = 0 the output gap is a π + b i. So a row of slopes acts only through its last two
    entries plus its first times (a, b), and rounding would otherwise choose among equal fits.
    """
    block = to_block(problem.block, point)
    equilibrium = block.selected_equilibrium()
    rows, loadings = equilibrium.transition[0, 1:], equilibrium.impact[0, 0, :2]
    combined = rows[:, 1:] + rows[:, :1] * loadings
    ends = (combined + np.array([LOWER[0], UPPER[0]])[:, None, None]) / loadings
    on_gap = np.clip(0, ends.min(axis=0).max(axis=1), ends.max(axis=0).min(axis=1))
    slopes = np.column_stack([on_gap, combined - on_gap[:, None] * loadings])
    weights = loadings + np.array([1 / block.preferences.gamma, 0])
    root = block.phi - block.theta1 - weights @ on_gap
    moved = replace(block, omitted_root=root, **dict(zip(SLOPES, slopes.ravel(), strict=True)))
    if not len(moved.equilibria().point):
        return point
    return _better(problem, point, to_point(moved), allowance=1e-6)
