"""Repeat the global search for Campbell, Pflueger and Viceira's model from other random starts.

Run `python -m benchmarks.global_search [CASE ...]` from the project's folder; it uses the archived
estimates. The objective keeps its draws, so every seed should end at the same point. A last search
relaxes our limit on the largest root. Each result's objective is recomputed in plain NumPy.
"""

from benchmarks.timing import seconds  # isort: skip

import functools
import sys
from unittest import mock

import numpy as np

from benchmarks import numpy_search
from macrofin import load_calibration
from macrofin.papers.cpv2020 import problem
from macrofin.papers.cpv2020.coordinates import to_block, to_models
from macrofin.papers.cpv2020.global_search import search_globally
from macrofin.papers.cpv2020.smm import VarTargets, first_stage
from macrofin.pipeline.results import Result
from macrofin.pipeline.typed import as_type

CASES = ("period1", "period2", "period1_restricted", "period2_restricted")
STARTS = 600
RUNS = [(11, problem.LARGEST_ROOT), (12, problem.LARGEST_ROOT), (13, 0.9995)]  # seed and limit


def repeat_search(case):
    """Print one line for each search in `RUNS`.

    The column Move is the largest difference from the first search's parameters, as a share of the
    range between a parameter's bounds.
    """
    path = f"archive/cpv2020/estimates/var_{case.removesuffix('_restricted')}.json"
    var = as_type(VarTargets, Result.load(path).values, path)
    first = first_stage(load_calibration(f"cpv2020_{case}"), var, points=10)
    block, objective = first.block, first.objective
    estimation = problem.Problem(block=block, objective=objective, correlation=first.correlation)
    found = []
    for seed, limit in RUNS:
        with mock.patch.object(problem, "LARGEST_ROOT", limit):
            time, best = seconds(
                functools.partial(search_globally, estimation, block, STARTS, seed)
            )
        d = to_block(block, best.point).dynamics()
        matrices = d.transition[None], d.impact[None], d.shock_covariance[None]
        data = objective.targets, objective.draws, first.correlation
        value = numpy_search.objective(*matrices, *data)[0]
        assert np.isclose(value, best.objective, rtol=1e-6), "NumPy gives another objective"
        found.append(to_models(block, best.point[None]).parameters[0])
        move = np.abs((found[-1] - found[0]) / (problem.UPPER - problem.LOWER)).max()
        root = np.abs(np.linalg.eigvals(d.transition)).max()
        print(
            f"{case:<20}{seed:4}{limit:8}{value:12.6f}{best.agreeing:7}{root:8.4f}{move:9.0e}"
            f"{time:9.0f}",
            flush=True,
        )


if __name__ == "__main__":
    print(f"{'Case':<20}Seed   Limit   Objective  Agree    Root     Move  Seconds")
    for name in sys.argv[1:] or CASES:
        repeat_search(name)
