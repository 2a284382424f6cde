"""The check of the finished files and of the labels, on a small made-up scenario."""

import random
from pathlib import Path

import numpy as np
import pytest

from macrofin.empirics.results import Coefficient
from macrofin.errors import SettingsError
from macrofin.exhibits import table as table_module
from macrofin.exhibits.figure import LINES, Chart, label_grid, panels
from macrofin.exhibits.figure_data import figure_csv
from macrofin.exhibits.macros import to_macros
from macrofin.exhibits.table import Number, Symbol, Table
from macrofin.pipeline.archive import labels_file, reference_file
from macrofin.pipeline.check.items import CheckItem
from macrofin.pipeline.check.printed import misprints
from macrofin.pipeline.check.refresh import accept_labels
from tests.pipeline.test_check import archive, run_check, save

SLOPE = Coefficient(estimate=-4.0, se=2.2, p_value=0.07)
TEX, BODY, CSV = (f"tables/mine/table_1.{extension}" for extension in ("tex", "body.tex", "csv"))
MACROS, FIGURE_CSV = "tables/mine/macros.tex", "figures/mine/figure_1.csv"


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(name, record, texts, checksum="old", **fields):
    for path, text in texts.items():
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        Path(path).write_text(text, encoding="utf-8")
    file = save("mine", f"exhibits/{name}", record, inputs={"DFF.csv": checksum})
    return CheckItem(
        scenario="mine", name=name, file=file, dependencies=(), printed=tuple(texts), **fields
    )


def table_files(table):
    return {TEX: table.to_latex("mine", "table_1"), BODY: table.to_tabular(), CSV: table.to_csv()}


def table(
    heads=("Model", "Data"),
    rows=("Premium", "Volatility"),
    macro="stocks/premium/model",
    p_value=SLOPE.p_value,
    unit="percent",
    checksum="old",
):
    columns = {"model": f"Ours: {heads[0]}", "data": f"Ours: {heads[1]}", "unit": "Unit"}
    made = Table("Asset prices", columns, "")
    made.section("stocks", "Stocks")
    made.add("premium", rows[0], 6.82, 7.84, unit)
    made.add("volatility", rows[1], 13.55, None, Symbol(r"\Lambda_{\bar \pi}"))
    made.section("", "")
    made.add("slope", "Slope", None, Number(SLOPE.estimate, p_value=p_value, standard_error=2.2))
    made.add("slope_se", "Slope, s.e.", None, Number(2.2, parentheses=True), show_label=False)
    macros = to_macros("mine", {"MyPremium": ("table_1", macro)}, {"table_1": made.record()})
    return written(
        "table_1",
        made.record(),
        table_files(made) | {MACROS: macros},
        checksum,
        macros=(("MyPremium", macro),),
        results=(save("mine", "estimates/fit", {"terms": {"slope": SLOPE}}),),
    )


def figure(titles=("Demand", "Supply"), labels=("Model", "Data"), legend=None, checksum="old"):
    page, grid = panels(1, 2)
    for size, axes in enumerate(grid[0], 1):
        for sign, label, style in zip((1, -1), labels, LINES, strict=False):
            axes.plot(sign * size * np.array([0.3, np.pi, 2.0]), label=label, **style)
    grid[0, 1].contour(np.outer(np.linspace(0, 1, 4), np.linspace(0, 1, 4)), levels=[0.2, 0.5])
    label_grid(grid, ["Output"], titles, "Quarters")
    page.legend(grid[0, 0].get_lines()[:2], legend or labels)
    chart = Chart("Responses", "", page)
    tex = {"figures/mine/figure_1.tex": chart.to_latex("mine", "figure_1")}
    return written("figure_1", chart.record(), tex | {FIGURE_CSV: figure_csv(page)}, checksum)


@pytest.mark.parametrize("checksum", ["old", "new"])
@pytest.mark.parametrize(
    ("make", "fault", "phrase"),
    [
        (table, {"heads": ("Data", "Model")}, "column model: 'Ours: Model' -> 'Ours: Data'"),
        (table, {"rows": ("Volatility", "Premium")}, "the archive has at row stocks/volatility"),
        (table, {"macro": "stocks/volatility/model"}, r"macro \MyPremium: 'stocks/premium/model'"),
        (table, {"p_value": 0.007}, "a p-value of 0.007, but its regression has 0.07"),
        (figure, {"titles": ("Supply", "Demand")}, "panel 1, title: 'Demand' -> 'Supply'"),
        (figure, {"labels": ("Data", "Model")}, "line 1, legend: 'Model' -> 'Data'"),
        (figure, {"legend": ("Data", "Model")}, "line 1, legend: 'Model' -> 'Data'"),
    ],
)
def test_a_fault_in_an_exhibit_fails_though_no_number_moved(make, fault, phrase, checksum):
    archive([make()])
    assert not run_check([make(checksum=checksum)]).failed
    report = run_check([make(**fault, checksum=checksum)])
    assert report.failed and not report.differences
    assert phrase in report.message()


@pytest.mark.parametrize("fault", [{"p_value": 1.0}, {"unit": "basis points"}])
def test_lost_stars_and_other_words_in_a_cell_fail(fault):
    archive([table()])
    assert run_check([table(**fault)]).failed


