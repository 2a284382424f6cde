"""Settings files that would run away are refused, under a cap on memory and processor time."""

import resource
import subprocess
import sys

import pytest

from macrofin.validation import read_yaml

LEVELS = "".join(f"k{n}: &k{n} [{', '.join([f'*k{n - 1}'] * 10)}]\n" for n in range(1, 12))
MERGES = "".join(f"k{n}: &k{n} {{<<: [*k{n - 1}, *k{n - 1}]}}\n" for n in range(1, 60))


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))


@pytest.mark.parametrize(
    "text", [f"k0: &k0 x\n{LEVELS}", f"k0: &k0 {{a: 1}}\n{MERGES}", "a: &a [*a]"]
)
def test_aliases_that_expand_without_limit(tmp_path, text):
    (file := tmp_path / "calibration.yaml").write_text(f"base: pr2020\n{text}")
    code = "import sys, macrofin.cli; sys.exit(macrofin.cli.main())"
    command = [sys.executable, "-c", code, "price", file]
    run = subprocess.run(command, preexec_fn=cap, capture_output=True, text=True)
    assert run.returncode == 2 and "limit of 1,000,000 values" in run.stderr


def test_an_ordinary_alias_is_read(tmp_path):
    (file := tmp_path / "scenario.yaml").write_text("a: &s {start: 2001Q2}\nb: {<<: *s, end: x}")
    assert read_yaml(file) == {"a": {"start": "2001Q2"}, "b": {"start": "2001Q2", "end": "x"}}
