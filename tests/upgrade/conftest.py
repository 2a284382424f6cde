"""The released versions' own files, taken from the repository's history."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

from tests.upgrade.projects import FIRST_PARTS, FIRST_RELEASE, ROOT, SECOND_RELEASE


def unpack(commit: str, folder: Path) -> Path:
    """Write the whole tree of a commit to `folder`."""
    git = ["git", "-C", str(ROOT)]
    exists = [*git, "cat-file", "-e", f"{commit}^{{commit}}"]
    if not shutil.which("git") or subprocess.run(exists, capture_output=True).returncode:
        pytest.skip(f"the release at commit {commit} is not in this copy's history")
    archive = [*git, "-c", "core.autocrlf=false", "archive", commit]
    packed = subprocess.run(archive, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(packed)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)  # Python 3.11.2 has none
        files.extractall(folder)
    return folder


@pytest.fixture(scope="session")
def first_release(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return unpack(FIRST_RELEASE, tmp_path_factory.mktemp("first_release"))


@pytest.fixture(scope="session")
def second_release(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = unpack(SECOND_RELEASE, tmp_path_factory.mktemp("second_release"))
    (metadata := folder / "src/macrofin-0.2.0.dist-info").mkdir()  # so that it knows its version
    (metadata / "METADATA").write_text("Name: macrofin\nVersion: 0.2.0\n")
    return folder


@pytest.fixture
def old(first_release: Path, tmp_path: Path) -> Path:
    """A project as `macrofin init` of release 0.1.0 wrote it."""
    project = tmp_path / "my paper"
    (project / "data_raw").mkdir(parents=True)
    for part in FIRST_PARTS:
        copy = shutil.copytree if (first_release / part).is_dir() else shutil.copyfile
        copy(first_release / part, project / part)
    return project


@pytest.fixture
def second_project(second_release: Path, tmp_path: Path) -> Path:
    """A project written by release 0.2.0's own code."""
    code = "import sys, macrofin.cli; macrofin.cli.main(sys.argv[1:])"
    environment = os.environ | {"PYTHONPATH": str(second_release / "src")}
    project = tmp_path / "my second paper"
    subprocess.run([sys.executable, "-c", code, "init", project], env=environment, check=True)
    return project
