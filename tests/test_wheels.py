"""Every pin has a wheel for each supported system and Python, so that `make` compiles nothing."""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging import tags
from packaging.markers import Marker
from packaging.utils import parse_wheel_filename

ROOT = Path(__file__).parents[1]
SETUP = dict(re.findall(r'^(\w+)="(.*)"$', (ROOT / "tools/setup.sh").read_text(), re.MULTILINE))
WITH_WHEELS, IF_COMPILED = SETUP["VERSIONS"].split(), SETUP["VERSIONS_IF_COMPILED"].split()
# The oldest systems that docs/install.md promises.
GLIBC, MACOS = 28, (12, 0)
SYSTEMS = [("linux", "x86_64"), ("linux", "aarch64"), ("darwin", "arm64"), ("darwin", "x86_64")]
TARGETS = [
    (*system, python)
    for system in SYSTEMS
    for python in WITH_WHEELS + ([] if system == ("darwin", "x86_64") else IF_COMPILED)
]


@pytest.fixture(scope="module")
def packages():
    """Each pin with the files that the package index has for it."""
    command = "uv pip compile requirements.txt requirements-cluster.txt --quiet --no-deps"
    options = "--universal --python-version 3.11 --format pylock.toml --no-python-downloads"
    run = subprocess.run(
        [sys.executable, "-m", *command.split(), *options.split(), "--python", sys.executable],
        cwd=ROOT,
        env=os.environ | {"UV_HTTP_RETRIES": "0"},
        capture_output=True,
        text=True,
    )
    if run.returncode and re.search("Failed to fetch|network was disabled", run.stderr):
        pytest.skip("the package index cannot be reached")
    assert run.returncode == 0, run.stderr
    return tomllib.loads(run.stdout)["packages"]


def accepted_tags(system, machine, python):
    if system == "darwin":
        platforms = list(tags.mac_platforms(MACOS, machine))
    else:
        names = ["1", "2010", "2014", *(f"_2_{minor}" for minor in range(5, GLIBC + 1))]
        platforms = [f"manylinux{name}_{machine}" for name in names]
    version, abi = tuple(map(int, python.split("."))), "cp" + python.replace(".", "")
    return {
        *tags.cpython_tags(version, [abi], platforms),
        *tags.compatible_tags(version, abi, platforms),
    }


@pytest.mark.parametrize(("system", "machine", "python"), TARGETS)
def test_the_pins_have_wheels(packages, system, machine, python):
    environment = {
        "sys_platform": system,
        "platform_machine": machine,
        "python_version": python,
        "python_full_version": f"{python}.0",
    }
    accepted = accepted_tags(system, machine, python)
    without_wheel = {
        package["name"]
        for package in packages
        if "marker" not in package or Marker(package["marker"]).evaluate(environment)
        if not any(
            accepted & parse_wheel_filename(wheel.get("name") or Path(wheel["url"]).name)[-1]
            for wheel in package.get("wheels", [])
        )
    }
    allowed = SETUP["PURE_SOURCES"].split() + (["immutables"] if python in IF_COMPILED else [])
    # Not equality: a wheel that is published later must not fail the test.
    assert without_wheel <= set(allowed)
    assert {"numba", "snakemake"} <= {package["name"] for package in packages}
