"""`macrofin.estimate` and its command, on targets whose answer is known."""

import json

import numpy as np
import pytest
import yaml

import macrofin
from macrofin.cli import main
from macrofin.errors import MacrofinError, MacrofinWarning
from tests.dynare.files import MODELS

STICKY = MODELS / "sticky_wages.yaml"
SAMPLE = {"start": "2001Q2", "end": "2019Q2"}


def given(value, se):
    return {"value": value, "se": se}


def in_short_samples(calibration, statistics, count=3000):
    """Oracle: average pandas statistics over pieces of one simulation by the public functions."""
    sample = macrofin.simulate(
        macrofin.solve(calibration.economy(), "converged"), 73 * count, seed=9
    )
    pieces = sample.groupby(np.arange(len(sample)) // 73)
    values = {name: statistic(pieces, sample) for name, statistic in statistics.items()}
    return {name: given(x.mean(), x.std()) for name, x in values.items()}


def change_volatility(column):
    return lambda pieces, sample: sample[column].diff().groupby(pieces.ngroup()).std()


STATISTICS = {
    "output_gap_volatility": lambda pieces, _: pieces["output_gap"].std(),
    "inflation_change_volatility": change_volatility("inflation"),
    "funds_rate_change_volatility": change_volatility("funds_rate"),
    "equity_volatility": lambda pieces, _: 2 * pieces["stock"].std(),
    "equity_premium": lambda pieces, _: 4 * pieces["stock"].mean() + pieces["stock"].var() / 50,
    "real_bond_volatility": lambda pieces, _: 2 * pieces["real_bond"].std(),
    "nominal_bond_volatility": lambda pieces, _: 2 * pieces["nominal_bond"].std(),
}


def test_a_dynare_file_s_parameters_are_recovered_from_far_starts():
    truth = macrofin.load_calibration(STICKY)
    parameters = {
        "rho_i": {"bounds": [0.5, 0.97], "start": 0.7},
        "stderr.phillips_curve": {"bounds": [0.0003, 0.004], "start": 0.0025},
        "stderr.long_term_policy": {"bounds": [0.0001, 0.002], "start": 0.0015},
        "preferences.delta": {"bounds": [0.15, 1], "start": 0.9},
    }
    targets = in_short_samples(truth, STATISTICS)
    result = macrofin.estimate(truth, parameters, targets, starts=2, sample=SAMPLE)
    table = result.parameters
    errors = (table["estimate"] - [truth.value(name) for name in table.index]) / table["se"]
    assert errors.abs().max() < 0.35
    assert result.objective < 0.1 < 50 < result.to_dict()["start_objective"]
    assert result.to_dict()["agreeing"] == 2 and result.j_test.p_value > 0.9
    assert result.sensitivity.loc["stderr.phillips_curve"].idxmax() == "inflation_change_volatility"
    assert result.calibration.values["rho_i"] == table.loc["rho_i", "estimate"]


def test_the_volatility_of_iid_growth_has_its_textbook_error():
    """A sample s.d. has the error σ / √(2(T − 1)). The larger of that and the given one counts."""
    for given_se in (0.01, 0.5):
        moments = {"consumption_growth_volatility": given(3.0, given_se)}
        result = macrofin.estimate(
            "cc1999", {"sigma_c": [0.2, 3]}, moments, starts=1, sample=SAMPLE
        )
        estimate, se = result.parameters.loc["sigma_c", ["estimate", "se"]]
        assert estimate == pytest.approx(1.5, rel=0.015)
        assert se == pytest.approx(max(1.5 / np.sqrt(144), given_se / 2), rel=0.07)
        assert result.j_test is None


def test_any_function_of_a_sample_can_be_a_moment():
    truth = macrofin.load_calibration("pr2020").with_values(sigma_pi=0.9)
    data = macrofin.simulate(macrofin.solve(truth.economy()), 400, seed=1)
    moments = {"spread": lambda sample: sample["inflation"].diff().abs().mean()}
    result = macrofin.estimate(
        "pr2020", {"sigma_pi": [0.1, 2]}, moments, starts=1, samples=10, data=data
    )
    assert result.moments.loc["spread", "target"] == pytest.approx(moments["spread"](data))
    estimate, se = result.parameters.loc["sigma_pi", ["estimate", "se"]]
    assert abs(estimate - 0.9) < 3 * se < 0.2


def test_the_var_s_responses_recover_a_shock():
    truth = macrofin.load_calibration("pr2020").with_values(sigma_x=0.6)
    data = macrofin.simulate(macrofin.solve(truth.economy()), 300, seed=2)
    result = macrofin.estimate(
        "pr2020", {"sigma_x": [0.1, 0.8]}, ["var_responses"], starts=1, data=data
    )
    estimate, se = result.parameters.loc["sigma_x", ["estimate", "se"]]
    assert len(result.moments) == 51 and abs(estimate - 0.6) < 3 * se < 0.15


def test_an_announcement_slope_is_that_of_the_public_functions():
    solution = macrofin.solve(
        macrofin.load_calibration("pr2022").with_values(delta=0.5).economy(), "converged"
    )
    returns = macrofin.announcement_returns(solution, {"policy": 6.5 / 40_000}, 50_000)
    slope = macrofin.announcement_regressions(returns).loc["stock", "funds_surprise"]
    moments = {"fomc_stock_on_funds": given(slope, 1.0)}
    result = macrofin.estimate("pr2022", {"delta": [0.3, 1]}, moments, starts=1, sample=SAMPLE)
    estimate, se = result.parameters.loc["delta", ["estimate", "se"]]
    assert estimate == pytest.approx(0.5, abs=0.01)
    assert se == pytest.approx(0.5 / abs(slope), rel=0.05)  # the slope is proportional to 1 / delta


def test_bounds_and_lack_of_identification_are_reported():
    """Leverage moves no macro moment, and the target needs a sigma_pi beyond its bound."""
    parameters = {"sigma_pi": [0.1, 0.6], "delta": [0.2, 1], "sigma_x": [0.1, 0.8]}
    moments = {
        "inflation_change_volatility": given(3, 0.1),
        "output_gap_volatility": given(1.1, 0.1),
        "consumption_growth_volatility": given(1.6, 0.1),
    }
    result = macrofin.estimate("pr2020", parameters, moments, starts=1, sample=SAMPLE)
    table = result.parameters
    assert table["on_bound"].tolist() == [True, False, False]
    assert table["identified"].tolist() == [True, False, True]
    assert table["se"].isna().tolist() == [True, True, False]
    assert result.to_dict()["weakest_direction"]["delta"] == pytest.approx(1)
    assert result.j_test.degrees_of_freedom == 2
    assert "not identified" in repr(result) and "rejected" in result._repr_html_()


def test_a_search_passes_infinite_prices_and_stops_short_of_them():
    """With large demand shocks alone stocks have no price, and the target asks for just those."""
    start = macrofin.load_calibration("pr2020").with_values(
        sigma_pi=0.05, sigma_st=0.05, sigma_lt=0.05
    )
    parameters = {"sigma_x": {"bounds": [0.01, 1], "start": 1}}
    moments = {"output_gap_volatility": given(3, 0.5), "equity_volatility": given(10, 100)}
    with pytest.warns(MacrofinWarning, match="next to parameters at which stocks have no finite"):
        result = macrofin.estimate(start, parameters, moments, starts=2, sample=SAMPLE)
    assert macrofin.solve(result.calibration.economy(), if_infinite="raise").finite_price
    assert result.to_dict()["start_objective"] is None and result.to_dict()["agreeing"] == 2


@pytest.mark.parametrize(
    ("parameters", "moments", "message"),
    [
        ({"delta": [0.2, 1]}, {"equity_premum": "data"}, "Did you mean 'equity_premium'"),
        ({"delta": [0.5, 1]}, ["equity_premium"], r"leave out the calibration's value, 0\.4"),
        ({"delta": {"bounds": [0.2, 1], "start": 2}}, ["equity_premium"], "leave out the start"),
        ({"delta": [1, 0.2]}, ["equity_premium"], r"\[lower, upper\]"),
        ({"delta": [0.2, 2]}, ["equity_premium"], "must lie in"),
        ({"delt": [0.2, 1]}, ["equity_premium"], "Did you mean 'delta'"),
        ({"delta": [0.2, 1], "g": [1, 3]}, ["equity_premium"], "fewer moments"),
        ({"delta": [0.2, 1]}, {"equity_premium": {"value": 6}}, "both 'value' and 'se'"),
        ({"delta": [0.2, 1]}, {"equity_premium": 6}, "write 'data'"),
        (
            {"gamma_pi": {"bounds": [0.1, 0.5], "start": 0.3}},
            {"equity_premium": given(6, 2)},
            "No feasible point.*At the start.*equilibri",
        ),
    ],
)
def test_mistakes(parameters, moments, message):
    with pytest.raises(MacrofinError, match=message):
        macrofin.estimate("pr2020", parameters, moments)


def test_the_command_prints_json_and_saves_a_calibration(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    block = {
        "parameters": {"preferences.delta": {"bounds": [0.15, 1]}},
        "moments": {"equity_volatility": given(17, 2)},
        "starts": 1,
    }
    scenario = {"paper": "own_model", "calibration": str(STICKY), "estimate": block}
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(scenario))
    assert main(["estimate", "s.yaml", "--json", "--save", "fit.yaml"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["moments"]["equity_volatility"]["model"] == pytest.approx(17, abs=0.05)
    saved = macrofin.load_calibration("fit.yaml")
    assert (
        saved.values["preferences.delta"] == printed["parameters"]["preferences.delta"]["estimate"]
    )
    volatility = macrofin.moments(macrofin.solve(saved.economy()), runs=5).loc["equity_volatility"]
    assert volatility["mean"] == pytest.approx(17, abs=0.5)
    assert main(["estimate", "s.yaml", "--save", "s.yaml"]) == 2


def test_the_worked_example_s_targets_are_those_of_an_independent_prototype(panel):
    from macrofin.papers.own_model.data_moments import measure_targets, quarterly_rows

    data = measure_targets(quarterly_rows(panel("quarterly"), **SAMPLE))
    prototype = {
        "output_gap_ar1": (0.963, 0.0312),
        "funds_rate_change_volatility": (0.423, 0.0861),
        "equity_premium": (7.69, 3.67),
        "breakeven_beta": (-0.226, 0.0418),
    }
    for name, (value, se) in prototype.items():
        assert data.moments[name] == pytest.approx(value, rel=2e-3)
        assert data.standard_errors[name] == pytest.approx(se, rel=0.05)
