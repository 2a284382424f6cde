"""How far the parameters can move among the points that fit about as well as the best one."""

from dataclasses import replace

import numpy as np

from macrofin.arrays import Array
from macrofin.estimation.smm.local_search import maximise_feature
from macrofin.papers.cpv2020.constants import NEAR_BEST
from macrofin.papers.cpv2020.coordinates import ESTIMATED
from macrofin.papers.cpv2020.global_search import Optimum
from macrofin.papers.cpv2020.problem import FEATURES, Problem

AT_BOUND = 2e-3  # a parameter within this share of its range from a bound is pushed no further


def outermost_points(problem: Problem, optimum: Optimum, iterations: int) -> Array:
    """Return the near-best points with the least and the greatest value of each of `FEATURES`.

    The set can have several parts, so each search starts from the furthest point known so far,
    among them the ends of the global search. The searches are local: the set may reach further.
    """
    fits = problem(optimum.ends).distance <= optimum.objective + NEAR_BEST
    return _push(problem, optimum, optimum.ends[fits], range(len(FEATURES)), iterations)


def without_correlation(problem: Problem, optimum: Optimum, known: Array, iterations: int) -> Array:
    """Return the extremes of the bond's exposures if the 52nd moment does not count."""
    exposures = range(len(ESTIMATED), len(FEATURES))
    return _push(replace(problem, correlation_weight=0.0), optimum, known, exposures, iterations)


def _push(problem: Problem, optimum: Optimum, known: Array, which: range, iterations: int) -> Array:
    """Push the features `which` both ways. The bond's matter most, and also start at the best."""
    known, ceiling = np.vstack([optimum.point, known]), optimum.objective + NEAR_BEST
    directions = [sign * np.eye(len(FEATURES))[i] for i in which for sign in (-1, 1)]
    features = problem(known).features
    for direction in directions:
        reach, is_parameter = features @ direction, direction[: len(ESTIMATED)].any()
        if is_parameter and reach.max() > direction.max() - AT_BOUND:
            continue
        for start in known[np.unique([reach.argmax()] + [0] * (not is_parameter))]:
            point = maximise_feature(problem, start, direction, ceiling, iterations)
            known = np.vstack([known, point])
            features = np.vstack([features, problem(point[None]).features])
    return known[np.unique((features @ np.transpose(directions)).argmax(axis=0))]
