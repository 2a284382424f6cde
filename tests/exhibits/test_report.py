"""The report's order, numbers and findings, and its controls in a real browser."""

import json
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

import pytest

from macrofin.exhibits import scorecard
from macrofin.exhibits.document import to_latex
from macrofin.exhibits.files import exhibit_files
from macrofin.exhibits.published import Cause, Coverage, Published
from macrofin.exhibits.records import FigureRecord, RecordedNumber, Series, TableRecord
from macrofin.exhibits.report import SCORECARD_FILES, TITLE, Answer, Report
from macrofin.exhibits.sections import Chapter, Section, fill_in, numbered
from macrofin.exhibits.table import Number, Table
from macrofin.papers.registry import PAPERS
from macrofin.papers.report import assemble
from macrofin.pipeline.scenario import load_scenarios
from tests.exhibits import browser
from tests.exhibits.browser import needs_chromium, needs_firefox, wait_for

REPOSITORY = Path(__file__).parents[2]
OTHER = "a&b #1"
PRINTED = Published(
    scenario="paper",
    exhibit="table_2",
    key="equity/premium/model",
    quantity="Not the table's words",
    printed="-4.11",
    kind="model",
    cause=Cause("Licensed <b>data; see table_means.", 6.84),
)
PUBLISHED = [
    PRINTED,
    replace(PRINTED, key="equity/premium/c0", printed="0.0", by_construction=True),
    *(replace(PRINTED, exhibit="table_means", key=f"r{n}/c", printed=f"{n}") for n in range(40)),
]
CELL, ROW = (f'[id="{kind}-paper-table_2-{PRINTED.key}"]' for kind in ("cell", "score"))


def section(scenario, premium, label="", **options):
    columns = {"model": "Model: Mean"} | {f"c{n}": f"Data: Column {n}" for n in range(12)}
    prices, means = Table("Prices", columns, ""), Table("Means", {"c": "Mean"}, "")
    prices.section("equity", "Stocks")
    prices.add("premium", "Premium at σ_ST", Number(premium, p_value=0), 7.34e-30, *range(11))
    for n in range(40):
        means.add(f"r{n}", f"Mean {n}", n)
    tables = {"table_1": means, "table_2": prices, "table_means": means}
    records = {name: table.record() for name, table in tables.items()}
    return Section(scenario, f"A and B: {label}" if label else "A and B", records, **options)


@pytest.fixture(scope="module")
def report():
    own = section("paper", 6.84)
    others = section(OTHER, -6.27, "Other"), section("euro", 1.0, "Euro", has_own_data=True)
    chapter = Chapter(
        key="paper",
        title="A and B",
        short_title="A",
        sections=[own, *others],
        published=PUBLISHED,
        coverage=Coverage(source="the appendix.", unscored={"table_1": "we have not seen it."}),
    )
    return Report(
        answer=Answer(question="Why?", sentences=["Because."], section=own, figure="figure_5"),
        lines=scorecard.score_paper("paper", PUBLISHED, {"paper": own.exhibits}),
        comparison=Chapter(key="comparison", title="Side", short_title="Side", sections=[own]),
        papers=[chapter],
    )


