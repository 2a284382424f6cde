"""What a job, and a compiled kernel, depend on."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from macrofin.imports import PACKAGE, imported_files, module_file

SCRIPTS = Path(__file__).parents[1] / "workflow/scripts"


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


def test_relative_imports_are_followed(tmp_path: Path) -> None:
    sources = {
        "a/__init__.py": "",
        "a/b/start.py": "from . import sibling\nfrom ..parent import X\nfrom .. import Y",
        "a/b/sibling.py": "from .deep.leaf import *",
        "a/b/deep/leaf.py": "'from . import unused'",
        "a/b/deep/unused.py": "",
        "a/parent.py": "import numpy",
    }
    for name, source in sources.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(source)
    expected = {tmp_path / name for name in sources if "unused" not in name}
    assert imported_files(tmp_path / "a/b/start.py") == expected


def test_every_module_that_python_loads_is_found() -> None:
    """Oracle: sys.modules after the import. Packages' own files hold only docstrings."""
    code = "import sys, macrofin.papers.pr2020.smm; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    files = {file for file in map(module_file, loaded) if file and file.name != "__init__.py"}
    assert len(files) > 20
    assert files <= imported_files(PACKAGE / "papers/pr2020/smm.py")


@pytest.mark.parametrize("module", ["macrofin.callee", ".callee"])
def test_a_cached_kernel_follows_an_edit_in_another_module(tmp_path: Path, module: str) -> None:
    (package := tmp_path / "macrofin").mkdir()
    for name in ("jit.py", "imports.py"):
        shutil.copy(PACKAGE / name, package)
    (package / "__init__.py").touch()
    head = "from macrofin.jit import kernel\n"
    (package / "outer.py").write_text(f"{head}from {module} import g\n@kernel\ndef f(): return g()")

    def answer(value: int, cache: Path) -> str:
        (package / "callee.py").write_text(f"{head}@kernel\ndef g(): return {value}")
        code = "from macrofin.outer import f; print(f(), sum(f.stats.cache_hits.values()))"
        environment = os.environ | {"NUMBA_CACHE_DIR": str(cache), "PYTHONPATH": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-Bc", code], env=environment, text=True)

    assert [answer(x, tmp_path / "cache") for x in (1, 1, 2)] == ["1 0\n", "1 1\n", "2 0\n"]
    assert answer(3, package / "outer.py/cannot be made") == "3 0\n"
