"""The report of a project that reproduces no paper."""

import shutil

import pytest


@pytest.fixture
def bare(new):
    for folder in ("config/scenarios", "archive"):
        shutil.rmtree(new / folder)
    return new


def test_the_default_target_writes_a_report_with_a_title_and_no_scorecard(bare):
    bare.write("config/scenarios/mine.yaml", "paper: own_model\ncalibration: pr2020\nlabel: Ours\n")
    bare.run()
    page = (bare / "report/index.html").read_text(encoding="utf-8")
    assert "<h1>Ours</h1>" in page and 'href="#scorecard"' not in page
    assert not (bare / "tables/scorecard.csv").exists()
    assert (bare / "report/files/mine-table_calibration.csv").is_file()

    assert set(bare.run("--config", "title=Rates & risk").jobs) == {"write_report", "all"}
    assert "<h1>Rates &amp; risk</h1>" in (bare / "report/index.html").read_text(encoding="utf-8")
    assert r"Rates \& risk" in (bare / "report/exhibits.tex").read_text(encoding="utf-8")


def test_a_papers_scenario_is_not_scored_once_it_has_its_own_data(bare):
    bare.write("config/scenarios/pr2020.yaml", "paper: pr2020\n")
    assert "score_paper" in bare.plan()
    rows = (f"2005-{month:02}-10,{month / 100},{-month / 10}\n" for month in range(1, 13))
    bare.write("data_raw/ecb.csv", "date,policy_surprise,stock_return\n" + "".join(rows))
    bare.write("config/scenarios/pr2020.yaml", "own_data: {events: data_raw/ecb.csv}\n")
    jobs = bare.plan()
    assert "write_report" in jobs and "score_paper" not in jobs
