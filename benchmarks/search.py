"""The grid search of Campbell, Pflueger and Viceira against vectorised NumPy.

Run `python -m benchmarks.search` from the project's folder; it uses the archived estimates. Ours
covers each full grid. NumPy covers every 101st point, where both must pick the same optimum. With
`--unscreened` the full grids are searched again without screening, which takes a few minutes.
"""

from benchmarks.timing import seconds  # isort: skip

import sys

import numpy as np

from benchmarks import numpy_search
from macrofin import load_calibration
from macrofin.papers.cpv2020.smm import VarTargets, first_stage, second_stage
from macrofin.pipeline.results import Result
from macrofin.pipeline.typed import as_type

POINTS, STRIDE = 10**6, 101


def compare(name, search):
    """Print one line; return the outcome, and both methods' microseconds a point."""
    sub_grid = np.arange(0, POINTS, STRIDE)
    objective, parameters = search.objective, search.parameters(sub_grid)
    baseline, (value, row, _) = seconds(
        lambda: numpy_search.search(
            search.block,
            search.stage,
            parameters,
            objective.targets,
            objective.draws,
            search.correlation,
        )
    )
    for screen in (True, False):
        ours, index, _ = search.run(0, STRIDE, screen=screen).best
        assert index == sub_grid[row] and np.isclose(ours, value, rtol=1e-9), "another optimum"
    time, outcome = seconds(search.run)
    if "--unscreened" in sys.argv:
        assert search.run(screen=False).best == outcome.best, "screening changed the optimum"
    costs = 1e6 * np.array([baseline / len(sub_grid), time / POINTS])
    print(f"{name:<18}{costs[0]:10.0f}{costs[1]:10.1f}{costs[0] / costs[1]:10.0f}", flush=True)
    return outcome, costs


if __name__ == "__main__":
    print(f"{'Microseconds a point':<18}{'NumPy':>8}{'Ours':>10}{'Ratio':>10}")
    total = np.zeros(2)
    for period in ("period1", "period2"):
        path = f"archive/cpv2020/estimates/var_{period}.json"
        var = as_type(VarTargets, Result.load(path).values, path)
        first = first_stage(load_calibration(f"cpv2020_{period}"), var, points=10)
        slopes, costs = compare(f"{period}, slopes", first)
        total += costs + compare(f"{period}, shocks", second_stage(first, slopes))[1]
    print(f"All four grids: {total[0] / total[1]:.0f} times as fast, with the same optima.")
