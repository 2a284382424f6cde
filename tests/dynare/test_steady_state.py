"""Which steady state is found, and what the commands before the first simulation leave behind."""

import warnings

import pytest

from macrofin.errors import MacrofinWarning
from tests.dynare.files import AR1, assigned, rule_of

UNIT_ROOT = "var z w; varexo e; model; z = z(-1) + e; {equation}; end; initval; {guesses} end;"


@pytest.mark.parametrize("last", ["", "steady;"])
def test_each_steady_starts_from_the_last(tmp_path, last):
    """The roots are a − 1 and a + 1. Small steps in a stay on the upper; one jump would not."""
    text = "var z; varexo e; parameters a; a = 0; model; (z - a - 1)*(z - a + 1) = e; end;"
    text += f"initval; z = 1; end; steady; a = 0.9; steady; a = 1.8; {last}"
    assert rule_of(tmp_path, text).steady_state["z"] == pytest.approx(2.8)


@pytest.mark.parametrize(
    ("command", "variance"), [("", 1), ("check;", 1), ("resid;", 2), ("steady;", 2)]
)
def test_commands_that_update_a_calibrated_parameter(tmp_path, command, variance):
    text = AR1 + "parameters scale; scale = 1; steady_state_model; scale = 2; x = 0; end;"
    run = assigned(tmp_path, text + f"{command} shocks; var e = scale; end;")
    assert run.covariance[0, 0] == variance


def test_a_steady_state_that_is_not_unique(tmp_path):
    with pytest.warns(MacrofinWarning, match="not unique.*do not determine w, z"):
        rule_of(tmp_path, UNIT_ROOT.format(equation="w = z^2/9", guesses="z = 3; w = 2;"))


@pytest.mark.parametrize(
    ("equation", "guesses"),
    [("w = z^2/9", "z = 3; w = 1;"), ("exp(w) = 2*exp(z)", "z = 3; w = 2;")],
    ids=["initval is a steady state", "every steady state gives the same dynamics"],
)
def test_no_warning_where_the_choice_is_made_or_does_not_matter(tmp_path, equation, guesses):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rule_of(tmp_path, UNIT_ROOT.format(equation=equation, guesses=guesses))
    assert not caught
