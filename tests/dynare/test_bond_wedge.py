"""The two readings of the Euler equation, and what the user is told about prices."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

from macrofin import EquilibriumError, load_calibration, monte_carlo_prices, solve
from macrofin.cli import main
from macrofin.habit.pricing.existence import existence_margin, no_price_advice
from tests.dynare.comparison import assert_same_dynamics
from tests.dynare.files import HEDGE, MODELS, calibration_file, economy_of

# A persistent demand shock raises the real rate by more than it raises consumption.
DEMAND = """
var c pi i d; varexo e_m e_d;
model(linear);
c = (c(-1) + c(+1))/2 - (i - pi(+1) - d)/5;
pi = 0.99*pi(+1) + c/20;
i = 0.7*i(-1) + 0.6*pi + 0.3*c + e_m;
d = 0.9*d(-1) + e_d;
end;
shocks; var e_d = 0.004^2; var e_m = 0.002^2; end;
"""
FORWARD_GUIDANCE = """
var x pi i natural u c; varexo e_n e_u e_m e_news e_a;
model(linear);
x = 0.55*x(+1) + 0.45*x(-1) - (i - pi(+1) - natural)/10;
pi = (0.995*pi(+1) + pi(-1)/2)/(1 + 0.995/2) + x/100 + u;
i = 0.8*i(-1) + 0.3*pi + x/40 + e_m + e_news(-4);
natural = 0.9*natural(-1) + e_n;
u = 0.3*u(-1) + e_u;
c - x = c(-1) - x(-1) + e_a;
end;
shocks;
var e_n = 1e-6; var e_u = 0.0006^2; var e_m = 0.0008^2; var e_news = 0.0004^2; var e_a = 0.0035^2;
end;
"""
# Expected growth is 0.7 x, and the real rate is `slope` times x.
GROWTH = """
var c x pi i; varexo e_c e_x; parameters slope; slope = -0.8;
model(linear); c = c(-1) + x + e_c; x = 0.7*x(-1) + e_x; pi = -x/10; i = pi(+1) + slope*x; end;
shocks; var e_c; stderr 0.002; var e_x; stderr 0.005; end;
"""


@pytest.mark.parametrize(
    ("text", "price", "nominal_yield"),
    [(DEMAND, 168.63, -4.068), (FORWARD_GUIDANCE, 176.84, 0.763)],
    ids=["demand", "forward guidance"],
)
def test_prices_with_the_residual_as_a_wedge(tmp_path, text, price, nominal_yield):
    economy = economy_of(tmp_path, text, bond_wedge="residual")
    prices = solve(economy, partial=False).price()
    assert prices["price_consumption"] == pytest.approx(price, rel=2e-4)
    assert prices["nominal_yield_10y"] == pytest.approx(nominal_yield, abs=2e-3)
    simulated = monte_carlo_prices(economy, np.zeros(len(economy.dynamics.states)), 0.0, batches=8)
    logs = [
        np.log(prices.iloc[0]),
        -prices["real_yield_10y"] / 10,
        -prices["nominal_yield_10y"] / 10,
    ]
    assert (abs(logs - simulated.log_prices[0]) < 2e-4 + 4 * simulated.standard_errors[0]).all()


def test_the_residual_can_be_written_as_an_expression(tmp_path):
    written_out = economy_of(tmp_path, DEMAND, bond_wedge="i - pi(+1) - 2*(c(+1) - c)")
    assert_same_dynamics(written_out, economy_of(tmp_path, DEMAND, bond_wedge="residual"))
    assert_allclose(written_out.surplus_drift, 0, atol=1e-12)


def test_a_wedge_may_be_a_shock_or_be_removed(tmp_path):
    calibration = load_calibration(calibration_file(tmp_path, DEMAND, bond_wedge="e_d / 2"))
    d = calibration.economy().dynamics
    assert_allclose(d.bond_wedge @ d.impact, [0, 0.5], atol=1e-12)
    assert_allclose(d.bond_wedge @ d.transition @ d.impact, 0, atol=1e-12)
    removed = calibration.with_values(bond_wedge="none").economy()
    assert_same_dynamics(removed, economy_of(tmp_path, DEMAND))
    with pytest.raises(EquilibriumError, match="bond wedge has a unit root"):
        economy_of(tmp_path, GROWTH, bond_wedge="c")


@pytest.mark.parametrize(
    ("text", "keys", "shock", "setting"),
    [
        (DEMAND, {}, "e_d", "residual"),
        (GROWTH, {"bond_wedge": "residual", "preferences": "{gamma: 3}"}, "e_x", "none"),
    ],
    ids=["habit", "wedge"],
)
def test_the_advice_names_the_shock_and_gives_a_price(tmp_path, capsys, text, keys, shock, setting):
    command = ["price", str(calibration_file(tmp_path, text, **keys)), "--tolerance", "1e-2"]
    assert main(command) == 0
    output, errors = capsys.readouterr()
    assert "price_consumption" not in output
    assert f"the shock {shock}:" in errors and f"--set bond_wedge={setting}" in errors
    assert main([*command, "--set", f"bond_wedge={setting}"]) == 0
    assert "price_consumption" in capsys.readouterr().out


def test_a_reading_without_a_price_is_not_advised(tmp_path):
    economy = economy_of(tmp_path, HEDGE, preferences="{gamma: 0.2}")
    assert existence_margin(economy) < 0
    assert "shock e_a:" in no_price_advice(economy) and "Neither" in no_price_advice(economy)
    fast = economy_of(tmp_path, GROWTH, preferences="{g: 12, theta0: 0.95}")
    assert "preferences alone" in no_price_advice(fast)
    risky = economy_of(tmp_path, GROWTH, preferences="{gamma: 20, theta0: 0.99}", stderr="{e_c: 0}")
    assert "long-run risk in consumption, most of all from the shock e_x" in no_price_advice(risky)


def test_the_residual_s_size_and_implausible_returns_are_reported(tmp_path, capsys):
    path = calibration_file(tmp_path, GROWTH)
    x_volatility = 400 * 0.005 / (1 - 0.7**2) ** 0.5
    for command in ("price", "moments"):
        assert main([command, str(path), "--json", "--tolerance", "1e-2"]) == 0
        output, errors = capsys.readouterr()
        printed = json.loads(output)
        assert printed["euler_residual_volatility"] == pytest.approx((0.8 + 2 * 0.7) * x_volatility)
        assert printed["real_rate_volatility"] == pytest.approx(0.8 * x_volatility)
        assert "premium of 18% and a volatility of 36%" in errors and "estimate them" in errors
    implied = load_calibration(path).implied()["euler_residual_volatility"]
    assert implied == pytest.approx(printed["euler_residual_volatility"])
    assert main(["price", str(MODELS / "pr2020.yaml")]) == 0
    output, errors = capsys.readouterr()
    assert "Euler residual" in output and errors == ""
