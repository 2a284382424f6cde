import csv
import io
import math
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from macrofin.errors import SettingsError
from macrofin.exhibits import scorecard, scorecard_figure
from macrofin.exhibits.published import Cause, Published, published_numbers
from macrofin.exhibits.table import Number, Table
from macrofin.papers import published_file
from macrofin.papers.habit_shared.exhibits.cells import simulated
from macrofin.papers.habit_shared.results import SimulatedMoments
from macrofin.papers.registry import PUBLISHED_PAPERS
from macrofin.pipeline.archive import load_references

PRINTED = Published(
    scenario="s", exhibit="table_a1", key="q/c", quantity="Q | C", printed="-5.27", kind="model"
)
EXPLAINED = replace(PRINTED, cause=Cause("Why.", -4.27))
BLOCK = """
authors: A and B
blocks:
  - exhibit: table_1
    kind: model
    columns: {model: Model, data: Data}
    rows:
      slope: [Slope, "1.0 2.0"]
      slope_se: ["Slope, s.e.", ". 0.5"]
      own: [Own correlation, "1.00 ."]
    other_kinds: [{kind: data, columns: [data]}]
    standard_errors: {rows: {slope: slope_se}}
    by_construction: [{rows: [own]}]
    not_comparable: [{note: Unknown., rows: [slope], columns: [model]}]
    causes:
      - note: Why.
        ours: {slope: ". 2.3"}
"""


def line(ours, number=PRINTED, paper="p", **errors):
    table = Table("", {"c": "Any head"}, "")
    table.add("q", "Any wording", Number(ours, **errors))
    return scorecard.score_paper(paper, [number], {"s": {"table_a1": table.record()}})[0]


@pytest.fixture
def numbers_of(tmp_path):
    def read(text):
        (tmp_path / "published.yaml").write_text(text, encoding="utf-8")
        return list(published_numbers(tmp_path / "published.yaml"))

    return read


@pytest.fixture
def lines():
    """Two papers: one with every sort of row, and one of which nothing was computed."""
    estimate = replace(PRINTED, kind="estimate", standard_error=1.0, not_comparable="Other data.")
    return [
        line(-5.27),
        line(-4.27, EXPLAINED),
        line(-5.27, replace(PRINTED, kind="input")),
        line(0.0, replace(PRINTED, printed="0.0", by_construction=True)),
        *(line(ours, estimate) for ours in (-5.0, -6.0, -7.0)),
        scorecard.score("absent", PRINTED, None),
    ]


@pytest.mark.parametrize(
    ("ours", "error", "status"),
    [
        (-5.275, 0, "match"),
        (-5.276, 0, "differs"),
        (-5.30, 0.01, "match"),
        (-5.31, 0.01, "differs"),
    ],
)
def test_the_tolerance_is_rounding_plus_three_errors(ours, error, status):
    result = line(ours, sampling_error=error)
    assert (result["status"], bool(result["note"])) == (status, status == "differs")
    assert float(result["tolerance"]) == pytest.approx(0.005 + 3 * error)


def test_no_other_error_widens_the_tolerance():
    number = replace(PRINTED, standard_error=1.0)
    assert line(-5.28, number, standard_error=1.0)["status"] == "differs"


@pytest.mark.parametrize(("printed", "half"), [("146", 0.5), ("2.70", 0.005), ("1.2e-3", 5e-5)])
def test_rounding_follows_the_printed_digits(printed, half):
    assert replace(PRINTED, printed=printed).rounding == pytest.approx(half)


def test_what_was_not_built_or_cannot_be_compared_says_so():
    absent = scorecard.score("p", EXPLAINED, None)
    assert (absent["status"], absent["kind"]) == ("not_comparable", "model")
    assert absent["note"].startswith("Not computed")
    result = line(-5.27, replace(PRINTED, not_comparable="Other data."))
    assert (result["status"], result["note"]) == ("not_comparable", "Other data.")


@pytest.mark.parametrize("reason", ["", "Other data."])
@pytest.mark.parametrize(
    ("papers", "errors", "source", "gap"),
    [
        (2.0, {"standard_error": 4.0, "sampling_error": 0.5}, "paper", 0.5),
        (0.0, {"standard_error": 4.0, "sampling_error": 0.5}, "ours", 0.25),
        (0.0, {"sampling_error": 0.5}, "simulation", 2.0),
    ],
)
def test_the_gap_is_in_the_first_standard_error_there_is(papers, errors, source, gap, reason):
    result = line(-4.27, replace(PRINTED, standard_error=papers, not_comparable=reason), **errors)
    assert result["standard_error_source"] == source
    assert float(result["gap_in_standard_errors"]) == pytest.approx(gap)


