"""The interpreter's path reaches the shell as one word."""

import subprocess
import sys

import pytest

from macrofin.pipeline.interpreter import quoted_interpreter


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
@pytest.mark.parametrize("folder", ["plain", "My Papers", "O'Neil & $HOME (old)", 'a"b\\c'])
def test_the_shell_runs_the_quoted_path(folder, tmp_path):
    program = tmp_path / folder / "python"
    program.parent.mkdir()
    program.write_text("#!/bin/sh\nexit 7\n")
    program.chmod(0o755)
    assert subprocess.run(quoted_interpreter(str(program)), shell=True, check=False).returncode == 7


@pytest.mark.parametrize(
    ("platform", "path"),
    [
        ("linux", "/home/ann/macrofin/.venv/bin/python3.11"),
        ("darwin", "/opt/homebrew/opt/python@3.13/bin/python3"),
        ("win32", r"C:\Users\José\macro-fin\.venv\Scripts\python.exe"),
    ],
)
def test_a_plain_path_stays_a_path(platform, path):
    assert quoted_interpreter(path, platform) == path


@pytest.mark.parametrize("folder", ["Program Files", "R&D", "old(1)", "O'Neil", "a,b", "a^b"])
def test_windows_gets_double_quotes(folder):
    path = rf"C:\{folder}\python.exe"
    assert quoted_interpreter(path, "win32") == f'"{path}"'
