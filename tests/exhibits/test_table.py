import csv
import io
import shutil
from html.parser import HTMLParser
from pathlib import Path

import pytest

from macrofin.calibrations.parameters import PARAMETERS
from macrofin.errors import MacrofinError, NumericsError
from macrofin.exhibits.document import PREAMBLE
from macrofin.exhibits.pdf import compile_pdf
from macrofin.exhibits.table import Number, Symbol, Table
from macrofin.exhibits.text import latex, symbol_as_html, symbol_as_text

HOSTILE = r"[R&D] 100% a_b #1 <b>$x^2$ ~ {\input}"
needs_latex = pytest.mark.skipif(not shutil.which("latexmk"), reason="needs latexmk")


@pytest.fixture
def table():
    table = Table(HOSTILE, {"symbol": "Symbol", "one": "Data: (1)", "two": "Data: (2)"}, HOSTILE)
    table.section("fit", HOSTILE)
    table.add("slope", "Slope", Symbol(r"\sigma_{ST}"), Number(-4.436, p_value=0.03), -0.001)
    table.add("slope_se", "Slope, s.e.", None, Number(1.4812, parentheses=True), show_label=False)
    table.section("", "")
    table.add("count", "=1+1", HOSTILE, Number(146, 0))
    return table


def test_latex_rounds_stars_and_spans(table):
    text = table.to_latex()
    assert r"\quad Slope & $\sigma_{ST}$ & $-4.44$\rlap{$^{**}$} & $0.00$ \\" in text
    assert r"\quad  &  & $(1.48)$ &  \\" in text
    assert r"\cmidrule(lr){3-4}" in text


def test_csv_has_the_same_numbers_and_no_formula(table):
    _, slope, error, last = csv.reader(io.StringIO(table.to_csv()))
    assert slope == [HOSTILE, "Slope", "σ_ST", "-4.436", "-0.001"]
    assert error[1:] == ["Slope, s.e.", "", "1.4812", ""]
    assert last[1:4] == ["'=1+1", HOSTILE, "146"]


def test_text_stays_text_in_html(table):
    texts, tags = [], set()
    parser = HTMLParser()
    parser.handle_data, parser.handle_starttag = texts.append, lambda tag, _: tags.add(tag)
    parser.feed(table.to_html())
    assert texts.count(HOSTILE) == 2
    assert "b" not in tags


def test_a_column_head_sets_the_scripts_of_greek_letters_only():
    table = Table("", {"a": "Zero: σ_ST", "b": "Zero: σ_π", "c": "If ρ^a = 0", "d": "<a_b"}, "")
    heads = r"$\sigma_{ST}$ & $\sigma_{\pi}$ & If $\rho^{a}$ = 0 & \textless{}a\_b \\"
    assert heads in table.to_latex()
    assert "<th>If <i>ρ</i><sup>a</sup> = 0</th><th>&lt;a_b</th>" in table.to_html()


def test_numbers_have_keys_apart_from_their_wording(table):
    numbers = table.record().numbers
    assert (numbers["fit/slope/one"].value, numbers["count/one"].value) == (-4.436, 146)
    assert numbers["fit/slope/one"].label == f"{HOSTILE}: Slope | Data: (1)"


@pytest.mark.parametrize("key", ["count", "Not a key"])
def test_a_row_needs_a_key_of_its_own(table, key):
    with pytest.raises(ValueError, match=key):
        table.add(key, "Label", None, 1.0)


@pytest.mark.parametrize("value", [float("nan"), float("inf")])
def test_an_undefined_number_never_reaches_a_table(table, value):
    with pytest.raises(NumericsError, match="Premium"):
        table.add("premium", "Premium", None, value)


def test_two_hyphens_stay_two_hyphens():
    assert latex("--config 1–2") == "-{}-config 1--2"
    assert "-{}-set" in Table("", {"flag": "--set"}, "").to_latex()


def test_symbols_outside_latex():
    assert symbol_as_text(r"b_{\pi x}") == "b_πx"
    assert symbol_as_text(r"\bar r") == "r\u0304"
    assert symbol_as_html(r"\rho^a") == "<i>ρ</i><sup>a</sup>"


def compile_body(body):
    Path("test.tex").write_text(f"{PREAMBLE}{body}\n\\end{{document}}\n", encoding="utf-8")
    compile_pdf(Path("test.tex"), Path("test.pdf"), Path("scratch"))


@needs_latex
def test_any_text_and_every_symbol_compiles(table, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    characters = " ".join(map(chr, [*range(1, 0x250), *range(0x370, 0x430), 0x4E2D, 0x1F600]))
    symbols = " ".join(f"${parameter.symbol}$" for parameter in PARAMETERS.values())
    wide = Table("Wide", {str(n): f"Column {n}" for n in range(30)}, "")
    wide.add("row", "Row", *range(30))
    compile_body(f"{table.to_latex()}{wide.to_latex()}\\raggedright {latex(characters)} {symbols}")
    assert Path("test.pdf").read_bytes().startswith(b"%PDF")


@needs_latex
def test_a_table_that_overflows_its_page_is_refused(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tall = Table("Tall", {"value": "Value"}, "")
    for n in range(120):
        tall.add(str(n), f"Row {n}", n)
    with pytest.raises(MacrofinError, match="Float too large"):
        compile_body(tall.to_latex())