def test_a_precise_simulation_that_rounds_to_the_printed_number_is_close():
    assert abs(float(line(-5.274, sampling_error=1e-9)["gap_in_standard_errors"])) < 2


@pytest.mark.parametrize(
    ("ours", "printed", "gap"),
    [(7.018, "7.01", "0.001141"), (2.1, "10.3", "-0.7961"), (-1, "-2", "0.5"), (0.1, "0.0", "")],
)
def test_without_a_standard_error_the_gap_is_still_relative(ours, printed, gap):
    result = line(ours, replace(PRINTED, printed=printed))
    assert (result["relative_gap"], result["gap_in_standard_errors"]) == (gap, "")


@pytest.mark.parametrize(
    ("kind", "error", "drift"),
    [("model", 0, 0.055), ("model", 0.2, 0.015), ("data", 50, 0.0763), ("estimate", 0.2, 0.065)],
)
@pytest.mark.parametrize("sign", [-1, 1])
def test_a_cause_holds_only_near_the_value_that_it_explains(kind, error, drift, sign):
    number = replace(EXPLAINED, kind=kind)
    assert line(-4.27 + 0.99 * sign * drift, number, standard_error=error)["note"] == "Why."
    note = line(-4.27 + 1.01 * sign * drift, number, standard_error=error)["note"]
    assert note.startswith("unexplained") and "-4.27" in note and "Why." not in note


def test_a_difference_without_a_cause_is_unexplained_and_a_match_has_no_note():
    assert line(0.0)["note"].startswith("unexplained")
    assert line(-5.27, EXPLAINED)["note"] == ""


def test_a_row_that_is_not_comparable_keeps_its_reason_but_can_lose_its_cause():
    number = replace(EXPLAINED, not_comparable="Other data.")
    assert line(-4.27, number)["note"] == "Why. Other data."
    note = line(0.0, number)["note"]
    assert note.startswith("unexplained") and note.endswith("Other data.")


@pytest.mark.parametrize("paper", PUBLISHED_PAPERS)
def test_no_stored_cause_excuses_a_match_or_a_flipped_sign(paper):
    for number in (number for number in published_numbers(published_file(paper)) if number.cause):
        stored, printed = number.cause.ours, float(number.printed)

        def scored(ours, number=number):
            return line(ours, replace(number, scenario="s", exhibit="table_a1", key="q/c"), paper)

        assert scored(stored)["note"].startswith(number.cause.note)
        assert abs(stored - printed) > number.rounding
        if abs(stored) > 0.05 * abs(printed):  # the sign of a number near zero says little
            assert number.cause.note not in scored(-stored)["note"], number


def test_a_block_gives_each_cell_its_kind_error_and_notes(numbers_of):
    model, data, error, one = numbers_of(BLOCK)
    assert [n.kind for n in (model, data, error, one)] == ["model", "data", "data", "model"]
    assert [n.standard_error for n in (model, data, error, one)] == [0, 0.5, 0, 0]
    assert [n for n in (model, data, error, one) if n.by_construction] == [one]
    assert (model.not_comparable, data.not_comparable) == ("Unknown.", "")
    assert (model.cause, data.cause, error.cause) == (None, Cause("Why.", 2.3), None)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("    kind: model\n", "", "blocks.0.kind"),
        ("kind: data", "kind: guess", "'input', 'data', 'estimate' or 'model'"),
        ("columns: [data]", "columns: [.]", "no row or column '.'"),
        ("{slope: slope_se}", "{slope: s.e.}", "no row or column 's.e.'"),
        ('{slope: ". 2.3"}', '{slop: ". 2.3"}', "'slop', 'data' is not printed"),
        ('". 2.3"', '"2.3"', "'slope' needs 2 values"),
        ("causes:", 'causes:\n      - {note: Or., ours: {slope: ". 2"}}', "two causes"),
    ],
)
def test_a_fault_in_the_file_is_named(numbers_of, old, new, message):
    with pytest.raises(SettingsError, match=r"published\.yaml") as error:
        numbers_of(BLOCK.replace(old, new))
    assert message in str(error.value)


