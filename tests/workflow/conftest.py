"""One build, made under the hardest conditions, of which the tests take copies."""

import compileall
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pytest

import macrofin
from macrofin.project import create_project
from tests.data.synthetic import write_mirror
from tests.workflow.harness import LABEL, NAME, Project, Run, how_to

NOBODY = 65534


@pytest.fixture(scope="session")
def place() -> Iterator[Path]:
    """Unlike pytest's own folders, this one can be entered by another user."""
    with tempfile.TemporaryDirectory(prefix="macrofin-") as folder:
        Path(folder).chmod(0o755)
        yield Path(folder)


@pytest.fixture(scope="session")
def blank(place: Path) -> Project:
    """A new project at effort=test, with a made-up mirror and a read-only copy of the package."""
    package = place / "installed/macrofin"
    shutil.copytree(Path(macrofin.__file__).parent, package)
    compileall.compile_dir(package, quiet=1)
    for path in [*package.rglob("*"), package]:
        path.chmod(0o555)
    write_mirror(place / "mirror")
    (place / "home").mkdir()
    ours = ("MACROFIN_", "XDG_", "NUMBA_", "SNAKEMAKE_", "MPL", "LC_")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    project = Project(place / "blank", environment).setting(
        HOME=place / "home",
        PYTHONPATH=package.parent,
        MACROFIN_OFFLINE=1,
        MACROFIN_MIRROR=place / "mirror",
        TZ="UTC",
        LC_ALL="C.UTF-8",
    )
    create_project(project.folder)
    project.write("config/config.yaml", "effort: test\n")
    return project


@dataclass(frozen=True)
class Build:
    project: Project
    run: Run


@pytest.fixture(scope="session")
def first_build(place: Path, blank: Project) -> Build:
    """The how-to's scenario under an awkward name, built and archived.

    Eight jobs start on an empty numba cache, in a path with a space and accents, as an ordinary
    user with a read-only installation.
    """
    project = blank.copy(place / "première étude")
    for folder in ("config/scenarios", "archive"):
        shutil.rmtree(project / folder)
    files, arguments = how_to("Another calibration or sample")
    for path, text in files.items():
        project.write(path.replace("my_sample", NAME), text.replace("More persistent habit", LABEL))
    user = _ordinary_user(project.folder, place / "home")
    arguments = [argument.replace("my_sample", NAME) for argument in arguments]
    return Build(project, project.run(*arguments, "all", "refresh_archive", **user))


@pytest.fixture
def built(first_build: Build, tmp_path: Path) -> Project:
    return first_build.project.copy(tmp_path / "project")


@pytest.fixture
def new(blank: Project, first_build: Build, tmp_path: Path) -> Project:
    """The shipped scenarios and archive, with no data. It waits for the first build's caches."""
    return blank.copy(tmp_path / "new").setting(MACROFIN_MIRROR="")


def _ordinary_user(*folders: Path) -> dict[str, int]:
    """If we are root, give the folders to a user with no rights, if that user can run Python."""
    user = {"user": NOBODY, "group": NOBODY}
    if os.geteuid() != 0:
        return {}
    try:
        subprocess.run([sys.executable, "-c", "import numpy"], check=True, **user)
    except (OSError, subprocess.CalledProcessError):
        return {}
    for folder in folders:
        for path in [folder, *folder.rglob("*")]:
            os.chown(path, NOBODY, NOBODY)
    return user
