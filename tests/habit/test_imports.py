"""Snakemake and its short jobs load these modules, so they must not load what they do not use."""

import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("modules", "unwanted"),
    [
        (
            "papers.pr2020.scenario papers.pr2020.exhibits.tables "
            "papers.cpv2020.scenario papers.cpv2020.exhibits.tables",
            {"numba", "pandas", "scipy.linalg"},
        ),
        (
            "papers.pr2020.announcements papers.cpv2020.comovement habit.accuracy.compare_solvers",
            {"pandas", "scipy.stats", "scipy.optimize"},
        ),
        (
            "pipeline.exhibit_job papers.pr2020.exhibits.tables papers.cpv2020.exhibits.tables",
            {"numpy", "pydantic", "yaml"},
        ),
    ],
    ids=["scenarios and tables", "simulations", "a table's job"],
)
def test_heavy_libraries_stay_unloaded(modules, unwanted):
    imports = ", ".join(f"macrofin.{name}" for name in modules.split())
    command = [sys.executable, "-c", f"import sys, {imports}; print(*sys.modules)"]
    assert not unwanted & set(subprocess.check_output(command, text=True).split())
