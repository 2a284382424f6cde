"""`make setup` picks a Python and installs wheels, or says in one line what to do.

The Pythons and installers are small scripts here. `.ci/run` runs the real ones.
"""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TOOLS = ["make", "sh", "cat", "cmp", "cp", "grep", "mkdir", "sed", "tail"]
PYTHON = """
case "$*" in
*sys.executable*) echo "$0" ;;
-c*) echo {version} ;;
"-m venv"*) [ -z "$VENV_SAYS" ] || {{ echo "$VENV_SAYS"; exit 1; }}
    mkdir -p .venv/bin && cp "$0" .venv/bin/python ;;
*) echo "{version} $*" >>calls
    case "$*" in *pip*) echo "$PIP_SAYS"; [ -z "$PIP_SAYS" ] ;; esac ;;
esac
"""
WHEELS = (
    "--only-binary :all: --requirement requirements.txt --editable . --no-binary connection-pool"
)

pytestmark = pytest.mark.skipif(not shutil.which("make") or os.name == "nt", reason="needs make")


class Machine:
    """A checkout, and a PATH with nothing but the basic tools and what a test adds."""

    def __init__(self, folder: Path) -> None:
        self.home = folder / "my home"
        self.checkout, self.bin = self.home / "my clone", self.home / "bin"
        shutil.copytree(ROOT / "tools", self.checkout / "tools")
        for name in ("Makefile", "pyproject.toml", "requirements.txt"):
            shutil.copy(ROOT / name, self.checkout)
        self.add("uname", "echo Linux")
        for tool in TOOLS:
            (self.bin / tool).symlink_to(shutil.which(tool))

    def add(self, name: str, code: str) -> None:
        program = self.bin / name
        program.parent.mkdir(parents=True, exist_ok=True)
        program.write_text(f"#!/bin/sh\n{code}\n")
        program.chmod(0o755)

    def add_pythons(self, versions: dict[str, str]) -> None:
        for name, version in versions.items():
            self.add(name, PYTHON.format(version=version))

    def make(self, *arguments: str, **variables: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [self.bin / "make", "setup", *arguments],
            cwd=self.checkout,
            env={"PATH": str(self.bin), "HOME": str(self.home), **variables},
            capture_output=True,
            text=True,
        )

    def refusal(self, *arguments: str, **variables: str) -> str:
        run = self.make(*arguments, **variables)
        message, makes_own = run.stderr.splitlines()
        assert run.returncode == 2 and "Error 2" in makes_own
        return message

    def calls(self) -> list[str]:
        return (self.checkout / "calls").read_text().splitlines()


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


@pytest.mark.parametrize(
    ("pythons", "arguments", "chosen"),
    [
        ({"python3": "3.11", "python3.13": "3.13"}, [], "3.11"),
        ({"python3": "3.9", "python3.11": "3.11", "python3.12": "3.12"}, [], "3.12"),
        ({"python3": "3.15", "python3.14": "3.14", "python3.11": "3.11"}, [], "3.11"),
        ({"python3": "3.13t", "../.pyenv/versions/3.12.4/bin/python": "3.12"}, [], "3.12"),
        ({"python3": "3.15"}, ["COMPILE=immutables"], "3.15"),
        ({"python3": "3.11", "../a b/py": "3.12"}, ["PYTHON=../a b/py"], "3.12"),
        ({"python3": "3.11", "py": "3.13"}, ["PYTHON=py -I"], "3.13"),
    ],
)
def test_it_picks_a_python_that_has_wheels(machine, pythons, arguments, chosen):
    machine.add_pythons(pythons)
    run = machine.make(*arguments)
    assert (run.returncode, run.stderr) == (0, "")
    assert f"Creating .venv with Python {chosen}\n" in run.stdout
    assert {call.split()[0] for call in machine.calls()} == {chosen}
    compiles = "COMPILE=immutables" in arguments
    assert ("Compiling from source: immutables" in run.stdout) == compiles
    assert ("--no-binary immutables" in "".join(machine.calls())) == compiles


@pytest.mark.parametrize(
    ("system", "pythons", "arguments", "found", "may_compile"),
    [
        ("Linux", {}, [], "found none", False),
        ("Darwin arm64", {"python3": "3.9"}, [], "found 3.9", False),
        ("Darwin arm64", {"python3": "3.15"}, [], "found 3.15", True),
        ("Darwin x86_64", {"python3": "3.15"}, [], "found 3.15", False),
        ("Linux", {"python3": "3.11"}, ["PYTHON=nothing"], "nothing is no working Python", False),
        ("Linux", {"python3": "3.11", "new": "3.14"}, ["PYTHON=new"], "new is 3.14", True),
    ],
)
def test_it_names_the_python_to_install(machine, system, pythons, arguments, found, may_compile):
    machine.add("uname", f"echo {system}")
    machine.add_pythons(pythons)
    message = machine.refusal(*arguments)
    assert message.startswith("macrofin needs Python 3.11 to 3.13")
    assert f"{found}. Install 3.13" in message
    assert ("add COMPILE=immutables" in message) == may_compile
    assert not (machine.checkout / ".venv").exists()


def test_windows_is_sent_to_wsl(machine):
    machine.add("uname", "echo MINGW64_NT-10.0")
    assert "wsl --install" in machine.refusal()


@pytest.mark.parametrize("uv_works", [True, False])
def test_uv_installs_and_pip_stands_in(machine, uv_works):
    machine.add_pythons({"python3": "3.12"})
    machine.add("uv", f'[ "$1" = pip ] && echo "uv $*" >>calls && exit {int(not uv_works)}')
    assert machine.make().returncode == 0
    *installs, bytecode = machine.calls()
    assert [call.split()[0] for call in installs] == (["uv"] if uv_works else ["uv", "3.12"])
    assert all(call.endswith(WHEELS) for call in installs)
    assert "compileall" in bytecode


def test_it_is_repeated_only_when_the_pins_change(machine):
    machine.add_pythons({"python3": "3.12"})
    machine.make()
    first = machine.calls()
    assert first[0].endswith("--constraint requirements.txt uv")
    assert (machine.make().stdout, machine.calls()) == ("", first)
    (machine.checkout / "requirements.txt").write_text("numpy==2.0.0\n")
    machine.refusal(PIP_SAYS="ERROR: No space left on device")
    assert machine.make().stdout == "Installing the versions in requirements.txt\n"


NO_MATCH = "ERROR: No matching distribution found for numba==0.68.1"


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        ({"PIP_SAYS": NO_MATCH}, "no wheel of numba==0.68.1 for Python 3.12 on this system. Run"),
        ({"PIP_SAYS": f"WARNING: Retrying (Retry(total=0\n{NO_MATCH}"}, "Cannot reach the package"),
        ({"PIP_SAYS": "ERROR: No space left on device"}, "No space left on device"),
        ({"VENV_SAYS": "because ensurepip is not\navailable"}, "Install python3.12-venv"),
    ],
)
def test_a_failure_names_its_cause_and_the_next_run_starts_afresh(machine, variables, cause):
    machine.add_pythons({"python3": "3.12"})
    assert cause in machine.refusal(**variables)
    assert machine.make("PINNED=no").stdout.startswith("Creating .venv")
    assert "--only-binary :all: --editable .[dev]" in machine.calls()[-2]