def test_the_papers_inputs_constants_and_standard_errors_are_marked():
    numbers = {paper: list(published_numbers(published_file(paper))) for paper in PUBLISHED_PAPERS}
    for number in numbers["pr2020"] + numbers["cpv2020"]:
        assert (number.kind == "input") == number.quantity.startswith("A. Calibrated")
    assert {float(n.printed) for x in numbers.values() for n in x if n.by_construction} == {0, 1}
    assert all(n.by_construction for n in numbers["at2023"] if not n.not_comparable)
    posterior = [n for n in numbers["cw2020"] if n.kind == "estimate"]
    means, deviations = posterior[::2], posterior[1::2]
    assert [n.standard_error for n in means] == [float(n.printed) for n in deviations]


def test_sampling_error_is_that_of_a_two_run_mean_less_ours():
    """Oracle: repeat the published experiment and ours many times."""
    draws = np.random.default_rng(0).normal(scale=0.3, size=(20_000, 12))
    spread = np.std(draws[:, :2].mean(axis=1) - draws[:, 2:].mean(axis=1))
    cell = simulated(SimulatedMoments(mean={"m": 0.0}, run_sd={"m": 0.3}, runs=10, quarters=1), "m")
    assert math.isclose(cell.sampling_error, spread, rel_tol=0.02)


@pytest.mark.parametrize("paper", PUBLISHED_PAPERS)
def test_every_printed_number_names_a_cell_of_our_tables(paper, monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])
    references = {name: reference.values for name, reference in load_references().items()}
    numbers = [
        number for number in published_numbers(published_file(paper)) if not number.not_comparable
    ]
    assert numbers
    assert [n for n in numbers if n.key not in references[n.scenario][n.exhibit]] == []


def test_the_released_columns_come_first_and_text_stays_text():
    text = scorecard.to_csv([line(-6.0) | {"note": "=1+1"}])
    assert text.startswith("paper,exhibit,quantity,published,ours,tolerance,status,note,kind,")
    (row,) = csv.DictReader(io.StringIO(text))
    assert (row["note"], row["relative_gap"]) == ("'=1+1", "-0.1385")


def test_the_headline_gives_inputs_and_constants_apart(lines):
    assert scorecard.count_statuses(lines) == Counter(match=1, differs=1, not_comparable=4)
    text = scorecard.to_markdown(lines)
    assert "| p | 1 | 1 | 3 | 1 | 1 |" in text
    assert "| p | estimate | 0 | 0 | 3 | 13.9% | 2 of 3 |" in text
    assert "2 of 3 estimates lie within one published standard error" in text
    assert "1 of 2 match, 3 not comparable, 2 not counted." in text


def test_the_summary_names_what_is_unexplained_even_in_an_input(lines):
    assert "unexplained" not in " ".join(scorecard.findings(lines))
    text = " ".join(scorecard.findings([*lines, line(0.0, replace(PRINTED, kind="input"))]))
    assert "1 of 3 differ" in text and "unexplained: 1 in p, Table A1." in text


def test_markdown_gives_each_note_once_and_escapes_cells():
    lines = [line(-4.27, EXPLAINED) | {"quantity": "a | b_c"}, line(-4.26, EXPLAINED)]
    text = scorecard.to_markdown(lines)
    assert text.count("Why.") == 1
    assert r"| a \| b\_c |" in text


def test_the_figure_shows_ours_against_published_for_the_rows_that_count(lines):
    chart = scorecard_figure.draw(lines, {"p": "A and B", "absent": "C"})
    panels = {axes.get_title(): axes for axes in chart.figure.axes}
    _, *points = panels["A and B"].get_lines()  # the first is the diagonal
    drawn = sorted(tuple(point) for series in points for point in series.get_xydata())
    assert drawn == [(-5.27, ours) for ours in (-7.0, -6.0, -5.27, -5.0, -4.27)]
    assert [text.get_text() for text in panels["C"].texts] == ["Not computed"]
    assert "one of 5 published numbers. Left out are 2 " in chart.note


@pytest.mark.parametrize("papers", [0, 1, 7])
def test_the_figure_is_drawn_for_any_number_of_papers(papers, tmp_path):
    names = {f"p{n}": "A and B" for n in range(papers)}
    chart = scorecard_figure.draw([scorecard.score(name, PRINTED, None) for name in names], names)
    chart.save(tmp_path / "a.pdf", tmp_path / "a.png")
    assert (tmp_path / "a.png").stat().st_size
