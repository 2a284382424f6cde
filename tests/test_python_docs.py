"""Run the how-to in docs/python.md as it is printed."""

import re
import shlex
import shutil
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


@pytest.mark.slow
@pytest.mark.parametrize("page", ["estimate.md", "own-paper.md"])
def test_the_examples_of_other_pages_run(page):
    (block,) = re.findall(r"```python\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)
    exec(block, names := {})
    if page == "estimate.md":
        assert names["result"].parameters["estimate"].item() == pytest.approx(0.8, abs=0.15)
    else:
        assert [len(panel.lines) for panel in names["axes"]] == [3, 3, 3]  # with the zero line


@pytest.mark.slow
def test_the_how_to_fits_the_premium_and_the_volatility(tmp_path, monkeypatch, capsys):
    page = (DOCS / "estimate.md").read_text(encoding="utf-8")
    shutil.copytree(DOCS.parent / "config", tmp_path / "config")
    monkeypatch.chdir(tmp_path)
    name, text = re.search(r"```yaml\n# (\S+)\n(.*?)```", page, re.DOTALL).groups()
    Path(name).write_text(text, encoding="utf-8")
    assert main(shlex.split(re.search(r"```sh\nmacrofin (.*)\n", page)[1])) == 0
    solution = macrofin.solve(macrofin.load_calibration("config/models/fitted.yaml").economy())
    means = macrofin.moments(solution, runs=20)["mean"]
    assert means[["equity_premium", "equity_volatility"]].tolist() == pytest.approx(
        [6.6, 16], abs=0.4
    )
