"""The cross-section, the diagnostics, and the path from chains to exhibits on made-up data."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import signal

from macrofin.affine.bonds import price_bonds
from macrofin.affine.cross_section import fit_preferences
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import StateProcess
from macrofin.affine.sampler import Chain
from macrofin.affine.yield_errors import LIMITS, MAX_ROOT
from macrofin.errors import DataError, MacrofinWarning, NumericsError, SettingsError
from macrofin.estimation.mcmc.chains import convergence_warning, summarise
from macrofin.exhibits.published import printed_in
from macrofin.papers import published_file
from macrofin.papers.cw2020 import sampling, yield_fit
from macrofin.papers.cw2020.exhibits import figures, tables
from macrofin.papers.cw2020.inputs import (
    CALIBRATIONS,
    MATURITIES,
    MODELS,
    RESTRICTIONS,
    VARIANTS,
    Restriction,
)
from macrofin.papers.cw2020.labels import layout
from macrofin.papers.cw2020.posterior import summarise_model
from macrofin.papers.cw2020.yield_fit import _by_date, fit_variants, rebuild_model, yield_sample
from macrofin.pipeline.job import Job
from macrofin.pipeline.results import Result

TRUTH = Preferences(gamma=5, psi=1.4, tilt=np.pad([[0.01, 0.03], [0.004, -0.02]], (2, 0)))
SIZES = {"warm_up": 20, "draws": 20, "particles": 4, "path_steps": 2}


def panels(theta, months, rng):
    """Return made-up panels in the units of cw_macro and cw_yields."""
    process, dates = (
        StateProcess.from_theta(theta),
        pd.date_range("1990", periods=months, freq="MS"),
    )
    states = process.simulate(months - 1, rng)
    yields = 1200 * price_bonds(process, TRUTH, 0.998).yields(states, MATURITIES)
    return (
        pd.DataFrame(100 * states[:, :2], dates, ["inflation", "consumption_growth"]),
        pd.DataFrame(yields, dates, [f"yield_{n}" for n in MATURITIES]),
    )


def test_a_fit_at_a_limit_says_so(thetas, rng):
    process = StateProcess.from_theta(thetas["two_factor"])
    states = process.simulate(400, rng)
    yields = price_bonds(process, Preferences(gamma=0.5, psi=1.4), 0.998).yields(states, MATURITIES)
    fit = fit_preferences(process, states, yields, MATURITIES, preference_shock=False, starts=3)
    assert "risk aversion" in fit.limits_reached


def test_the_limit_on_roots_under_q_is_on_their_modulus(thetas, rng):
    process = StateProcess.from_theta(thetas["two_factor"])
    phi_q = np.array([[0.998, 0.06], [-0.06, 0.998]])  # real parts 0.998, modulus 0.9998
    truth = Preferences(gamma=5, psi=1.4, tilt=np.pad(process.phi_g[2:, 2:] - phi_q, (2, 0)))
    states = process.simulate(400, rng)
    yields = price_bonds(process, truth, 0.998).yields(states, MATURITIES)
    start = np.r_[2, 5, 1 / 1.4, 100 * (phi_q - np.eye(2)).ravel()]
    fit = fit_preferences(process, states, yields, MATURITIES, preference_shock=True, starts=start)
    roots = np.linalg.eigvals(process.phi_g - fit.preferences.tilt)
    assert np.abs(roots).max() == pytest.approx(MAX_ROOT, abs=1e-5)
    assert "the roots under Q" in fit.limits_reached


def test_bands_leave_out_the_level_of_each_draw_of_volatility(thetas, rng):
    process = StateProcess.from_theta(thetas["two_factor"])
    states = process.simulate(100, rng)
    yields = price_bonds(process, Preferences(gamma=5, psi=1.4), 0.998).yields(states, MATURITIES)
    fit = fit_preferences(process, states, yields, MATURITIES, preference_shock=False, starts=1)

    def width(shape):
        draws = states + rng.uniform(0, 1e-5, shape) * [0, 0, 0, 0, 1, 1]
        band = _by_date(fit, draws).slope
        return np.mean(band.upper - band.lower)

    assert width((50, 1, 1)) < 1e-6 * width((50, len(states), 1))


def test_diagnostics_of_autoregressive_chains(rng):
    draws = signal.lfilter([1], [1, -0.8], rng.normal(size=(4, 6000, 2)), axis=1)
    assert not convergence_warning(summarise(draws, ["a", "b"]))
    draws[0, :, 1] += 2  # one chain is stuck elsewhere
    summaries = summarise(draws, ["a", "b"])
    assert summaries["a"].ess_bulk == pytest.approx(24_000 * 0.2 / 1.8, rel=0.15)
    assert summaries["a"].sd == pytest.approx(1 / 0.6, rel=0.05)
    assert "for b. The largest R-hat is" in convergence_warning(summaries)
    with pytest.raises(NumericsError, match="never move"):
        summarise(np.ones((2, 9, 1)), ["a"])
    with pytest.raises(NumericsError, match="two chains"):
        summarise(draws[:1], ["a", "b"])


def test_calibrations_are_the_printed_posterior_means():
    for model, exhibit in (("two_factor", "table_s1"), ("four_factor", "table_s2")):
        printed = printed_in(published_file("cw2020"), exhibit)
        for name, given in CALIBRATIONS[model].items():
            *_, power = layout(name)
            if given.origin == "published":
                value = float(printed[f"{name}/mean"]) * 10.0**power
                assert given.mean == pytest.approx(value, rel=1e-12)


def test_samples_that_are_too_short_or_too_long_are_refused(thetas, rng):
    macro, yields = panels(thetas["gaussian"], 100, rng)
    with pytest.raises(SettingsError, match="'sample' leaves 12 months"):
        sampling.macro_sample(macro, "1990-01", "1990-12")
    with pytest.raises(SettingsError, match="'yield_sample' leaves 0 months"):
        yield_sample(yields, macro.iloc[:60], "1996-01", None)
    with pytest.raises(DataError, match="begin in 1990-01"):
        sampling.macro_sample(macro, "1959-02", None)


def test_a_warning_names_parameters_as_the_tables_do(thetas, rng):
    macro = sampling.macro_sample(panels(thetas["two_factor"], 60, rng)[0], "1990-01", None)
    draws = thetas["two_factor"] * rng.normal(1, 1e-4, (2, 1000, 15))
    draws[0, :, -1] *= 1.01  # one chain is stuck elsewhere
    chains = [Chain(theta, np.ones((4, 4, 61))) for theta in draws]
    with pytest.warns(MacrofinWarning, match=r"for Variance of growth \(scale\)\. The largest"):
        summarise_model("two_factor", chains, macro, seed=0, sizes=SIZES, filter_particles=9)


def test_short_chains_become_exhibits_and_are_flagged(thetas, rng, tmp_path, monkeypatch):
    # No optimum is tested, so the searches can be short.
    monkeypatch.setattr("macrofin.affine.cross_section._SECOND_STAGE_STEPS", 20)
    macro, yields = panels(thetas["two_factor"], 90, rng)
    macro = sampling.macro_sample(macro, "1990-01", None)
    yields = yield_sample(yields, macro, "1991-01", None)
    chains, posteriors, factors = {}, {}, {}

    def stored(result):
        Result(values=result).save(tmp_path / "result.json")
        return Job(tmp_path / "log").load(tmp_path / "result.json", type(result))

    for model in MODELS:
        y = macro.to_numpy()
        chains[model] = [sampling.sample_chain(y, model, n, 0, **SIZES) for n in range(2)]
        with pytest.warns(MacrofinWarning, match="NOT CONVERGED"):
            summary = summarise_model(
                model, chains[model], macro, seed=0, sizes=SIZES, filter_particles=50
            )
        posteriors[model], factors[model] = map(stored, summary)
    fits = fit_variants(chains, macro, yields, starts=2, halvings=0)
    preferences, term_structure, premia = map(stored, fits)

    # The stored preferences, solved afresh from beta, give the stored curve on the right dates.
    fitted = preferences.two_factor
    latent = np.concatenate([chain.states for chain in chains["two_factor"]]).mean(axis=0)
    states = np.hstack([macro, latent.T[1:]])[12:]
    curve = 1200 * price_bonds(*rebuild_model(fitted), fitted.beta).yields(states, MATURITIES)
    assert term_structure.two_factor.mean_yield == pytest.approx(curve.mean(axis=0))
    assert premia.two_factor.level.mean == pytest.approx(curve.mean(axis=1))

    # A restriction holds what it says, and never improves the fit.
    assert "two_factor_psi" in preferences.restricted
    for name, fit in preferences.restricted.items():
        restriction = RESTRICTIONS[name]
        held = {key: getattr(fit, key) for key in restriction.held}
        assert held == pytest.approx(restriction.held, abs=1e-5)
        assert fit.rmse >= preferences.variant(restriction.variant).rmse - 1e-6

    published = published_file("cw2020")
    for exhibit in (
        tables.table_s1(posteriors["two_factor"], printed_in(published, "table_s1")),
        tables.table_s2(posteriors["four_factor"], printed_in(published, "table_s2")),
        tables.table_gaussian(posteriors["gaussian"]),
        tables.table_preferences(preferences),
        tables.table_restricted(preferences, term_structure),
        tables.table_s3(term_structure, preferences),
        tables.table_premia(term_structure, preferences),
        figures.figure_s3(posteriors["two_factor"]),
        figures.figure_s4(factors["two_factor"]),
        figures.figure_s5(premia),
        figures.figure_s6(posteriors["four_factor"]),
        figures.figure_s7(factors["four_factor"]),
        figures.figure_premia(premia),
    ):
        assert "1997-06" in exhibit.record().note

    # Whichever limits of the search bind, the table has a row for each.
    everywhere = replace(preferences, limits_reached=dict.fromkeys(VARIANTS, LIMITS))
    rows = tables.table_preferences(everywhere).rows
    assert sum(row.key.startswith("limits/") for row in rows) == len(LIMITS)


def test_a_restriction_without_a_solution_does_not_stop_the_fit(thetas, rng, monkeypatch):
    impossible = {"high_gamma": Restriction("two_factor_no_shock", {"gamma": 1e7})}
    monkeypatch.setattr(yield_fit, "RESTRICTIONS", impossible)
    process = StateProcess.from_theta(thetas["two_factor"])
    states = process.simulate(100, rng)
    yields = price_bonds(process, Preferences(gamma=5, psi=1.4), 0.998).yields(states, MATURITIES)
    free, restricted = yield_fit._fit("two_factor_no_shock", process, states, yields, starts=2)
    assert free.preferences.gamma == pytest.approx(5, rel=1e-4)
    assert not restricted
