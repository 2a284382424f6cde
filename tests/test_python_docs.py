"""Run the how-to in docs/python.md as it is printed."""

import re
import shlex
from pathlib import Path

import pytest

import macrofin
from macrofin.cli import main

DOCS = Path(__file__).parents[1] / "docs"
PAGE = (DOCS / "python.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


@pytest.mark.parametrize("command", blocks("sh")[0].splitlines())
def test_commands(command, capsys):
    assert main(shlex.split(command)[1:]) == 0
    assert re.search("price_consumption|equity_premium", capsys.readouterr().out)


def test_a_more_hawkish_rule_still_has_a_premium_and_stocks_fall_on_a_rise():
    names = {}
    exec(blocks("python")[0], names)
    assert macrofin.moments(names["solution"], runs=2).loc["equity_premium", "mean"] > 0
    assert macrofin.impulse_responses(names["solution"]).loc["short_term_policy", "stock"][0] < 0


def test_an_industry_with_more_leverage_falls_on_a_rise():
    names = {}
    exec(blocks("python")[1], names)
    assert macrofin.announcement_regressions(names["returns"]).loc["stock", "funds_surprise"] < -6


def test_the_cost_push_example_nests_the_baseline():
    names = {}
    exec(blocks("python")[2], names)
    baseline = macrofin.solve(macrofin.load_calibration("pr2020").economy(), "converged").price()
    nested, persistent = (names["with_cost_push"](rho).price() for rho in (0.0, 0.5))
    assert nested.to_dict() == pytest.approx(baseline.to_dict(), rel=1e-5)
    assert persistent["price_consumption"] != pytest.approx(baseline["price_consumption"], rel=0.01)


@pytest.mark.parametrize("name", macrofin.__all__)
def test_every_public_name_exists_and_is_documented(name):
    assert getattr(macrofin, name).__name__ == name
    assert f"## `{name}`" in (DOCS / "api.md").read_text(encoding="utf-8")