@pytest.fixture(scope="module")
def index(report, tmp_path_factory):
    """The report as a file. Each file that it links to holds its own path in the project."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("project"))
        sections = report.papers[0].sections
        paths = [
            x for s in sections for name in s.exhibits for x in exhibit_files(s.scenario, name)
        ]
        for path in map(Path, [*paths, *SCORECARD_FILES]):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(str(path), encoding="utf-8")
        report.copy_files(Path("report/files"))
        Path("report/index.html").write_text(report.to_html(), encoding="utf-8")
        return Path("report/index.html").resolve()


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    with browser.chromium(tmp_path_factory.mktemp("browser")) as running:
        yield running


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    with browser.firefox(tmp_path_factory.mktemp("browser")) as running:
        yield running


@pytest.fixture(
    params=[
        pytest.param("chromium", marks=needs_chromium),
        pytest.param("firefox", marks=needs_firefox),
    ]
)
def page(request, index):
    running = request.getfixturevalue(request.param)
    running.open(index)
    return running


def test_the_answer_comes_first_and_text_stays_text(report):
    page = report.to_html()
    order = ("Because.", 'id="scorecard"', 'id="comparison"', 'id="paper"', 'id="provenance"')
    assert sorted(order, key=page.index) == list(order)
    assert "<b>" not in page and "a&b" not in page and "http" not in page


def test_the_page_says_what_is_scored_and_why_the_rest_is_not(report):
    page = report.to_html()
    assert "A and B: the appendix." in page and "Not scored: we have not seen it." in page
    assert "0 of 1 match, 1 not counted" in page and "Not scored in this scenario" in page
    assert "<th>A and B</th><td>40</td><td>1</td><td>0</td><td>0</td><td>1</td>" in page
    assert "figures/scorecard.pdf" in to_latex(report)


def test_a_table_that_has_the_published_numbers_gets_no_more(report):
    table = Table("", {"paper": "Published", "c": "Ours"}, "")
    table.add("r0", "Mean", Number.printed("0"), 0.1)
    with_own = Section("paper", "", {"table_means": table.record()})
    assert report.papers[0].printed(with_own, "table_means") == {}


def assembled(*sections, lines=(), title=""):
    outline = PAPERS["pr2020"](paper="pr2020").outline
    sections = [replace(s, heading=outline(s.scenario)["heading"]) for s in sections]
    return assemble(
        sections, {s.scenario: outline(s.scenario) for s in sections}, lines, [], {}, title
    )


def test_a_scenario_with_its_own_data_gives_no_opening_and_no_published_numbers():
    euro = section("pr2020", 1.0, has_own_data=True)
    alone = assembled(euro)
    assert alone.answer is None and 'class="published"' not in alone.to_html()
    both = assembled(euro, section("us", 6.84))
    assert both.answer.section.scenario == "us" and 'class="published"' in both.to_html()


def test_the_title_is_the_users_or_without_a_scorecard_the_scenarios(report):
    mine = section("mine", 6.84)
    assert assembled(mine, lines=report.lines).title == TITLE
    page = assembled(mine).to_html()
    assert "<h1>mine</h1>" in page and TITLE not in page
    assert 'id="scorecard"' not in page and 'href="#scorecard"' not in page
    titled = assembled(mine, lines=report.lines, title="R&D <i>")
    assert "<h1>R&amp;D &lt;i&gt;</h1>" in titled.to_html()
    assert r"\Large R\&D \textless{}i" in to_latex(titled)


def test_every_exhibit_has_a_number():
    names = ["table_1", "table_sweep", "figure_a1", "figure_by_10y", "table_more"]
    captions = ["Table 1", "Table E1", "Figure A1", "Figure E1", "Table E2"]
    assert list(numbered(names).values()) == captions
    sections = [Section("s", "S", dict.fromkeys(names))]
    source = to_latex(Report(papers=[Chapter(key="", title="", short_title="", sections=sections)]))
    assert sorted(captions, key=lambda caption: source.index(f"{{{caption}}}")) == captions


def test_findings_take_their_numbers_from_the_results():
    sentences = ["A 10-year {table_2[equity/premium/model]:.1f}%.", "Not made: {table_3[any]}."]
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


def test_a_number_leads_to_its_reason_and_back(page):
    page.run("set('search', {value: 'nothing has this'})")
    page.click(f"{CELL} a")
    assert page.run(f"return [inView(one('{ROW} a')), texts('{ROW} > *')]") == [
        True,
        [
            *("Stocks: Premium at σST · Model: Mean", "−4.11", "6.84", "266.4%", ""),
            "differs Licensed <b>data; see Table E1.",
        ],
    ]
    page.run("set('paper-table_2', {selectedIndex: 1})")
    page.click(f"{ROW} a")
    assert page.run(f"return [inView(one('{CELL}')), one('{CELL}').className]") == [True, "differs"]
    page.run("history.back()")
    wait_for(lambda: page.run(f"return inView(one('{ROW} a'))"))


def test_the_address_keeps_the_exhibit_the_scenario_and_the_filters(page):
    page.open(
        page.run("""set("status", {value: "by construction"});
            set("paper-table_2", {selectedIndex: 1});
            set("paper-table_2-published", {checked: true});
            return location.href;""")
    )
    assert page.run("""return [
        texts("#paper-table_2 td").slice(0, 2), inView(shown("#paper-table_2 h3")[0]),
        texts("#numbers td").slice(0, 2)]""") == [["−6.27***", "−4.11"], True, ["0.0", "0.00"]]


@pytest.mark.parametrize(("position", "scenario"), [(0, "paper"), (1, OTHER)])
def test_each_scenarios_files_have_their_own_names(page, position, scenario):
    def downloaded():
        files = [*page.downloads.glob("*.csv"), *page.downloads.glob("*.part")]
        return {file.read_text(encoding="utf-8"): file.name for file in files}

    page.run(f"set('paper-table_2', {{selectedIndex: {position}}})")
    page.click("#paper-table_2 a[href$='.csv']")
    name = wait_for(lambda: downloaded().get(f"tables/{scenario}/table_2.csv"))
    # Firefox keeps a local file under a temporary name until the reader has said what to do.
    assert name == f"{scenario}-table_2.csv" or isinstance(page, browser.Firefox)

    page.click("#paper-table_2 a[href$='.txt']")  # both browsers show plain text
    wait_for(lambda: unquote(page.url()).endswith(f"/{scenario}-table_2.txt"))
    assert page.run("return document.body.innerText") == f"tables/{scenario}/table_2.txt"


@needs_chromium
@pytest.mark.parametrize(
    ("control", "value", "found"),
    [
        *(("search", words, 2) for words in ("Table 2", "equity premium", "σ_ST")),
        *(("search", words, 1) for words in ("−4.11", "-4.11", "licensed")),
        ("search", "table e1 mean 39", 1),
        ("exhibit", "paper-table_means", 40),
        ("status", "match", 40),  # as in the summary, without the one by construction
    ],
)
def test_the_filters_find_what_the_page_calls_things(chromium, index, control, value, found):
    chromium.open(index)
    script = f"set('{control}', {{value: '{value}'}}); return one('output').value"
    assert chromium.run(script) == f"{found} of 42 numbers"


@needs_chromium
def test_published_numbers_stand_under_their_own_heads_but_not_beside_own_data(chromium, index):
    chromium.open(index)
    heads, own_data = chromium.run("""set("paper-table_2-published", {checked: true});
        const above = (cell) => shown("#paper-table_2 thead th").filter((head) => {
          const a = head.getBoundingClientRect(), b = cell.getBoundingClientRect();
          return a.left <= b.left + 1 && b.right <= a.right + 1;
        }).map((head) => head.innerText);
        const heads = shown("#paper-table_2 td").slice(0, 5).map(above);
        set("paper-table_2", {value: "euro"});
        return [heads, texts("#paper-table_2 .published")];""")
    assert heads == [
        *(["Model", "Mean", whose] for whose in ("Ours", "Published")),
        *(["Data", "Column 0", whose] for whose in ("Ours", "Published")),
        ["Data", "Column 1", ""],
    ]
    assert own_data == []


def test_menus_use_titles_and_say_what_changes_nothing(report):
    page = report.to_html()
    assert ">Other</option>" in page and ">Other (no change here)</option>" in page
    assert '<li><a href="#paper-table_means">Table E1. Means</a>' in page


@needs_chromium
def test_on_a_phone_nothing_is_hidden_without_a_sign(chromium, index):
    chromium.open(index, 360)
    assert chromium.run(f"""const box = shown("#paper-table_2 .scroll")[0];
        const reason = one('{ROW} .why');
        reason.scrollIntoView({{block: "center"}});
        const reasonInView = inView(reason);
        box.scrollIntoView({{block: "center"}});
        box.scrollLeft = 1e4;
        return [
          reasonInView, box.scrollLeft > 0, inView(box.querySelector("tbody tr:last-child th")),
          getComputedStyle(box, "::before").content.includes("Scroll"), inView(one("nav button")),
          one("html").scrollWidth === one("html").clientWidth,
        ];""") == [True] * 6  # fmt: skip
    chromium.click("nav button")
    chromium.click("nav [href='#provenance']")
    assert chromium.run("return [inView(one('#provenance h2')), texts('nav a')]") == [True, []]


@needs_chromium
def test_the_keyboard_reaches_a_verdict_and_passes_the_scorecard(chromium, index):
    chromium.open(index)
    chromium.run("one('[name=search]').focus()")
    for _ in range(25):
        chromium.press("Tab")
    assert chromium.run("return !document.activeElement.closest('#scorecard')")
    chromium.run("shown('#paper-table_2 .closeness a')[0].focus()")
    chromium.press("Enter")
    chromium.run("")  # lets the page follow the link
    chromium.press("Tab")
    assert chromium.run("return [one('output').value, document.activeElement.innerText]") == [
        "2 of 42 numbers",
        "A and B, Table 2. Prices",
    ]


@needs_chromium
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_every_row_of_the_scorecard_is_printed(chromium, index, tmp_path):
    chromium.open(index)
    chromium.print_to(tmp_path / "page.pdf")
    text = subprocess.check_output(["pdftotext", "-layout", tmp_path / "page.pdf", "-"], text=True)
    assert text.count("· Mean") == 40 and "Licensed" in text and "The tolerance is" in text
