"""The search for the preferences, and the points that fit about as well, on made-up yields."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

from macrofin.affine.bonds import price_bonds, price_bonds_at_ratio
from macrofin.affine.cross_section import fit_at, fit_preferences
from macrofin.affine.existence import mean_ratio
from macrofin.affine.identification import near_optimal_fits, rmse_difference
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import StateProcess
from macrofin.affine.yield_errors import NO_PRICES, objective, point_of
from macrofin.errors import NumericsError, SettingsError
from macrofin.papers.cw2020.inputs import MATURITIES
from tests.affine.fits import FITS

PERSISTENT = np.array([[0.9826, 0.0498], [-0.0096, 0.9607]])  # Phi^Q, with roots near 0.97
FAST = np.array([[0.3, 0.7], [0.42, 0.55]])  # roots of 0.98 and -0.13
ON_THE_LIMIT = np.array([[-1.2495, -1.499], [1.12425, 1.7485]])  # roots of 0.999 and -0.5
NO_SHOCK = Preferences(gamma=5, psi=1.4)
FAR_OFF = np.array([20.0, 1.6, 3.0, -30, 0, 0, -20])


@pytest.fixture
def process(thetas):
    return StateProcess.from_theta(thetas["two_factor"])


def with_shock(process, phi_q):
    return Preferences(gamma=5, psi=1.4, tilt=np.pad(process.phi_g[2:, 2:] - phi_q, (2, 0)))


def sample(process, truth, rng, noise=0.0, persistence=0.0):
    """Return states, yields with errors of `noise` percent a year, and the maturities."""
    states = process.simulate(400, rng)
    yields = price_bonds(process, truth, 0.998).yields(states, MATURITIES)
    errors = signal.lfilter([1], [1, -persistence], rng.normal(size=yields.shape), axis=0)
    return states, yields + noise / 1200 * errors / errors.std(), MATURITIES


def rmse(bonds, states, yields, months):
    return 1200 * math.sqrt(np.mean((bonds.yields(states, months) - yields) ** 2))


@pytest.mark.parametrize("shock", [True, False])
def test_exact_yields_give_back_preferences_that_are_far_from_every_start(process, shock, rng):
    near = with_shock(process, PERSISTENT) if shock else NO_SHOCK
    truth = replace(near, gamma=14, psi=0.5)  # starts have gamma up to 12, and psi from 0.59
    fit = fit_preferences(process, *sample(process, truth, rng), preference_shock=shock, starts=6)
    assert (fit.preferences.gamma, fit.preferences.psi) == pytest.approx((14, 0.5), rel=1e-4)
    assert fit.beta == pytest.approx(0.998, abs=1e-6)
    assert fit.preferences.tilt == pytest.approx(truth.tilt, abs=1e-6)
    assert not fit.limits_reached


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("phi_q", [PERSISTENT, FAST], ids=["persistent", "fast"])
def test_errors_like_the_datas_leave_a_fit_no_worse_than_the_truth(process, phi_q, seed):
    truth = with_shock(process, phi_q)
    data = sample(process, truth, np.random.default_rng(seed), noise=2, persistence=0.97)
    fit = fit_preferences(process, *data, preference_shock=True, starts=6)
    assert rmse(fit.bonds, *data) <= rmse(price_bonds(process, truth, 0.998), *data)


def test_a_minimum_on_the_limit_with_a_fast_root_is_reached(process, rng):
    """A penalty on the largest root is so stiff here that a search would stall beside it."""
    point = np.r_[5, 2, 1.1, 100 * (ON_THE_LIMIT - np.eye(2)).ravel()]
    states = process.simulate(400, rng)
    data = states, fit_at(process, point, 60).bonds.yields(states, MATURITIES), MATURITIES
    start = np.r_[2, 1.6, 1.2, -120, 0, 65, -1]
    fit = fit_preferences(process, *data, preference_shock=True, starts=start)
    assert rmse(fit.bonds, *data) < 1e-4


def test_the_fit_is_the_solution_of_its_own_beta(rng):
    """These yields come from the higher of two fixed points, which is not the model's solution."""
    process = StateProcess.from_theta(np.array(FITS["two_factor"][0]))
    point = np.array([0.1, 1.6944, 1.1373, -222.6157, -143.0416, 116.782, 74.9719])
    higher = fit_at(process, point, 60)
    assert mean_ratio(process, higher.preferences, higher.beta) < higher.mean_pc - 1
    states = process.simulate(400, rng)
    data = states, higher.bonds.yields(states, MATURITIES), MATURITIES
    fit = fit_preferences(process, *data, preference_shock=True, starts=2, extra_starts=[point])
    assert mean_ratio(process, fit.preferences, fit.beta) == pytest.approx(fit.mean_pc)


@pytest.mark.parametrize("held", [{"psi": 1.4}, {"gamma": 5}, {"psi": 1.4, "beta": 0.998}])
def test_holding_the_truth_recovers_the_rest(process, held, rng):
    truth = with_shock(process, PERSISTENT)
    data = sample(process, truth, rng)
    fit = fit_preferences(process, *data, preference_shock=True, starts=4, held=held)
    assert (fit.preferences.gamma, fit.preferences.psi) == pytest.approx((5, 1.4), rel=1e-4)
    assert fit.preferences.tilt == pytest.approx(truth.tilt, abs=1e-6)


