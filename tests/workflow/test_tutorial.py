"""Follow the tutorials as they are printed, with no data."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from macrofin.pipeline.results import Result
from tests.workflow.harness import REPOSITORY


def follow(new, name):
    """Write each file of a page, and run each of its commands."""
    new = new.setting(PATH=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    page = (REPOSITORY / f"docs/{name}.md").read_text(encoding="utf-8")
    for language, text in re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL):
        if language == "sh":
            run = subprocess.run(
                text, shell=True, cwd=new.folder, env=new.environment, capture_output=True
            )
            assert run.returncode == 0, (run.stdout + run.stderr)[-3000:]
        else:
            new.write(text.split()[1], text)


@pytest.mark.skipif(not shutil.which("latexmk"), reason="needs latexmk")
def test_the_tutorial_ends_in_a_paper_with_the_new_number(new):
    follow(new, "tutorial")
    assert "undefined" not in (new / "paper.log").read_text(errors="replace")
    table = Result.load(new / "data_processed/hawkish/exhibits/table_2.json").values
    premium = table["numbers"]["equity/premium/model"]["value"]
    if shutil.which("pdftotext"):
        text = subprocess.check_output(["pdftotext", new / "paper.pdf", "-"], text=True)
        assert f"premium is {premium:.2f}% a year (Table 1)" in " ".join(text.split())


@pytest.mark.skipif(not shutil.which("latexmk"), reason="needs latexmk")
def test_the_second_tutorial_ends_in_a_paper_with_the_estimate(new):
    follow(new, "tutorial-estimate")
    assert "undefined" not in (new / "nk_paper.log").read_text(errors="replace")
    estimates = Result.load(new / "data_processed/nk/baseline/estimation.json").values["estimates"]
    if shutil.which("pdftotext"):
        text = subprocess.check_output(["pdftotext", new / "nk_paper.pdf", "-"], text=True)
        assert f"share is {estimates['preferences.delta']:.3f} (Table 1)" in " ".join(text.split())
