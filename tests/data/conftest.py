import functools
import os
from collections.abc import Callable
from pathlib import Path

import pytest

from macrofin.data.catalogue import panel_sources
from macrofin.data.panels import build_panel
from tests.data.synthetic import write_mirror


@pytest.fixture(scope="session")
def mirror() -> Path:
    """The folder with the real series."""
    folder = os.environ.get("MACROFIN_MIRROR")
    if not folder or not Path(folder).is_dir():
        pytest.skip("needs the real series: set MACROFIN_MIRROR to a folder that holds them")
    return Path(folder)


@pytest.fixture(scope="session")
def made_up_mirror(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("made_up_mirror")
    write_mirror(folder)
    return folder


@pytest.fixture
def write(tmp_path: Path) -> Callable[..., Path]:
    """Write text or bytes to a file in the test's folder, and return its path."""

    def write(content: str | bytes, name: str = "file.csv") -> Path:
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(scope="session")
def panel(mirror):
    """Build a panel of the real series."""

    @functools.cache
    def panel(name, **options):
        files = {role: mirror / s.path for role, s in panel_sources(name, **options).items()}
        return build_panel(name, files, **options)

    return panel
