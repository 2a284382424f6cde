"""The report's order, numbers and findings, and its controls in a real browser."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from macrofin.exhibits import scorecard
from macrofin.exhibits.document import to_latex
from macrofin.exhibits.published import Published
from macrofin.exhibits.records import FigureRecord, RecordedNumber, Series, TableRecord
from macrofin.exhibits.report import Answer, Chapter, Report
from macrofin.exhibits.sections import Section, fill_in, numbered
from macrofin.exhibits.table import Table
from macrofin.papers.registry import PAPERS
from macrofin.pipeline.scenario import load_scenarios
from tests.exhibits.browser import evaluate, needs_chromium

REPOSITORY = Path(__file__).parents[2]
PRINTED = Published(
    scenario="paper",
    exhibit="table_2",
    key="premium/model",
    quantity="Premium <b>",
    printed="6.82",
    kind="model",
)


def section(scenario, premium):
    table = Table("Prices", {"model": "Model"} | {f"c{n}": f"Column {n}" for n in range(12)}, "")
    table.add("premium", "Premium", premium, *range(12))
    return Section(scenario, scenario, {"table_2": table.record()})


@pytest.fixture
def report():
    own, other = section("paper", 6.84), section("a&b #1", -6.27)
    ours = own.exhibits["table_2"].numbers["premium/model"]
    lines = [
        scorecard.score("paper", number, ours)
        for number in (PRINTED, replace(PRINTED, printed="6.84", quantity="Volatility"))
    ]
    chapter = Chapter(
        key="paper", title="A and B", short_title="A", sections=[own, other], published=[PRINTED]
    )
    return Report(
        answer=Answer(question="Why?", sentences=["Because."], section=own, figure="figure_5"),
        lines=lines,
        comparison=Chapter(key="comparison", title="Side", short_title="Side", sections=[own]),
        papers=[chapter],
    )


def test_the_answer_comes_first_and_text_stays_text(report):
    page = report.to_html()
    order = ("Because.", 'id="scorecard"', 'id="comparison"', 'id="paper"', 'id="provenance"')
    assert sorted(order, key=page.index) == list(order)
    assert "<b>" not in page and "a&b" not in page and "http" not in page
    assert '"../tables/a%26b%20%231/table_2.body.tex" download' in page


def test_every_exhibit_has_a_number():
    names = ["table_1", "table_sweep", "figure_a1", "figure_by_10y", "table_more"]
    captions = ["Table 1", "Table E1", "Figure A1", "Figure E1", "Table E2"]
    assert list(numbered(names).values()) == captions
    sections = [Section("s", "S", dict.fromkeys(names))]
    source = to_latex(Report(papers=[Chapter(key="", title="", short_title="", sections=sections)]))
    assert sorted(captions, key=lambda caption: source.index(f"{{{caption}}}")) == captions


def test_findings_take_their_numbers_from_the_results():
    sentences = ["A 10-year {table_2[premium/model]:.1f}%.", "Not made: {table_3[any]}."]
    assert fill_in(sentences, section("s", -6.27).exhibits) == ["A 10-year −6.3%."]


@pytest.mark.parametrize("paper", PAPERS)
def test_each_paper_has_findings_and_all_their_numbers_exist(paper):
    def record(name, numbers):
        if name.startswith("figure"):
            lines = {key: Series(panel=1, kind="curve", x=[], y=y) for key, y in numbers.items()}
            return FigureRecord(title="", note="", plotted=lines)
        errors = {"standard_error": 0, "sampling_error": 0, "rounding_error": 0}
        cells = {
            key: RecordedNumber(label="", value=value, digits=2, given=False, **errors)
            for key, value in numbers.items()
        }
        return TableRecord(title="", note="", html="", numbers=cells)

    name = {"own_model": "sticky_wages"}.get(paper, paper)
    reference = json.loads((REPOSITORY / f"archive/{name}/reference.json").read_bytes())
    records = {name: record(name, numbers) for name, numbers in reference["values"].items()}
    scenario = load_scenarios(REPOSITORY / "config/scenarios", PAPERS)[name]
    sentences = [*scenario.findings(), *(scenario.opening() or {}).get("sentences", ())]
    assert 2 <= len(scenario.findings()) <= 3
    assert len(fill_in(sentences, records)) == len(sentences)


@needs_chromium
def test_the_controls_work_from_a_file_on_a_phone(report, tmp_path):
    (tmp_path / "index.html").write_text(report.to_html(), encoding="utf-8")
    script = """
        const cell = () => shown("#paper tbody td")[0].innerText, seen = {first: cell()};
        set(one("#paper .show-published"), {checked: true});
        seen.published = cell();
        set(one("#paper .scenario"), {selectedIndex: 1});
        seen.switched = cell();
        const rows = () => shown("#numbers > tbody > tr").map((row) => row.cells[1].innerText);
        seen.rows = rows();
        set(one("[data-column=status]"), {value: "differs"});
        seen.differing = rows();
        set(one("[data-column=status]"), {value: ""});
        set(one("#filters input"), {value: "volat TABLE"});
        seen.searched = rows();
        page.scrollTo(0, 1e6);
        seen.navigation = [page.scrollY > 0, one("nav").getBoundingClientRect().top];
        seen.overflow = one("html").scrollWidth - one("html").clientWidth;
        return seen;"""
    assert evaluate(tmp_path / "index.html", 360, script, tmp_path) == {
        "first": "6.84",
        "published": "6.846.82",
        "switched": "−6.276.82",
        "rows": ["6.82", "6.84"],
        "differing": ["6.82"],
        "searched": ["6.84"],
        "navigation": [True, 0],
        "overflow": 0,
    }