@pytest.mark.parametrize(
    ("name", "faulty", "phrase"),
    [
        ("_latex_cell", lambda right: lambda x: right(x).replace("-", ""), "$4.00$"),
        ("_html_cell", lambda right: lambda x: right(x).replace("−", ""), "in the report"),
        (
            "_csv_cell",
            lambda right: lambda x: right(Number(4 * x.value) if isinstance(x, Number) else x),
            "is '27.28', for 6.82",
        ),
        ("STAR_LEVELS", lambda right: [10 * level for level in right], "has 3 of 3 stars"),
    ],
)
def test_a_fault_in_the_writer_fails_even_if_archived(monkeypatch, name, faulty, phrase):
    monkeypatch.setattr(table_module, name, faulty(getattr(table_module, name)))
    archive([table()])
    report = run_check([table()])
    assert report.failed and phrase in report.message()
    assert "accept_labels" not in report.message()


@pytest.mark.parametrize(
    ("make", "file", "old", "new"),
    [
        (table, TEX, "$6.82$ & $7.84$", "$7.84$ & $6.82$"),
        (table, TEX, "Model & Data", "Data & Model"),
        (table, TEX, "Asset prices", "Bond prices"),
        (table, TEX, r"\midrule", ""),
        (table, BODY, "6.82", "6.83"),
        (table, BODY, "(2.20)", "2.20"),
        (table, BODY, "$13.55$ & ", "$13.55$ & $1.00$"),
        (table, BODY, r"\textit{Stocks}", r"\textit{Bonds}"),
        (table, CSV, "Premium", "Volatility"),
        (table, CSV, "6.82", "6.8201"),
        (table, CSV, "6.82", "nan"),
        (table, MACROS, "{MyPremium}{6.82}", "{MyPremium}{13.55}"),
        (table, MACROS, "/Premium}{6.82}", "/Premium}{-6.82}"),
        (table, MACROS, "{MyPremium}", "{MyOther}"),
        (figure, FIGURE_CSV, "-3.14159", "3.14159"),
        (figure, FIGURE_CSV, "Model", "Data"),
        (figure, "figures/mine/figure_1.tex", "figure_1.pdf", "figure_2.pdf"),
    ],
)
def test_each_finished_file_is_read(make, file, old, new):
    item, text = make(), Path(file).read_text(encoding="utf-8")
    assert old in text and not list(misprints(item))
    Path(file).write_text(text.replace(old, new, 1), encoding="utf-8")
    assert {misprint.file for misprint in misprints(item)} == {file}


def test_a_rewording_is_accepted_with_no_change_to_a_number():
    archive([table(), figure()])
    numbers = reference_file("mine").read_bytes()
    reworded = table(rows=("Mean excess return", "Volatility"))
    message = run_check([reworded, figure()]).message()
    assert "'Stocks: Premium' -> 'Stocks: Mean excess return'" in message
    assert "accept_labels" in message and "refresh_archive" not in message

    assert list(accept_labels([reworded])) == [labels_file("mine")]
    assert not list(accept_labels([reworded]))
    assert reference_file("mine").read_bytes() == numbers
    assert not run_check([reworded, figure()]).failed
    assert run_check([reworded, figure(titles=("Supply", "Demand"))]).failed


def test_only_other_data_may_change_the_dates_in_a_label():
    archive([table(heads=("1994–2007", "2008–2019"))])
    assert not run_check([table(heads=("1994–2007", "2008–2024"), checksum="new")]).failed
    assert run_check([table(heads=("1994–2007", "2008–2024"))]).failed
    assert run_check([table(heads=("2008–2019", "1994–2007"), checksum="new")]).failed


def test_an_archive_without_labels_passes_and_says_what_it_misses():
    archive([table()])
    labels_file("mine").unlink()
    report = run_check([table(heads=("Data", "Model"))])
    assert not report.failed and "no labels for mine/table_1" in report.message()
    assert run_check([table(p_value=0.007)]).failed


def test_labels_of_a_later_format_are_refused():
    archive([table()])
    file = labels_file("mine")
    file.write_text(file.read_text("utf-8").replace('"format": 1', '"format": 2'), "utf-8")
    with pytest.raises(SettingsError, match=r"labels\.json"):
        run_check([table()])


def test_no_random_table_raises_a_false_alarm():
    rng = random.Random(0)

    def text():
        return "".join(
            rng.choices("ab1 &%$#_{}\\~^<[*\"'-−–±²ŝéąσΛς中:,.()=\n", k=rng.randrange(8))
        )

    def cell():
        value = rng.choice([0.0, 0.125, -0.004, rng.gauss(0, 1) * 10 ** rng.randint(-9, 9)])
        p_value = rng.choice([0.0, 0.01, 0.03, 0.05, 0.1, 1.0])
        number = Number(value, rng.randrange(8), rng.random() < 0.3, p_value)
        return rng.choice([number, number, text(), None])

    for _ in range(300):
        made = Table(text(), {key: text() for key in "abc"}, "", csv_only=rng.choice([(), ("b",)]))
        for row in range(rng.randrange(5)):
            if rng.random() < 0.5:
                made.section(f"s{row}", text())
            made.add(f"row{row}", text(), *(cell() for _ in range(rng.randrange(4))))
        assert not list(misprints(written("table_1", made.record(), table_files(made))))
