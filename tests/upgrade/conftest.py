"""Release 0.1.0's own files, taken from the repository's history."""

import io
import shutil
import subprocess
import tarfile
from pathlib import Path

import pytest

from tests.upgrade.projects import FIRST_PARTS, FIRST_RELEASE, ROOT


@pytest.fixture(scope="session")
def first_release(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The whole tree of that commit."""
    git = ["git", "-C", str(ROOT)]
    exists = [*git, "cat-file", "-e", f"{FIRST_RELEASE}^{{commit}}"]
    if not shutil.which("git") or subprocess.run(exists, capture_output=True).returncode:
        pytest.skip(f"commit {FIRST_RELEASE}, release 0.1.0, is not in this copy's history")
    archive = [*git, "-c", "core.autocrlf=false", "archive", FIRST_RELEASE]
    packed = subprocess.run(archive, capture_output=True, check=True).stdout
    folder = tmp_path_factory.mktemp("first_release")
    with tarfile.open(fileobj=io.BytesIO(packed)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)  # Python 3.11.2 has none
        files.extractall(folder)
    return folder


@pytest.fixture
def old(first_release: Path, tmp_path: Path) -> Path:
    """A project as that release's `macrofin init` wrote it."""
    project = tmp_path / "my paper"
    (project / "data_raw").mkdir(parents=True)
    for part in FIRST_PARTS:
        copy = shutil.copytree if (first_release / part).is_dir() else shutil.copyfile
        copy(first_release / part, project / part)
    return project
