"""An own model and own data, through the workflow and without the US data."""

import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest
import yaml

from macrofin.pipeline.results import Result
from tests.dynare.files import HEDGE, calibration_file
from tests.habit.test_decomposition import GUIDANCE
from tests.own_model import country
from tests.workflow.harness import edit, how_to


def test_the_manual_s_scenario_builds_and_follows_its_file(new):
    files, arguments = how_to("A scenario", "dynare")
    for path, text in files.items():
        new.write(path, text)
    new.run(*arguments)
    table = new / "tables/my_model/table_announcements.csv"
    assert "ARCHIVED" in table.with_suffix(".txt").read_text(encoding="utf-8")
    sweep = pd.read_csv(new / "figures/my_model/figure_sweep.csv")
    assert sweep["y"].nunique() > 3
    before = table.read_text(encoding="utf-8")

    edit(new / "config/models/pr2020.mod", "rho_i = 0.9", "rho_i = 0.8")
    assert not new.plan(*arguments)
    edit(new / "config/models/sticky_wages.mod", "rho_i = 0.9", "rho_i = 0.8")
    new.run("tables/my_model/table_announcements.csv")
    assert table.read_text(encoding="utf-8") != before

    edit(new / "config/models/sticky_wages.mod", "rho_i = 0.8;", "ramsey_model;")
    new.attempt(*arguments).ends_plainly("sticky_wages.mod, line", "optimal policy")


def test_a_model_without_stocks_gets_its_bonds_and_the_reason(new):
    calibration_file(new / "config", HEDGE, policy_shock="e_i")
    new.write("config/scenarios/hedge.yaml", "paper: pr2020\ncalibration: config/model.yaml")
    new.run("hedge")
    moments = pd.read_csv(new / "tables/hedge/table_moments.csv", index_col=["section", "row"])
    assert moments.loc["Stocks", "Model"].isna().all()
    assert moments.loc[("10-year nominal bonds", "Volatility"), "Model"] > 0
    caption = (new / "figures/hedge/figure_asset_responses.tex").read_text(encoding="utf-8")
    assert "no finite price" in caption


def read_table(project, scenario, name):
    path = project / f"tables/{scenario}/{name}.csv"
    note = path.with_suffix(".txt").read_text(encoding="utf-8")
    return pd.read_csv(path, keep_default_na=False, na_values="").set_index("row"), note


def test_variants_news_and_a_sweep_on_another_country_s_data(new):
    calibration_file(new / "config", GUIDANCE, series="{gap: 100 * x}")
    own_data = country.write_country(new.folder, without=["real_yield_10y"])
    scenario = {
        "paper": "own_model",
        "calibration": "config/model.yaml",
        "own_data": own_data,
        "leave_out": [2020],
        "variants": {"Base & $co": None, "Passive": {"phi_pi": 0.5}},
        "news": {"e_i": {"bp": 4}, "e_fg": {"moves": "nominal_yield_8q", "bp": 1}},
        "regressors": ["funds", {"OIS_2Y": "nominal_yield_8q"}],
        "labels": {"e_fg": "Guidance $ 100%"},
        "sweep": {
            "parameter": ["phi_pi", "stderr.e_a"],
            "values": [[1.5, 2], [0.004, 0.006]],
            "moments": ["fomc_stock_on_funds", "gap_volatility"],
        },
    }
    new.write("config/scenarios/far.yaml", yaml.safe_dump(scenario, sort_keys=False))
    for other in (new / "config/scenarios").glob("[!f]*"):
        other.unlink()
    shutil.rmtree(new / "archive")
    run = new.run("extend_archive")
    assert "download_source" not in run.jobs and "Not used" not in run.output
    assert "numbers agree" in new.run("check").output

    moments, note = read_table(new, "far", "table_moments")
    assert moments["Passive"].isna().all() and moments["Base & $co"].notna().all()
    assert "Variant Passive: it is left empty" in note and "without 2020" in note
    assert "quarterly.csv. It has no real_yield_10y" in note
    assert moments.loc[moments["section"] == "10-year real bonds", "Data"].isna().all()
    slopes, note = read_table(new, "far", "table_announcements")
    expected = [country.SLOPES["stock_return"], country.PATH_SLOPE]
    assert slopes.loc["Stock return", "Data"].tolist() == pytest.approx(expected, abs=0.5)
    assert "Riksbank dates" in note and not re.search("FOMC|funds", note)
    responses = pd.read_csv(new / "figures/far/figure_macro_responses.csv")
    assert "Gap" in set(responses["title"]) and any("Guidance" in x for x in responses["y_label"])
    series = set(pd.read_csv(new / "figures/far/figure_sweep.csv")["series"])
    assert "contour 1" in series and any(name.startswith("values 2 at y = ") for name in series)
    macros = (new / "tables/far/macros.tex").read_text(encoding="utf-8")
    premium = moments.loc["Equity premium", "Base & $co"]
    assert f"{{macrofin/far/EquityPremium}}{{{premium:.2f}}}" in macros


def test_pr2020_is_estimated_on_another_country_s_data_and_names_what_they_lack(new):
    own_data = country.write_country(new.folder, without=["real_yield_10y_change"])
    scenario = {"own_data": own_data, "parameters": "estimated", "leave_out": [2020]}
    new.write("config/scenarios/far.yaml", yaml.safe_dump(scenario))
    exhibits = [f"tables/far/table_{n}.tex" for n in ("1", "2", "3", "4", "a2")]
    new.run(*exhibits, "figures/far/figure_1.pdf", "figures/far/figure_2.pdf")
    for path in [*(new / "tables/far").glob("*.tex"), *(new / "figures/far").glob("*.tex")]:
        assert not re.search("FOMC|[Ff]unds|FRED|TIPS|French|USMPD|ARCHIVED", path.read_text())
    table, note = read_table(new, "far", "table_3")
    assert table.loc["Policy surprise", "Stock return: (1)"] == pytest.approx(-7, abs=0.6)
    assert table["Stock return: (3)"].isna().all() and "no breakeven_change" in note
    estimates = Result.load(new / "data_processed/far/baseline/estimation.json").values
    for name, truth in {"sigma_x": 0.37, "sigma_pi": 0.49, "sigma_lt": 0.22}.items():
        assert abs(estimates["estimates"][name] - truth) < 3 * estimates["standard_errors"][name]

    country.write_country(new.folder, without=["output_gap"])
    new.attempt("figures/far/figure_2.pdf").ends_plainly("quarterly.csv has no column output_gap")


def test_the_workflow_and_the_command_share_archived_targets(new):
    run = new.run("tables/pr2020_joint/table_fit.tex")
    assert run.jobs["search_from_start"] == 1 and "measure_targets" not in run.jobs
    fit, note = read_table(new, "pr2020_joint", "table_fit")
    assert "ARCHIVED" in note and fit.loc["9. Equity premium", "Target"] == pytest.approx(
        7.69, abs=0.01
    )
    scenario = yaml.safe_load((new / "config/scenarios/pr2020_joint.yaml").read_text())
    block = {"parameters": {"delta": [0.15, 1]}, "moments": ["equity_volatility"], "starts": 1}
    new.write("mine.yaml", yaml.safe_dump(scenario | {"estimate": block}))
    code = "import macrofin; print(macrofin.estimate('mine.yaml').moments['model'].item())"
    done = subprocess.run(
        [sys.executable, "-c", code],
        cwd=new.folder,
        env=new.environment,
        capture_output=True,
        text=True,
    )
    assert float(done.stdout) == pytest.approx(16.78, abs=0.05) and "archived" in done.stderr
