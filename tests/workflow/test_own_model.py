"""A Dynare file, through the workflow and without data."""

import pandas as pd

from tests.dynare.files import HEDGE, calibration_file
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
