"""The meetings, the policy news and the standard errors behind an own model's tables."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from macrofin import load_calibration, solve
from macrofin.data.catalogue import SOURCES, panel_sources
from macrofin.data.panels import build_panel
from macrofin.errors import MacrofinWarning
from macrofin.habit.news import largest_news_sd, two_policy_shocks
from macrofin.papers.habit_shared.annual_data import measure_moments
from macrofin.papers.habit_shared.meetings import regress_meetings, select_meetings
from macrofin.papers.habit_shared.results import DataMoments, PricedMoments
from macrofin.papers.own_model.exhibits.tables import table_announcements, table_moments
from macrofin.papers.own_model.results import AnnouncementSlopes
from macrofin.papers.pr2020.announcements import slopes_by_state
from macrofin.papers.pr2022.fomc_data import regress_surprises
from macrofin.papers.pr2022.fomc_model import average_regressions
from macrofin.pipeline.typed import as_type

NO_MOMENTS = {"mean": {}, "run_sd": defaultdict(float), "runs": 1, "quarters": 1}
SLOPES = AnnouncementSlopes(**NO_MOMENTS, numerics="converged", study=two_policy_shocks(1, 1))


def announcements(data):
    shocks = dict.fromkeys(["short_term_policy", "long_term_policy"], "")
    return table_announcements({"Model": SLOPES}, {"funds": ""}, shocks, "", data)


@pytest.fixture
def own_meetings(mirror, tmp_path):
    """The panel of the user's own meetings: every seventh Tuesday, few of which are in USMPD."""

    def own_meetings(first, last):
        dates = pd.date_range(first, last, freq="7W-TUE", name="date")
        draws = np.random.default_rng(0).normal(0, [0.05, 0.5], (len(dates), 2))
        path = tmp_path / "fomc_surprises.csv"
        pd.DataFrame(draws, dates, ["funds_surprise", "stock_return"]).to_csv(path)
        sources = panel_sources("events", surprises="own")
        files = {role: mirror / source.path for role, source in sources.items()}
        return build_panel("events", files | {"surprises": path}, surprises="own")

    return own_meetings


def test_each_row_uses_the_user_s_meetings_and_counts_them(mirror, own_meetings):
    fomc = own_meetings("1990", "2005")
    data = regress_meetings(select_meetings(fomc, "1990-01-01", None))
    numbers = announcements(data).record().numbers

    lines = (path := mirror / SOURCES["gsw_nominal"].path).read_text("utf-8").splitlines()
    header = next(n for n, line in enumerate(lines) if line.startswith("Date,"))
    curve = pd.read_csv(path, skiprows=header, index_col="Date", parse_dates=True)
    change = curve["SVENY10"].dropna().diff().reindex(fomc.index).dropna()
    slope = np.polyfit(fomc["funds_surprise"][change.index], change, 1)[0]
    assert numbers["nominal/data"].value == pytest.approx(slope)
    counts = [numbers[f"{row}/meetings"].value for row in ("stock", "nominal", "real")]
    assert counts == [len(fomc), len(change), fomc["real_yield_10y_change"].count()]
    assert 0 < counts[2] <= len(fomc["1999":])
    assert len(change) > 0.95 * len(fomc)


def test_a_sample_before_tips_has_no_real_slope(own_meetings):
    days = select_meetings(own_meetings("1990", "1998"), "1990-01-01", None)
    numbers = announcements(regress_meetings(days)).record().numbers
    assert "nominal/data" in numbers
    assert "real/data" not in numbers


def test_the_journal_paper_s_rows_use_the_scenario_s_meetings_too(panel):
    sample = "2000-01-01", "2010-12-31"
    fomc = panel("events")[sample[0] : sample[1]]
    moved = pd.Timestamp("2004-01-28")
    fomc = fomc.rename(index={moved: moved - pd.Timedelta(days=1)})
    days = select_meetings(fomc, *sample)
    data = regress_surprises(days, panel("futures"), panel("journal"), *sample)
    assert data.yields["nominal"]["funds"].observations == len(fomc)
    assert data.yields["nominal"]["futures"].observations == len(fomc) - 1


def test_an_archived_row_that_dropped_meetings_says_so(own_meetings):
    days = select_meetings(own_meetings("1999", "2005"), "1999-01-01", None)
    data = regress_meetings(days.dropna(subset="nominal_yield_10y_change"))
    old = replace(data, nominal_sample=None)
    assert "USMPD" not in announcements(old).note
    more = replace(data.stocks, observations=data.stocks.observations + 9)
    assert "9 meetings that USMPD" in announcements(replace(old, stocks=more)).note


def test_the_largest_news_leaves_a_singular_covariance():
    d = load_calibration("cpv2020_period1").economy().dynamics  # its shocks are correlated
    rest = d.shock_covariance - np.diag([0, largest_news_sd(d, d.shocks[1]) ** 2, 0])
    eigenvalues = np.linalg.eigvalsh(rest)
    assert eigenvalues[0] / eigenvalues[-1] == pytest.approx(0, abs=1e-10)


def test_the_papers_warn_of_news_larger_than_its_shock():
    with pytest.warns(MacrofinWarning, match="'short_term_policy'.* 50 bp.* only 37 bp"):
        slopes_by_state(solve(load_calibration("pr2020").economy()), (50, 3.3), runs=2, seed=0)
    calm = load_calibration("pr2022").with_values(sigma_i=0.9).economy()
    with pytest.warns(MacrofinWarning, match="'policy'.* 100 bp.* only 90 bp"):
        average_regressions(solve(calm), 100, runs=2, seed=0)


@pytest.mark.parametrize("name", ["consumption", "inflation", "funds_rate"])
def test_annual_changes_have_newey_west_errors(panel, name):
    change = panel("journal")[name].diff(4)["1994Q1":"2019Q1"].to_numpy()
    u = (change - change.mean()) ** 2 - change.var()
    weights = (1 - np.abs(np.subtract.outer(range(len(u)), range(len(u)))) / 7).clip(0)
    expected = np.sqrt(u @ weights @ u) / len(u) / (2 * change.std(ddof=1))
    errors = measure_moments(panel("journal"), "1994Q1", "2019Q1").valid_errors()
    assert errors[f"annual_{name}_change_volatility"] == pytest.approx(expected)


def test_archived_errors_that_ignore_overlap_are_not_used():
    moments = {"equity_premium": 8.0, "annual_funds_rate_change_volatility": 1.3}
    stored = {"sample": "", "moments": moments, "standard_errors": dict.fromkeys(moments, 0.1)}
    model = PricedMoments(**NO_MOMENTS, numerics="converged")
    table = table_moments(
        {"Model": model},
        dict.fromkeys(moments, ""),
        "",
        as_type(DataMoments, stored, "moments.json"),
    )
    assert [number.standard_error for number in table.record().numbers.values()] == [0.1, 0]
