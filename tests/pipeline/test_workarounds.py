"""The workarounds for bugs in Snakemake."""

import subprocess
import sys
from types import SimpleNamespace

import pytest

from macrofin.pipeline.workarounds import shell_quoted, stop_timer_leak


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
@pytest.mark.parametrize("folder", ["plain", "My Papers", "O'Neil & $HOME (old)", 'a"b\\c'])
def test_the_shell_runs_the_quoted_path(folder, tmp_path):
    program = tmp_path / folder / "python"
    program.parent.mkdir()
    program.write_text("#!/bin/sh\nexit 7\n")
    program.chmod(0o755)
    assert subprocess.run(shell_quoted(str(program)), shell=True, check=False).returncode == 7


@pytest.mark.parametrize(
    ("platform", "path"),
    [
        ("linux", "/home/ann/macrofin/.venv/bin/python3.11"),
        ("darwin", "/opt/homebrew/opt/python@3.13/bin/python3"),
        ("win32", r"C:\Users\José\macro-fin\.venv\Scripts\python.exe"),
    ],
)
def test_a_plain_path_stays_a_path(platform, path):
    assert shell_quoted(path, platform) == path


@pytest.mark.parametrize("folder", ["Program Files", "R&D", "old(1)", "O'Neil", "a,b", "a^b"])
def test_windows_gets_double_quotes(folder):
    path = rf"C:\{folder}\python.exe"
    assert shell_quoted(path, "win32") == f'"{path}"'


@pytest.mark.parametrize(("is_local", "limiter"), [(True, None), (False, "limiter")])
def test_only_a_cluster_keeps_the_limit_on_submissions(is_local, limiter):
    scheduler = SimpleNamespace(job_rate_limiter="limiter")
    stop_timer_leak(SimpleNamespace(local_exec=is_local, scheduler=scheduler))
    assert scheduler.job_rate_limiter == limiter


def test_a_snakemake_without_these_attributes_is_left_alone():
    stop_timer_leak(workflow := SimpleNamespace(local_exec=True))
    assert vars(workflow) == {"local_exec": True}
