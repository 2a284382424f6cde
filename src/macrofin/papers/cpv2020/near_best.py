"""The range of each parameter, and of the bond's risk exposures, among near-optimal fits.

A point is near-optimal if its objective is within `NEAR_BEST` of the minimum. Points are in the
coordinates of the module `coordinates`, and `iterations` limits each SLSQP search.
"""

from dataclasses import replace

import numpy as np

from macrofin.arrays import Array
from macrofin.estimation.smm.local_search import maximise_feature
from macrofin.papers.cpv2020.constants import NEAR_BEST
from macrofin.papers.cpv2020.coordinates import ESTIMATED
from macrofin.papers.cpv2020.global_search import Optimum
from macrofin.papers.cpv2020.problem import FEATURES, Problem

BOUND_TOLERANCE = 2e-3  # a parameter within this share of its range of a bound counts as on it


def extreme_points(problem: Problem, optimum: Optimum, iterations: int) -> Array:
    """Return the near-optimal points, (m, 12), that minimise or maximise one of `FEATURES`.

    The near-optimal set may be disconnected, so each search starts from the most extreme point
    known so far, including the final points of the global search. The searches are local, so the
    true ranges may be wider.
    """
    is_near_best = problem(optimum.final_points).distance <= optimum.objective + NEAR_BEST
    return _optimise_features(
        problem, optimum, optimum.final_points[is_near_best], range(len(FEATURES)), iterations
    )


def without_correlation(problem: Problem, optimum: Optimum, known: Array, iterations: int) -> Array:
    """Return the points, (m, 12), with extreme bond exposures if the 52nd moment has no weight.

    That moment is the correlation of the five-year funds rate with the output gap. `known` holds
    near-optimal points from which to start.
    """
    exposures = range(len(ESTIMATED), len(FEATURES))
    return _optimise_features(
        replace(problem, correlation_weight=0.0), optimum, known, exposures, iterations
    )


def _optimise_features(
    problem: Problem, optimum: Optimum, known: Array, indices: range, iterations: int
) -> Array:
    """Minimise and maximise each of the features `indices` among near-optimal fits.

    Each search starts from the most extreme of the `known` points. The bond's exposures matter
    most, so they get a second search, from the optimum.
    """
    known, max_distance = np.vstack([optimum.point, known]), optimum.objective + NEAR_BEST
    directions = [sign * np.eye(len(FEATURES))[i] for i in indices for sign in (-1, 1)]
    features = problem(known).features
    for direction in directions:
        values, is_parameter = features @ direction, direction[: len(ESTIMATED)].any()
        if is_parameter and values.max() > direction.max() - BOUND_TOLERANCE:
            continue
        for start in known[np.unique([values.argmax()] + [0] * (not is_parameter))]:
            point = maximise_feature(problem, start, direction, max_distance, iterations)
            known = np.vstack([known, point])
            features = np.vstack([features, problem(point[None]).features])
    return known[np.unique((features @ np.transpose(directions)).argmax(axis=0))]
