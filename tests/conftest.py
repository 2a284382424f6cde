"""What all the tests share: the mark `slow`, and one folder for all of pytest's workers."""

import os
import shutil
import tempfile
from pathlib import Path

import pytest

PLACE = "MACROFIN_TEST_PLACE"
TESTS = Path(__file__).parent


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: needs the workflow, or a long simulation or search")
    if not hasattr(config, "workerinput"):  # the workers start later, and inherit the variable
        os.environ[PLACE] = place = tempfile.mkdtemp(prefix="macrofin-")
        Path(place).chmod(0o755)
        config.add_cleanup(lambda: _remove(Path(place)))


def _remove(place):
    for folder, _, _ in os.walk(place):  # some are read-only
        Path(folder).chmod(0o755)
    shutil.rmtree(place, ignore_errors=True)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.is_relative_to(TESTS / "workflow"):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def place():
    """Unlike pytest's own folders, this one can be entered by another user."""
    return Path(os.environ[PLACE])
