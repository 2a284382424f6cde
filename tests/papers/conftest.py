import functools

import pytest

from macrofin.data.catalogue import panel_sources
from macrofin.data.panels import build_panel
from tests.data.conftest import mirror  # noqa: F401


@pytest.fixture(scope="session")
def panel(mirror):  # noqa: F811
    """Build a panel of the real series."""

    @functools.cache
    def panel(name, **options):
        files = {role: mirror / s.path for role, s in panel_sources(name, **options).items()}
        return build_panel(name, files, **options)

    return panel