def test_wrong_values_are_held_and_the_rest_is_the_best_on_a_grid(process, rng):
    data = sample(process, NO_SHOCK, rng)
    held = {"psi": 0.8, "beta": 0.9985}
    fit = fit_preferences(process, *data, preference_shock=False, starts=4, held=held)
    assert (fit.preferences.psi, fit.beta) == pytest.approx((0.8, 0.9985), abs=2e-6)
    grid = [
        rmse(price_bonds(process, Preferences(gamma=gamma, psi=0.8), 0.9985), *data)
        for gamma in np.linspace(1.5, 30, 30)
    ]
    assert min(grid) - 0.01 < rmse(fit.bonds, *data) < min(grid) + 1e-3


def test_trends_can_be_kept_persistent(process, rng):
    data = sample(process, with_shock(process, FAST), rng)
    fit = fit_preferences(process, *data, preference_shock=True, starts=2, min_mean_root=0.95)
    assert np.trace(process.phi_g - fit.preferences.tilt) / 2 > 0.95 - 1e-4


def test_what_cannot_be_held_is_refused(process, rng):
    data = sample(process, NO_SHOCK, rng)
    for held, error, message in (
        ({"eta": 2}, SettingsError, "not 'eta'"),
        ({"psi": 1}, SettingsError, "psi held at 1"),
        ({"beta": math.nan}, SettingsError, "beta held at nan"),
        ({"gamma": 1e7}, NumericsError, "no point with finite prices"),
    ):
        with pytest.raises(error, match=message):
            fit_preferences(process, *data, preference_shock=False, starts=2, held=held)


def test_rows_of_points_are_priced_as_each_is_alone(process, rng):
    data = sample(process, NO_SHOCK, rng)
    truths = [with_shock(process, phi_q) for phi_q in (PERSISTENT, FAST)]
    points = [point_of(process, truth, 6.0) for truth in truths]
    first, unpriced, last = objective(process, *data)(
        np.array([points[0], 1e3 * FAR_OFF, points[1]])
    )
    alone = [rmse(price_bonds_at_ratio(process, truth, 6.0, 60, True), *data) for truth in truths]
    assert np.linalg.norm([first, last], axis=1) == pytest.approx(alone)
    assert (unpriced == NO_PRICES).all()


def test_an_rmse_difference_has_the_newey_west_standard_error(process, rng):
    """Oracle: the quadratic form in the Bartlett weights, written out."""
    states, yields, _ = data = sample(process, NO_SHOCK, rng, noise=2, persistence=0.9)
    fits = [fit_at(process, np.array([2, gamma, 0.7]), 60) for gamma in (15, 5)]
    squares = [((1200 * (x.bonds.yields(states, MATURITIES) - yields)) ** 2).mean(1) for x in fits]
    differences = squares[0] - squares[1]
    centred, dates = differences - differences.mean(), np.arange(len(states))
    bartlett = np.maximum(1 - np.abs(dates[:, None] - dates) / 41, 0)  # 40 lags
    t = differences.sum() / math.sqrt(centred @ bartlett @ centred)
    gap, error = rmse_difference(*fits, *data)
    assert gap == pytest.approx(rmse(fits[0].bonds, *data) - rmse(fits[1].bonds, *data))
    assert gap / error == pytest.approx(t)


def test_a_well_identified_range_is_two_standard_errors_to_each_side(process, rng):
    """Oracle: least squares' own formula, with slopes from prices solved afresh from beta."""
    states, _, _ = data = sample(process, NO_SHOCK, rng, noise=0.5)
    best = fit_preferences(process, *data, preference_shock=False, starts=2)

    def curve(beta, gamma, psi):
        bonds = price_bonds(process, Preferences(gamma=gamma, psi=psi), beta)
        return 1200 * bonds.yields(states, MATURITIES).ravel()

    at = np.array([best.beta, best.preferences.gamma, best.preferences.psi])
    slopes = np.array([(curve(*at + step) - curve(*at)) / 1e-7 for step in 1e-7 * np.eye(3)])
    error = 0.5 * math.sqrt(np.linalg.inv(slopes @ slopes.T)[2, 2])
    psis = [fit.preferences.psi for fit in near_optimal_fits(best, [], *data, halvings=10)]
    # A Newey-West error over a tenth of the sample is itself uncertain by a quarter.
    assert (max(psis) - min(psis)) / 2 == pytest.approx(2 * error, rel=0.5)
    assert min(psis) < 1.4 < max(psis)


def test_a_weakly_identified_range_is_wide(thetas, rng):
    """With constant variances and no shock, gamma does little but shift the curve, as beta does."""
    process = StateProcess.from_theta(thetas["gaussian"])
    data = sample(process, NO_SHOCK, rng, noise=2, persistence=0.97)
    best = fit_preferences(process, *data, preference_shock=False, starts=2)
    poor = np.array([40.0, 5, 0.7])
    fits = near_optimal_fits(best, [poor], *data, halvings=4)
    gammas = [fit.preferences.gamma for fit in fits]
    assert max(gammas) > 5 * min(gammas)
    assert not any(np.array_equal(fit.point, poor) for fit in fits)
