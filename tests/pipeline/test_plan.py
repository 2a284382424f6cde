"""Which results come from data and which from the shipped archive."""

from pathlib import Path

import pandas as pd
import pytest

from macrofin.comparison.scenario import with_comparison
from macrofin.data import download
from macrofin.data.web import TransferError
from macrofin.errors import DataError
from macrofin.papers.registry import PAPERS
from macrofin.pipeline.plan import Plan
from macrofin.pipeline.scenario import load_scenarios
from macrofin.pipeline.settings import Config
from macrofin.project import create_project
from tests.data.synthetic import fred_csv, write_mirror


@pytest.fixture(autouse=True)
def asked(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> list:
    """Work in a new project, where no publisher answers. Lists each round of questions."""
    create_project(tmp_path)
    monkeypatch.chdir(tmp_path)
    rounds = []

    def fetch_all(client, wanted, whom):
        rounds.append(wanted)
        return [
            (transfer, TransferError("timeout", "the request timed out")) for transfer in wanted
        ]

    monkeypatch.setattr(download, "fetch_all", fetch_all)
    monkeypatch.delenv("FRED_API_KEY", raising=False)
    return rounds


@pytest.fixture
def plan(graphs):
    def make(**config) -> Plan:
        scenarios = with_comparison(load_scenarios(Path("config/scenarios"), PAPERS))
        made = Plan(Config(**{"offline": True} | config), scenarios)
        made.graphs = graphs
        return made

    return make


@pytest.mark.parametrize("offline", [True, False])
def test_the_archive_serves_all_but_plots_of_series(plan, asked: list, offline: bool) -> None:
    without_data = plan(offline=offline)
    without_data.prepare(without_data.scenarios)
    for name in without_data.scenarios:
        left_out = set(without_data.exhibits(name)) - set(without_data.drawable(name))
        assert all(exhibit.startswith("figure_") for exhibit in left_out)
    assert len(asked) == (0 if offline else 1)  # a silent network is waited for once
    assert without_data.file("pr2020_estimated", "estimates/var").startswith("archive/")


def test_a_dry_run_downloads_nothing(plan, asked: list) -> None:
    dry = plan(offline=False)
    dry.may_download = lambda: False
    assert "figure_1" in dry.drawable("pr2020")
    assert asked == []


def test_a_changed_layout_costs_only_what_needs_it(plan, tmp_path: Path) -> None:
    write_mirror(tmp_path / "mirror")
    for file, column in {
        "fred_qd/current.csv": b"HOANBS",
        "gsw/feds200628.csv": b"SVENY07",
    }.items():
        path = tmp_path / "mirror" / file
        path.write_bytes(path.read_bytes().replace(column, b"RENAMED"))
    changed = plan(mirror="mirror")
    panels = ("daily", "hkm", "comparison")
    assert [panel for panel in panels if changed.has_data("pr2020", panel)] == ["daily"]
    for panel, column in {"hkm": "HOANBS", "comparison": "SVENY07"}.items():
        assert f"(mirror: the column {column} is missing" in changed.summary()
        with pytest.raises(DataError, match=f"(?s){column} is missing.*data=required"):
            plan(mirror="mirror", data="required").has_data("pr2020", panel)


def test_a_file_that_nothing_read_is_named_last(plan) -> None:
    Path("data_raw/GDPC1 (1).csv").touch()
    with_stray_file = plan()
    with_stray_file.drawable("pr2020")
    assert with_stray_file.summary().splitlines()[-1].startswith("Not used: data_raw/GDPC1 (1).csv")


def test_no_archived_estimate_stands_in_for_another_sample(plan) -> None:
    Path("config/scenarios/short.yaml").write_text("sample: {start: 2005Q1, end: 2015Q4}")
    with pytest.raises(DataError, match="not archived for these settings"):
        plan().file("short", "estimates/var")
    assert {"figure_2", "figure_3", "table_2"} & set(plan().drawable("short")) == {"figure_3"}


def test_a_faulty_file_is_an_error_although_its_panel_lacks_other_sources(plan) -> None:
    Path("data_raw/DFF.csv").write_text("<html>Not found</html>")
    with pytest.raises(DataError, match=r"data_raw/DFF\.csv"):
        plan().drawable("pr2020")


def test_usmpd_is_needed_only_for_surprises_without_stock_returns(plan) -> None:
    options = {"surprises": "own"}
    file = Path("data_raw/fomc_surprises.csv")
    file.write_text("date,funds_surprise,stock_return\n2001-01-31,0.03,-0.9\n")
    assert "event_returns" not in plan().sources("fomc", **options)
    file.write_text("date,funds_surprise\n2001-01-31,0.03\n")
    assert plan().sources("fomc", **options)["event_returns"].source.key == "usmpd"


def test_frenchs_file_checks_own_returns_only_where_it_is_at_hand(plan, asked: list) -> None:
    Path("data_raw/stock_returns.csv").write_text("date,stock_return\n2001-01-31,3.5\n")
    assert "monthly_benchmark" not in plan(offline=False).sources("returns_10y", stocks="own")
    assert "french" not in str(asked).lower()
    write_mirror(Path("mirror"))
    assert "monthly_benchmark" in plan(mirror="mirror").sources("returns_10y", stocks="own")
    assert "monthly_benchmark" not in plan(mirror="mirror").sources("returns_10y")


def test_a_good_file_that_cannot_be_used_is_named(plan) -> None:
    rates = pd.Series(5.0, pd.date_range("2000-01-01", "2000-12-31"))
    Path("data_raw/DFF.csv").write_text(fred_csv("DFF", rates))
    with_one_file = plan()
    with_one_file.drawable("pr2020")
    assert "Your file data_raw/DFF.csv is not used" in with_one_file.summary()


@pytest.mark.parametrize(
    ("scenario", "effort", "folder"),
    [
        ("at2023", "standard", "archive"),
        ("at2023", "paper", "data_processed"),
        ("shorter", "standard", "data_processed"),
    ],
)
def test_a_long_run_stands_in_although_the_data_are_there(
    plan, tmp_path: Path, scenario: str, effort: str, folder: str
) -> None:
    write_mirror(tmp_path / "mirror")
    Path("config/scenarios/shorter.yaml").write_text("paper: at2023\nsample: {start: 1984Q1}")
    with_data = plan(mirror="mirror", effort=effort)
    assert with_data.file(scenario, "estimates/posterior").startswith(f"{folder}/{scenario}/")
    assert with_data.file(scenario, "estimates/fit").startswith("data_processed/")


def test_a_repeat_takes_the_archived_estimates_or_reruns_only_the_chains(plan, tmp_path) -> None:
    write_mirror(tmp_path / "mirror")
    file = plan(mirror="mirror").file
    assert file(".archived.pr2020", "estimates/var") == "archive/pr2020/estimates/var.json"
    assert "/.archived.cw2020/" in file(".archived.comparison", "../cw2020/comparison")
    assert "/.seed2.at2023/" in file(".seed2.at2023", "estimates/likelihoods")
    assert file(".seed2.at2023", "estimates/posterior").startswith("archive/")
    assert "/.seed2.cw2020/" in file(".seed2.comparison", "../cw2020/comparison")
    assert "/at2023/" in file(".seed2.comparison", "../at2023/comparison")
