"""What a job, and a compiled kernel, depend on."""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from macrofin.pipeline.dependencies import PACKAGE, imported_files, module_file
from macrofin.pipeline.job import failures

SCRIPTS = Path(__file__).parents[2] / "workflow/scripts"


@pytest.mark.parametrize(
    "script", ["cpv2020/search_shard", "pr2020/estimate_volatilities", "pr2020/trace_shocks"]
)
def test_a_model_job_runs_no_reader_and_no_exhibit(script: str) -> None:
    files = imported_files(SCRIPTS / f"{script}.py")
    folders = {file.parent.name for file in files}
    assert "habit" in folders
    assert "exhibits" not in folders
    assert PACKAGE / "data/readers.py" not in files


@pytest.mark.parametrize(
    "source",
    [
        "import macrofin.habit.pricing.log_sums",
        "from macrofin.habit.pricing import log_sums",
        "from macrofin import solve",
        "import os, macrofin.habit.pricing.log_sums as sums  # a comment",
        "from macrofin.habit.pricing import (  # a comment\n    claims,\n    log_sums as sums,\n)",
        "if True: from macrofin.habit.pricing.log_sums import *",
        "def f():\n  try: pass\n  except OSError:\n    from macrofin.habit.solution import solve",
    ],
)
def test_every_way_to_import_is_followed(tmp_path: Path, source: str) -> None:
    (script := tmp_path / "script.py").write_text(source)
    assert PACKAGE / "habit/pricing/log_sums.py" in imported_files(script)


def test_the_pattern_finds_the_imports_that_python_does() -> None:
    """Oracle: Python's own parser, on every module of the package."""
    for file in PACKAGE.rglob("*.py"):
        statements = [
            n for n in ast.walk(ast.parse(file.read_bytes())) if type(n) is ast.ImportFrom
        ]
        modules = {
            module_file(f"{node.module}.{alias.name}") or module_file(node.module)
            for node in statements
            for alias in node.names
        }
        assert modules - {None} <= set(imported_files(file))


def test_jobs_that_start_together_compile_a_kernel_once(tmp_path: Path) -> None:
    (tmp_path / "slow.py").write_text("from macrofin.jit import kernel\n@kernel\ndef f(): return 1")
    code = "from slow import f; f(); print(sum(f.stats.cache_misses.values()))"
    options = {"env": os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, "stdout": subprocess.PIPE}
    jobs = [subprocess.Popen([sys.executable, "-c", code], cwd=tmp_path, **options) for _ in "abc"]
    assert sorted(int(job.communicate()[0]) for job in jobs) == [0, 0, 1]


def test_a_cached_kernel_follows_a_constant_from_another_module(tmp_path: Path) -> None:
    (package := tmp_path / "macrofin").mkdir()
    shutil.copy(PACKAGE / "jit.py", package)
    (package / "__init__.py").touch()
    (package / "outer.py").write_text(
        "from macrofin.constant import X\nfrom macrofin.jit import kernel\n"
        "@kernel\ndef f():\n    return X\n"
    )

    def answer(value: int, cache: Path) -> str:
        (package / "constant.py").write_text(f"X = {value}")
        code = "from macrofin.outer import f; print(f(), sum(f.stats.cache_hits.values()))"
        environment = os.environ | {"NUMBA_CACHE_DIR": str(cache), "PYTHONPATH": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-Bc", code], env=environment, text=True)

    assert [answer(x, tmp_path / "cache") for x in (1, 1, 2)] == ["1 0\n", "1 1\n", "2 0\n"]
    assert answer(3, package / "outer.py/cannot be made") == "3 0\n"


def test_a_bug_does_not_pass_for_a_users_mistake(tmp_path: Path) -> None:
    (tmp_path / "bug.log").write_text("Traceback (most recent call last):\nKeyError: 'x'\n")
    assert failures(tmp_path, since=0) == ""
