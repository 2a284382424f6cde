"""The report, the PDF and the examples of a finished standard build: `bash .ci/run build pdf`."""

import contextlib
import os
import re
import shutil
import subprocess
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest

from macrofin.exhibits.pdf import compile_pdf
from macrofin.project import create_project
from tests.exhibits.browser import chromium, needs_chromium
from tests.workflow.harness import Project

BUILD = os.environ.get("MACROFIN_FINISHED_BUILD")
pytestmark = pytest.mark.skipif(not BUILD, reason="needs a finished build; see the file's top")


@pytest.fixture(autouse=True)
def _in_the_project(monkeypatch):
    monkeypatch.chdir(BUILD)


def text_of(pdf):
    return subprocess.check_output(["pdftotext", pdf, "-"], text=True)


@pytest.mark.parametrize("name", ["paper", "slides"])
def test_the_examples_compile_to_two_pages(name, tmp_path):
    compile_pdf(Path(f"examples/{name}.tex"), tmp_path / "done.pdf", tmp_path)
    text = text_of(tmp_path / "done.pdf")
    assert text.count("\f") == 2 and "??" not in text


def test_the_paper_on_an_own_model_compiles_with_every_number(tmp_path):
    """It is built in a project of its own, so that the finished build keeps its scenarios."""
    create_project(tmp_path / "project")
    project = Project(tmp_path / "project", dict(os.environ))
    shutil.copytree("examples", project / "examples")
    shutil.copy("examples/sticky_wages/habit_paper.yaml", project / "config/scenarios")
    project.run("habit_paper")
    with contextlib.chdir(project.folder):
        compile_pdf(Path("examples/sticky_wages/paper.tex"), tmp_path / "done.pdf", tmp_path)
    text = text_of(tmp_path / "done.pdf")
    assert "??" not in text and "Scenario" not in text
    assert all(words in text for words in ("Hawkish", "Nonlinear remainder", "Cost push"))


def test_no_type_in_the_pdf_is_below_eight_points_but_scripts():
    command = ["pdftohtml", "-xml", "-i", "-stdout", "-zoom", "3", "report/exhibits.pdf"]
    printed = subprocess.check_output(command, text=True)
    document = ElementTree.fromstring(re.sub("[\0-\10\13-\37]", "", printed))
    sizes = {font.get("id"): int(font.get("size")) / 3 for font in document.iter("fontspec")}
    small = {
        (page.get("number"), sizes[run.get("font")])
        for page in document.iter("page")
        for run in page.iter("text")
        if sizes[run.get("font")] < 8 and re.search(r"[a-z]{5}|\d\.\d\d", "".join(run.itertext()))
    }
    assert len(sizes) > 5 and not small


def test_the_pdf_has_no_internal_name_but_those_of_the_scenarios():
    scenarios = {path.stem for path in Path("config/scenarios").iterdir()}
    papers = text_of("report/exhibits.pdf").rpartition("Your own model")[0]  # which has its own
    assert set(re.findall(r"\w+_\w+", papers)) <= scenarios


def test_every_link_of_the_report_leads_somewhere():
    page = Path("report/index.html").read_text(encoding="utf-8")
    links = set(re.findall(r'(?:href|src)="([^"]*)"', page))
    anchors = {f"#{name}" for name in re.findall(r' id="([^"]*)"', page)}
    assert len(links) > 300
    assert [x for x in links - anchors if not Path("report", unquote(x)).is_file()] == []


@needs_chromium
@pytest.mark.parametrize("width", [360, 1280])
def test_the_report_fits_the_window_and_shows_its_pictures(width, tmp_path):
    script = """return {
        overflow: one("html").scrollWidth - one("html").clientWidth,
        broken: all("img").filter((image) => !image.naturalWidth).length,
        scrolling: shown("article .scroll").filter((box) => box.scrollWidth > box.clientWidth)
            .map((box) => box.closest("article").id),
        unsigned: shown(".scroll")
            .filter((box) => box.scrollWidth > box.clientWidth && box.tabIndex < 0).length,
        opening: one("h1").innerText,
    };"""
    with chromium(tmp_path) as page:
        page.open(Path("report/index.html"), width)
        seen = page.run(script)
    assert (seen["overflow"], seen["broken"], seen["unsigned"]) == (0, 0, 0)
    assert seen["opening"] == "Why does the Fed move markets so much?"
    assert width < 1000 or not seen["scrolling"]
