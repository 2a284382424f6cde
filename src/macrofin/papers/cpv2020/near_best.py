"""How far the parameters can move among the points that fit about as well as the best one."""

from dataclasses import replace

import numpy as np

from macrofin.arrays import Array
from macrofin.estimation.smm.local_search import extreme
from macrofin.papers.cpv2020.constants import NEAR_BEST
from macrofin.papers.cpv2020.coordinates import ESTIMATED
from macrofin.papers.cpv2020.global_search import Optimum
from macrofin.papers.cpv2020.problem import FEATURES, Problem


def outermost_points(problem: Problem, optimum: Optimum, iterations: int) -> Array:
    """Return the near-best points with the least and the greatest value of each of `FEATURES`.

    The set can have several parts, so each search starts from the furthest point known so far,
    among them the ends of the global search. The searches are local: the set may reach further.
    """
    ceiling = optimum.objective + NEAR_BEST
    known = np.vstack([optimum.point, optimum.ends[problem(optimum.ends).distance <= ceiling]])
    return _push(problem, known, range(len(FEATURES)), ceiling, iterations)


def without_correlation(problem: Problem, optimum: Optimum, known: Array, iterations: int) -> Array:
    """Return the extremes of the bond's exposures if the 52nd moment does not count."""
    exposures = range(len(ESTIMATED), len(FEATURES))
    free = replace(problem, correlation_weight=0.0)
    return _push(free, known, exposures, optimum.objective + NEAR_BEST, iterations)


def _push(problem: Problem, known: Array, which: range, ceiling: float, iterations: int) -> Array:
    features = problem(known).features
    directions = [sign * np.eye(len(FEATURES))[i] for i in which for sign in (-1, 1)]
    for direction in directions:
        reach = features @ direction
        bound = direction.max() if direction[: len(ESTIMATED)].any() else np.inf
        if reach.max() < bound - 1e-6:
            point = extreme(problem, known[reach.argmax()], direction, ceiling, iterations)
            known = np.vstack([known, point])
            features = np.vstack([features, problem(point[None]).features])
    return known[np.unique((features @ np.transpose(directions)).argmax(axis=0))]
