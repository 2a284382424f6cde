"""One build, made under the hardest conditions, of which the tests take copies."""

import compileall
import fcntl
import os
import pickle
import py_compile
import shutil
import subprocess
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import platformdirs
import pytest

import macrofin
import snakemake_logger_plugin_macrofin
from macrofin.project import create_project
from tests.data.synthetic import write_mirror
from tests.workflow.harness import LABEL, NAME, Build, Project, how_to

NOBODY = 65534
CHECKED_HASH = py_compile.PycInvalidationMode.CHECKED_HASH


def once(place: Path, make: Callable[..., Any], *arguments: Any) -> Any:
    """Call `make` in the first worker that asks. The others wait, and read what it returned."""
    result = place / f"{make.__name__}.pickle"
    with (place / f"{make.__name__}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not result.exists():
            result.write_bytes(pickle.dumps(make(place, *arguments)))
    return pickle.loads(result.read_bytes())


@pytest.fixture(scope="session")
def blank(place: Path) -> Project:
    return once(place, make_blank)


@pytest.fixture(scope="session")
def first_build(place: Path, blank: Project) -> Build:
    return once(place, make_first_build, blank)


def make_blank(place: Path) -> Project:
    """A new project at effort=test, with a made-up mirror and a read-only copy of the package."""
    package = place / "installed/macrofin"
    for module in (macrofin, snakemake_logger_plugin_macrofin):
        shutil.copytree(Path(module.__file__).parent, package.with_name(module.__name__))
    # By checksum, so that the bytecode also serves a copy with other dates.
    compileall.compile_dir(package, quiet=1, force=True, invalidation_mode=CHECKED_HASH)
    for path in [*package.rglob("*"), package]:
        path.chmod(0o555)
    write_mirror(place / "mirror")
    (place / "home").mkdir()
    ours = ("MACROFIN_", "XDG_", "NUMBA_", "SNAKEMAKE_", "MPL", "LC_")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    # One job at a time, since the other workers have the other processors.
    project = Project(place / "blank", environment, processors=1).setting(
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


def make_first_build(place: Path, blank: Project) -> Build:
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
    strict = replace(project, processors=8)
    return Build(project, strict.run(*arguments, "all", "refresh_archive", **user))


@pytest.fixture
def built(first_build: Build, tmp_path: Path) -> Project:
    return first_build.project.copy(tmp_path / "project")


@pytest.fixture
def new(blank: Project, tmp_path: Path) -> Project:
    """The shipped scenarios and archive, with no data. It shares other tests' kernels."""
    cache = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("macrofin")
    package = Path(macrofin.__file__).parents[1]
    project = blank.copy(tmp_path / "new")
    return project.setting(MACROFIN_MIRROR="", PYTHONPATH=package, NUMBA_CACHE_DIR=cache)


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
