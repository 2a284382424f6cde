"""What a job, and a compiled kernel, depend on."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from macrofin.pipeline.dependencies import PACKAGE, imported_files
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
        "def f():\n  try: pass\n  except OSError:\n    from macrofin.habit.solution import solve",
    ],
)
def test_every_way_to_import_is_followed(tmp_path: Path, source: str) -> None:
    (script := tmp_path / "script.py").write_text(source)
    assert PACKAGE / "habit/pricing/log_sums.py" in imported_files(script)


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
