"""The files that describe the environment agree, and an installation gives a working project."""

import json
import subprocess
import sys
import tarfile
import tomllib
import zipfile
from pathlib import Path

import pytest
import yaml
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from macrofin.cli import main
from macrofin.project import PARTS

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
COPIED = (*PARTS, "requirements.txt")
EXTRAS = {"requirements.txt": "dev", "requirements-cluster.txt": "cluster"}
TARGETS = [
    pytest.param(
        {
            "python_version": python,
            "python_full_version": f"{python}.0",
            "sys_platform": system,
            "platform_machine": machine,
        },
        id=f"{python}-{system}-{machine}",
    )
    for python in ("3.11", "3.12", "3.13", "3.14", "3.15")
    for system, machine in (("linux", "x86_64"), ("darwin", "arm64"), ("darwin", "x86_64"))
]


def pins(file: str, target: dict[str, str]) -> dict[str, str]:
    """The version of each package that a pinned file installs on this system and Python."""
    versions = {}
    for line in (ROOT / file).read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            pin = Requirement(line)  # refuses paths and options, such as an index
            (exact,) = pin.specifier
            assert exact.operator == "==", line
            if pin.marker is None or pin.marker.evaluate(target):
                versions[canonicalize_name(pin.name)] = exact.version
    return versions


def contents(folder: Path, *parts: str) -> dict[str, bytes]:
    paths = [path for part in parts for path in (folder / part, *(folder / part).rglob("*"))]
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in paths
        if path.is_file() and "__pycache__" not in path.parts
    }


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("file", EXTRAS)
def test_pins_meet_pyproject(file: str, target: dict[str, str]) -> None:
    versions = pins(file, target)
    wanted = PROJECT["dependencies"] + PROJECT["optional-dependencies"][EXTRAS[file]]
    for requirement in map(Requirement, wanted):
        if requirement.marker and not requirement.marker.evaluate(target):
            continue
        version = versions.get(canonicalize_name(requirement.name))
        assert version and version in requirement.specifier, f"{requirement}: run `make pins`."


@pytest.mark.parametrize("target", TARGETS)
def test_cluster_pins_change_no_other_version(target: dict[str, str]) -> None:
    usual, cluster = (pins(file, target) for file in EXTRAS)
    assert usual | cluster == cluster | usual


@pytest.mark.parametrize(
    ("name", "version"), [("numba", "1.0"), ("snakemake", "10.0"), ("urllib3", "2.1.0")]
)
def test_versions_that_may_break_us_are_ruled_out(name: str, version: str) -> None:
    declared = [r for r in map(Requirement, PROJECT["dependencies"]) if not r.marker]
    (requirement,) = (r for r in declared if r.name == name)
    assert version not in requirement.specifier


def test_conda_installs_the_same_pins() -> None:
    environment = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))
    python, *others = environment["dependencies"]
    assert set(SpecifierSet(PROJECT["requires-python"])) <= set(Requirement(python).specifier)
    assert others == ["pip", {"pip": ["--requirement requirements.txt", "--editable ."]}]


def test_citation_describes_this_version() -> None:
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    assert (citation["version"], citation["license"]) == (PROJECT["version"], PROJECT["license"])


def test_init_copies_the_project(tmp_path: Path) -> None:
    folder = tmp_path / "new folder" / "my paper"
    assert main(["init", str(folder)]) == 0
    written = contents(folder, ".")
    record = json.loads(written.pop("macrofin.json"))
    assert (record["format"], record["release"]) == (1, PROJECT["version"])
    assert record["files"].keys() == written.keys()
    del written["README.md"], written[".gitignore"]
    assert written == contents(ROOT, *COPIED)


@pytest.mark.parametrize("taken", ["Snakefile", "config/config.yaml", "data_raw/README.md"])
def test_init_refuses_to_overwrite(
    taken: str, tmp_path: Path, capsys: pytest.CaptureFixture[str]
) -> None:
    (tmp_path / taken).parent.mkdir(exist_ok=True)
    (tmp_path / taken).write_bytes(b"mine")
    assert main(["init", str(tmp_path)]) == 2
    assert "already has" in capsys.readouterr().err
    assert contents(tmp_path, ".") == {taken: b"mine"}


def test_init_refuses_a_file(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    (tmp_path / "file").touch()
    assert main(["init", str(tmp_path / "file")]) == 2
    assert "Cannot write to" in capsys.readouterr().err


def test_wheel_made_from_the_sdist_carries_the_project(tmp_path: Path) -> None:
    checkout = tmp_path / "checkout"
    left_out = ["workflow/scripts/__pycache__/check.pyc", "data_raw/GDP.csv", "figures/a/b.pdf"]
    files = contents(ROOT, "src", "pyproject.toml", "README.md", ".gitignore", *COPIED)
    for name, content in (files | dict.fromkeys(left_out, b"")).items():
        (checkout / name).parent.mkdir(parents=True, exist_ok=True)
        (checkout / name).write_bytes(content)

    (sdist,) = SdistBuilder(str(checkout)).build(directory=str(tmp_path))
    with tarfile.open(sdist) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # Python 3.11.2 has none
        archive.extractall(tmp_path / "sdist")
    (unpacked,) = (tmp_path / "sdist").iterdir()
    assert not any((unpacked / name).exists() for name in left_out)

    for source in (checkout, unpacked):
        (wheel,) = WheelBuilder(str(source)).build(directory=str(tmp_path), versions=["standard"])
        with zipfile.ZipFile(wheel) as archive:
            assert "macrofin/project/release_0.1.0.json" in archive.namelist()
            carried = {
                name.removeprefix("macrofin/_project/"): archive.read(name)
                for name in archive.namelist()
                if name.startswith("macrofin/_project/")
            }
        assert carried == contents(ROOT, *COPIED)

    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "installed")
    program = "from macrofin.cli import main; main(['init', '../from wheel'])"
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path / "installed", check=True)
    assert main(["init", str(tmp_path / "from checkout")]) == 0
    assert contents(tmp_path / "from wheel", ".") == contents(tmp_path / "from checkout", ".")


def test_help_loads_no_numerical_library() -> None:
    program = "from macrofin.cli import main; main(['--help'])"
    command = [sys.executable, "-X", "importtime", "-c", program]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "usage: macrofin" in run.stdout
    assert "macrofin.cli" in loaded
    assert not loaded & {"numba", "numpy", "pandas", "scipy", "snakemake"}
