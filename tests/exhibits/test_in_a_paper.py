"""Floats, labels and macros, compiled as a user's paper would."""

import re
import shutil
import subprocess
from pathlib import Path
from urllib.parse import unquote

import numpy as np
import pytest

from macrofin.exhibits.figure import Chart, panels
from macrofin.exhibits.floats import safe_name
from macrofin.exhibits.macros import to_macros
from macrofin.exhibits.status import ARCHIVED, Status
from macrofin.exhibits.table import Table

NAME = "a&b 50%_#1~^^41é"
HEADLINES = {"PrEquityPremium": ("table_2", "premium/model"), "PrData": ("table_2", "premium/data")}
needs_latex = pytest.mark.skipif(
    not (shutil.which("latexmk") and shutil.which("pdftotext")), reason="needs latexmk, pdftotext"
)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def table(premium):
    found = Table("Prices", {"model": "Model", "data": "Data"}, "A note on σ_ST.")
    found.add("premium", "Premium", premium, 7.69)
    return found


def macros(scenario, premium):
    return to_macros(scenario, HEADLINES, {"table_2": table(premium).record()})


def compiled(preamble, body):
    """Return the text of the PDF, and LaTeX's errors."""
    packages = r"\documentclass{article}\usepackage{booktabs,graphicx}"
    source = f"{packages}\n{preamble}\\begin{{document}}\n{body}\n\\end{{document}}\n"
    Path("paper.tex").write_text(source, encoding="utf-8")
    command = ["latexmk", "-pdf", "-f", "-interaction=batchmode", "paper"]
    subprocess.run(command, capture_output=True)
    errors = re.findall(r"^! (.*)", Path("paper.log").read_text(errors="replace"), re.MULTILINE)
    text = subprocess.check_output(["pdftotext", "paper.pdf", "-"], text=True)
    return " ".join(text.split()), errors


def test_a_safe_name_can_be_read_back_so_no_two_collide():
    rng = np.random.default_rng(0)
    for _ in range(300):
        name = "".join(rng.choice(list("ab_-.+2B0 %#&é中~"), rng.integers(1, 8)))
        assert re.fullmatch(r"[\w.+-]+", safe_name(name), re.ASCII)
        assert unquote(safe_name(name).replace("+", "%")) == name
    assert safe_name("pr2020_converged") == "pr2020_converged"
    assert safe_name("R&D 50%") == "R+26D+2050+25"  # as in docs/your-paper.md


@needs_latex
def test_floats_have_labels_and_a_bare_tabular_takes_ones_own_caption():
    figure, grid = panels()
    grid[0, 0].plot([0, 1])
    chart = Chart("Responses", "The figure's note.", figure, Status("Scenario x.", (ARCHIVED,)))
    Path("figures", NAME).mkdir(parents=True)
    chart.save(f"figures/{NAME}/figure_5.pdf", "picture.png")
    Path("float.tex").write_text(chart.to_latex(NAME, "figure_5"), encoding="utf-8")
    safe = safe_name(NAME)
    body = rf"""\section{{A}}\section{{B}}\section{{C}}
        See \ref{{own}}, \ref{{tab:{safe}:table_2}} and \ref{{fig:{safe}:figure_5}}.
        \begin{{table}}\caption{{Mine}}\label{{own}}{table(1.0).to_tabular()}\end{{table}}
        {table(2.0).to_latex(NAME, "table_2")}\input{{float}}"""
    text, errors = compiled("", body)
    assert not errors and "See 1, 2 and 1." in text and "Figure 1: Responses" in text
    picture = subprocess.check_output(["pdftotext", f"figures/{NAME}/figure_5.pdf", "-"], text=True)
    assert ARCHIVED in picture and "note" not in picture and "Scenario" not in picture


@needs_latex
def test_the_macros_of_several_scenarios_load_together():
    files = macros("a_b", 6.84) + macros("a b", 6.27) + macros(NAME, 5.0) + macros("a_b", 6.84)
    calls = "".join(
        rf"[\macrofin{{{safe_name(x)}}}{{EquityPremium}}]" for x in ("a_b", "a b", NAME)
    )
    text, errors = compiled(files, rf"{calls}[\PrData]")
    assert not errors and "[6.84][6.27][5.00][7.69]" in text


@needs_latex
def test_a_short_name_works_alone_and_is_never_another_scenarios_number():
    text, errors = compiled(macros("one", 6.84), r"[\PrEquityPremium]")
    assert not errors and "[6.84]" in text
    both = macros("one", 6.84) + macros("two", 6.27)
    text, errors = compiled(both, r"[\PrEquityPremium][\macrofin{three}{EquityPremium}]")
    assert "[??][??]" in text
    assert "PrEquityPremium is defined twice" in errors[0] and "No macros.tex" in errors[1]
