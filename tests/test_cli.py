"""The `macrofin` command."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from macrofin.cli import main

Capture = pytest.CaptureFixture[str]


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


def as_json(command: str, capsys: Capture) -> dict[str, float]:
    assert main([*command.split(), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_moments_has_the_documented_keys(capsys: Capture) -> None:
    keys = {f"equity_{name}" for name in ("volatility", "premium", "sharpe")} | {
        f"{asset}_{name}"
        for asset in ("real_bond", "nominal_bond", "breakeven")
        for name in ("volatility", "premium", "beta")
    }
    assert keys <= set(as_json("moments pr2020", capsys))


def test_a_file_and_set_give_the_same_prices(capsys: Capture) -> None:
    Path("mine.yaml").write_text("base: pr2020\nparameters: {theta0: 0.9}")
    prices = as_json("price mine.yaml --surplus -0.5", capsys)
    assert prices == as_json("price pr2020 --set theta0=0.9 --surplus -0.5", capsys)
    assert prices["price_consumption"] < as_json("price mine.yaml", capsys)["price_consumption"]
    assert {f"{kind}_yield_{n}y" for kind in ("nominal", "real") for n in (5, 10)} <= set(prices)


@pytest.mark.parametrize("command", ["price", "price --surplus -1", "moments"])
def test_a_changed_parameter_gives_the_error_of_the_grid(command: str, capsys: Capture) -> None:
    changed = ["pr2020", "--set", "theta0=0.9"]
    assert main([*command.split(), *changed, "--json"]) == 0
    output, errors = capsys.readouterr()
    price = " ".join([command.replace("moments", "price"), *changed])
    paper = as_json(price, capsys)["price_consumption"]
    converged = as_json(f"{price} --numerics converged", capsys)["price_consumption"]
    assert json.loads(output)["grid_error"] == pytest.approx(paper / converged - 1)
    assert f"{1 - paper / converged:.1%} below the converged {converged:.1f}" in errors
    assert "--numerics converged" in errors


@pytest.mark.parametrize("options", ["", "--set theta0=0.87", "--set g=2 --numerics converged"])
def test_nothing_is_said_of_the_grid_without_cause(options: str, capsys: Capture) -> None:
    assert main(["price", "pr2020", *options.split(), "--json"]) == 0
    output, errors = capsys.readouterr()
    assert "grid_error" not in json.loads(output) and errors == ""


def test_a_grid_that_cannot_be_checked_still_gives_prices(capsys: Capture) -> None:
    assert main(["price", "pr2020", "--set", "gamma_x=2", "--json"]) == 0
    output, errors = capsys.readouterr()
    assert json.loads(output)["grid_error"] is None
    assert "the converged solver gives no price" in errors


def test_read_gives_the_warnings_of_a_build(capsys: Capture) -> None:
    rows = "".join(f"2001-{month:02}-23,0.03,0.004,{month % 2}\n" for month in (1, 3, 5, 8))
    Path("meetings.csv").write_text(f"date,funds_surprise,stock_return,regular\n{rows}")
    assert main(["read", "fomc", "meetings.csv"]) == 0
    output, errors = capsys.readouterr()
    assert len(output.splitlines()) == 5
    assert "the column regular is not used" in errors
    assert "multiply it by 100. A build would refuse this file." in errors


def test_doctor_prints_its_report(capsys: Capture, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("MACROFIN_OFFLINE", "1")
    monkeypatch.delenv("MACROFIN_MIRROR", raising=False)
    assert main(["doctor"]) == 0
    assert "Python: 3." in capsys.readouterr().out


def test_read_prints_iso_dates_first(capsys: Capture) -> None:
    Path("rate.csv").write_text("DATE;DFF\n29.01.2001;5,5\n30.01.2001;5,25\n31.01.2001;5\n")
    assert main(["read", "fred", "rate.csv"]) == 0
    assert capsys.readouterr().out.splitlines()[:2] == ["date,DFF", "2001-01-29,5.5"]


def test_a_rate_typed_as_a_decimal_gives_a_warning(capsys: Capture) -> None:
    assert main(["price", "pr2020", "--set", "g=0.0189"]) == 0
    assert "Warning: g (consumption growth rate; percent a year)" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("command", "phrase"),
    [
        ("", "COMMAND"),
        ("moments pr202", "Did you mean 'pr2020'?"),
        ("moments nowhere.yaml", "nowhere.yaml"),
        ("moments pr2020 --set gama=2", "Did you mean 'gamma'?"),
        ("moments pr2020 --set gamma", "NAME=VALUE"),
        ("moments pr2020 --set gamma=two", "gamma"),
        ("moments pr2020 --set theta0=1.5", "theta0"),
        ("moments pr2020 --set gamma_pi=0.5", "no unique equilibrium"),
        ("price pr2020 --set gamma_x=2 --numerics converged", "no finite price"),
        ("price pr2020 --numerics exact", "--numerics"),
        ("price pr2020 --tolerance 1e-3", "--numerics converged"),
        ("price pr2020 --surplus 5", "surplus"),
        ("price pr2020 --surplus nan", "surplus"),
        ("read fred nowhere.csv", "nowhere.csv"),
        ("read gsw page.html", "page.html"),
        ("read excel page.html", "invalid choice"),
        ("init page.html", "page.html"),
        ("upgrade", "not a project"),
        ("upgrade nowhere", "nowhere"),
        ("upgrade page.html", "page.html"),
    ],
)
def test_a_mistake_gives_one_line_and_status_2(command: str, phrase: str, capsys: Capture) -> None:
    Path("page.html").write_text("<html>Not found</html>")
    assert main(command.split()) == 2
    output, errors = capsys.readouterr()
    (line,) = errors.splitlines()
    assert line.startswith("Error: ") and phrase in line
    assert output == ""


def test_help_loads_no_numerical_library() -> None:
    code = "from macrofin.cli import main; main(['--help'])"
    run = subprocess.run([sys.executable, "-Ximporttime", "-c", code], capture_output=True)
    assert run.returncode == 0 and b"moments" in run.stdout
    assert b"numba" not in run.stderr and b"numpy" not in run.stderr
