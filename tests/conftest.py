"""What all the tests share: the mark `slow`, and one folder for all of pytest's workers."""

import functools
import os
import shutil
import tempfile
from pathlib import Path

import pytest

PLACE = "MACROFIN_TEST_PLACE"
TESTS = Path(__file__).parent
# Folders and files that run Snakemake, LaTeX, a browser or a server, or that compute for long.
SLOW = (
    "affine/test_estimation.py",
    "affine/test_preference_search.py",
    "affine/test_process.py",
    "affine/test_sampler.py",
    "affine/test_simulated.py",
    "data/test_fetching.py",
    "data/test_real_series.py",
    "dsge/test_filters.py",
    "dynare/test_pricing.py",
    "estimation/test_metropolis.py",
    "exhibits/test_in_a_paper.py",
    "exhibits/test_report.py",
    "habit/test_history.py",
    "habit/test_many_states.py",
    "habit/test_simulation.py",
    "own_model/test_estimate.py",
    "papers/test_at2023.py",
    "papers/test_at2023_model.py",
    "papers/test_cpv2020_global_search.py",
    "papers/test_cpv2020_search.py",
    "papers/test_hkm2021.py",
    "papers/test_p2025.py",
    "papers/test_pr2020_history.py",
    "papers/test_pr2020_smm.py",
    "papers/test_pr2022.py",
    "pipeline/test_rests_on.py",
    "test_imports.py",
    "test_jit.py",
    "test_limits.py",
    "test_wheels.py",
    "upgrade/test_releases.py",
    "upgrade/test_guard.py",
    "workflow",
)
# The longest start first, so that neither worker is left alone with one at the end.
FIRST = ("test_jit.py", "workflow/test_sources.py", "workflow", "papers/test_hkm2021.py")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: needs the workflow, or a long simulation or search")
    if not hasattr(config, "workerinput"):  # the workers start later, and inherit the variable
        os.environ[PLACE] = place = tempfile.mkdtemp(prefix="macrofin-")
        Path(place).chmod(0o755)
        # The workers fill the cores, so a second thread of linear algebra would only spin.
        for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
            os.environ.setdefault(variable, "1")
        config.add_cleanup(lambda: _remove(Path(place)))


def _remove(place):
    for folder, _, _ in os.walk(place):  # some are read-only
        Path(folder).chmod(0o755)
    shutil.rmtree(place, ignore_errors=True)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if _position(item.path, SLOW) < len(SLOW):
            item.add_marker(pytest.mark.slow)
    items.sort(key=lambda item: _position(item.path, FIRST))


@functools.cache
def _position(file, names):
    """The first of these folders and files that holds `file`; past the last if none does."""
    return next((i for i, n in enumerate(names) if file.is_relative_to(TESTS / n)), len(names))


@pytest.fixture(scope="session")
def place():
    """Unlike pytest's own folders, this one can be entered by another user."""
    return Path(os.environ[PLACE])
