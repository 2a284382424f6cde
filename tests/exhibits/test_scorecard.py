import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from macrofin.exhibits import scorecard
from macrofin.exhibits.cells import simulated
from macrofin.exhibits.published import Published, published_numbers
from macrofin.pipeline.results import Result
from macrofin.pipeline.scenario import PAPERS

ARCHIVE = Path(__file__).parents[2] / "archive"
PRINTED = Published(
    scenario="s", exhibit="table_a1", quantity="q", printed="-5.27", cause="Why.", not_comparable=""
)


def line(ours, error=0.0, number=PRINTED):
    return scorecard.score("p", number, {"numbers": {"q": ours}, "sampling_errors": {"q": error}})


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
    result = line(ours, error)
    assert (result["status"], result["note"]) == (status, "Why." * (status == "differs"))
    assert float(result["tolerance"]) == pytest.approx(0.005 + 3 * error)


@pytest.mark.parametrize(("printed", "half"), [("146", 0.5), ("2.70", 0.005), ("1.2e-3", 5e-5)])
def test_rounding_follows_the_printed_digits(printed, half):
    assert replace(PRINTED, printed=printed).rounding == pytest.approx(half)


def test_what_was_not_built_or_cannot_be_compared_says_so():
    assert scorecard.score("p", PRINTED, None)["status"] == "not_comparable"
    result = line(-5.27, number=replace(PRINTED, not_comparable="Other data."))
    assert (result["status"], result["note"]) == ("not_comparable", "Other data.")


def test_sampling_error_is_that_of_a_two_run_mean_less_ours():
    """Oracle: repeat the published experiment and ours many times."""
    draws = np.random.default_rng(0).normal(scale=0.3, size=(20_000, 12))
    spread = np.std(draws[:, :2].mean(axis=1) - draws[:, 2:].mean(axis=1))
    cell = simulated({"mean": {"m": 0.0}, "run_sd": {"m": 0.3}, "runs": 10}, "m")
    assert math.isclose(cell.sampling_error, spread, rel_tol=0.02)


@pytest.mark.parametrize("paper", PAPERS)
def test_every_printed_number_names_a_cell_of_our_tables(paper):
    references = {
        path.parent.name: Result.load(path).values for path in ARCHIVE.glob("*/ref*.json")
    }
    numbers = [number for number in published_numbers(paper) if not number.not_comparable]
    assert numbers
    assert [n for n in numbers if n.quantity not in references[n.scenario][n.exhibit]] == []


def test_markdown_gives_each_note_once_and_escapes_cells():
    lines = [line(0.0) | {"quantity": "a | b_c"}, line(1.0)]
    text = scorecard.to_markdown(lines)
    assert text.count("Why.") == 1
    assert r"| a \| b\_c |" in text
    assert "| p | 0 | 2 | 0 |" in text
