"""Amisano and Tristani's estimation on simulated data, its settings, and its stored long run."""

from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from macrofin.dsge.switching.kim_filter import kim_filter, smooth_regimes
from macrofin.dsge.switching.paths import simulate
from macrofin.errors import DataError, MacrofinWarning, SettingsError
from macrofin.estimation.mcmc.priors import from_free, to_free
from macrofin.estimation.mcmc.random_walk import covariance_at, find_mode
from macrofin.papers.at2023 import comparison, filtering, sampling
from macrofin.papers.at2023.exhibits.tables import table_moments, table_posterior
from macrofin.papers.at2023.likelihood import (
    OBSERVABLES,
    LogPosterior,
    observations,
    observed,
    split_parameters,
    structural,
    system_at,
)
from macrofin.papers.at2023.model import solve
from macrofin.papers.at2023.parameters import PARAMETERS
from macrofin.papers.at2023.posterior import summarise_chains
from macrofin.papers.at2023.results import (
    ChainSizes,
    Fit,
    Implications,
    ModelMoments,
    Posterior,
    Proposals,
    as_stored,
)
from macrofin.papers.at2023.scenario import AmisanoTristaniScenario
from macrofin.pipeline.results import Result
from macrofin.pipeline.settings import validated
from macrofin.pipeline.typed import as_type

ARCHIVE = Path(__file__).parents[2] / "archive/at2023/estimates"
PRIORS, FIXED = split_parameters({})
# Away from the prior means, so that the data must do the work.
RECOVERED = {
    **{"h": 0.75, "zeta": 30, "rho_i": 0.7, "psi_pi": 0.6, "rho_z": 0.97, "target_gap": 0.011},
    **{"gamma": 7, "psi": 1.5, "psi_y": 0.08},
    **{"sigma_z": 0.005, "sigma_g": 0.03, "ratio_i": 5, "ratio_z": 4, "policy_stays_low": 0.96},
}
TRUTH = (
    FIXED | {name: prior.mean for name, prior in PRIORS.items()} | RECOVERED | {"sigma_mu": 0.03}
)
SAMPLE = {"start": "1930Q1", "end": None}


def archived_posterior():
    path = ARCHIVE / "posterior.json"
    return as_type(Posterior, Result.load(path).values, path)


@pytest.fixture(scope="module")
def simulated():
    """A panel of 300 quarters, and whether each chain is high in them."""
    economy, rng = solve(structural(TRUTH)), np.random.default_rng(0)
    paths = simulate(economy.dynamics, 300, 1, rng)
    y = paths.of(observed(economy))[:, 0]
    y += [TRUTH[f"error_{name}"] for name in OBSERVABLES] * rng.standard_normal(y.shape)
    y[:22, -1] = np.nan
    panel = pd.DataFrame(400 * y, pd.period_range("1930Q1", periods=300, freq="Q"), OBSERVABLES)
    return panel, economy.dynamics.chains.high[paths.regimes[:, 0]]


def test_parameters_and_regimes_are_recovered(simulated):
    panel, high = simulated
    data, priors = observations(panel, **SAMPLE).to_numpy(), {n: PRIORS[n] for n in RECOVERED}
    density = LogPosterior(data, priors, TRUTH)
    start = to_free(priors, {name: prior.mean for name, prior in priors.items()})
    mode = find_mode(density, start, iterations=100)
    errors = np.sqrt(np.diag(covariance_at(density, mode)))
    assert (abs(mode - to_free(priors, TRUTH)) < 3.5 * errors).all()
    assert np.median(abs(start - to_free(priors, TRUTH)) / errors) > 5

    system = system_at(TRUTH | from_free(priors, mode)[0])
    smoothed = smooth_regimes(kim_filter(system, data).regimes, system.transition)
    guesses = smoothed @ solve(structural(TRUTH)).dynamics.chains.high > 0.5
    assert ((guesses == high).mean(axis=0) > 0.85).all()
    assert ((high.mean(axis=0) > 0.15) & (high.mean(axis=0) < 0.85)).all()  # none is easy to guess


def test_draws_without_a_solution_are_rejected_and_counted(simulated):
    density = sampling.log_posterior(simulated[0], **SAMPLE, overrides={})
    for changes in ({"h": 0.99, "psi": 3}, {"psi_pi": 0.01}, {"psi_pi": 0.02}):
        assert density(to_free(PRIORS, TRUTH | changes)) == -np.inf
    assert density(np.full(len(PRIORS), 1e3)) == -np.inf
    assert density.rejections == {"no_steady_state": 1, "no_unique_solution": 2, "no_likelihood": 1}


def test_short_chains_say_so_and_other_data_are_noticed(simulated):
    panel = simulated[0][:80]
    fixed = {n: TRUTH[n] * PARAMETERS[n].unit for n in PRIORS if n not in ("h", "rho_i")}
    problem = SAMPLE | {"overrides": fixed}
    density = sampling.log_posterior(panel, **problem)
    mode = sampling.find_posterior_mode(density, 0, 0, iterations=20)
    proposals = sampling.shape_proposals(density, [mode], 2)
    sizes = ChainSizes(warm_up=10, steps=40, thin=1)
    chains = [sampling.run_metropolis(density, proposals, chain, 0, sizes) for chain in range(2)]
    proposals = sampling.reshape_proposals(proposals, chains)
    chains = [sampling.run_metropolis(density, proposals, chain, 0, sizes) for chain in range(2)]
    with pytest.warns(MacrofinWarning, match=r"CHAINS NOT CONVERGED.*Habit \(households"):
        posterior = summarise_chains(panel, proposals, chains, **problem)
    assert posterior.mean() == pytest.approx(TRUTH, rel=0.1)
    assert as_type(Posterior, as_stored(posterior), "file") == posterior
    assert as_type(Proposals, as_stored(proposals), "file").mode_log_densities == [mode.log_density]

    fit, _ = filtering.filter_regimes(posterior, panel, **SAMPLE)
    assert fit.log_density_change == pytest.approx(0, abs=1e-8)
    assert "& fixed & $0.9985$ &  & scenario" in table_posterior(posterior, fit, {}).to_latex()
    with pytest.warns(MacrofinWarning, match="differ from those of the stored chains"):
        filtering.filter_regimes(posterior, panel + 0.5, **SAMPLE)
    with pytest.warns(MacrofinWarning, match="differ from those of the stored chains"):
        filtering.compare_filters(posterior, panel + 0.5, 50, 0, **SAMPLE)


def test_the_table_of_moments_dates_a_series_that_starts_late(simulated):
    posterior, (panel, _) = archived_posterior(), simulated
    with pytest.warns(MacrofinWarning, match="differ from those of the stored chains"):
        fit, _ = filtering.filter_regimes(posterior, panel, **SAMPLE)
    moments = ModelMoments(**asdict(fit.data), simulated_sd=fit.data.sd)
    solution = Implications(
        sample="", moments=moments, draws=0, responses={}, decompositions={}, premia={}
    )
    assert table_moments(solution, fit).note.endswith("The 10-year yield starts in 1935Q3.")
    older = asdict(fit)
    del older["late_starts"], older["rounding_errors"]  # as release 0.1.0 archived it
    assert "starts in" not in table_moments(solution, as_type(Fit, older, "file")).note


def test_only_the_ten_year_yield_may_be_missing_and_only_at_the_start(simulated):
    panel = simulated[0].copy()
    assert observations(panel, "1931Q1", "1970Q4").isna().sum().tolist() == [0] * 5 + [18]
    with pytest.raises(SettingsError, match="fewer than 40 quarters with all six"):
        observations(panel, "1930Q1", "1942Q4")
    with pytest.warns(MacrofinWarning, match="runs past 2008Q4"):
        observations(panel.set_axis(panel.index + 40), "1960Q1", None)
    panel.loc["1980Q1", "yield_10y"] = np.nan
    with pytest.raises(DataError, match="yield_10y is missing in 1980Q1"):
        observations(panel, **SAMPLE)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"gama": 5}, "Did you mean 'gamma'"),
        ({"psi": 1}, r"psi must lie in \(1, inf\)"),
        ({"h": True}, "h must be a number"),
        ({"rho_z": 1}, r"\[0, 1\), not 1"),
        ({"target_stays_low": 1}, r"\(0, 1\)"),
        ({"ratio_z": 0.5}, r"\[1, inf\)"),
        ({"error_inflation": 0}, r"\(0, inf\)"),
        ({name: p.mean * PARAMETERS[name].unit for name, p in PRIORS.items()}, "every parameter"),
    ],
)
def test_faulty_overrides(overrides, message):
    with pytest.raises(SettingsError, match=message):
        validated(AmisanoTristaniScenario, {"paper": "at2023", "overrides": overrides}, "file")


def test_the_prior_of_risk_aversion_has_the_printed_range():
    assert PRIORS["gamma"].distribution().interval(0.95) == pytest.approx((2, 30), rel=0.002)


def test_the_compared_series_have_the_exact_premia_as_their_means():
    p = structural(TRUTH | {"sigma_z": 0.002, "sigma_g": 0.01, "ratio_i": 2, "gamma": 60})
    economy = solve(p)
    paths = simulate(economy.dynamics, 251, 2000, np.random.default_rng(0))
    series, ergodic = (
        comparison.quarterly_series(economy, p.growth, paths),
        economy.dynamics.chains.ergodic,
    )
    exact = {
        "stock": economy.rows("premium").constant[:, 0],
        "bond_10y": economy.bonds([40]).excess_returns[:, 0],
    }
    for name, by_regime in exact.items():
        simple = np.expm1(series[name] / 100)
        assert simple.mean() == pytest.approx(ergodic @ by_regime, abs=4 * stats.sem(simple))
    slope = (series["yield_10y"] - series["short_rate"]).mean()
    assert series["term_premium_10y"].mean() == pytest.approx(slope, abs=0.02)


def test_the_stored_long_run_belongs_to_the_archived_data_and_todays_priors():
    """That it belongs to today's model is for `snakemake check`, which has the data."""
    posterior, fit = (Result.load(ARCHIVE / f"{name}.json") for name in ("posterior", "fit"))
    assert fit.long_run and posterior.inputs == fit.inputs
    assert posterior.values["fixed"] == pytest.approx(FIXED)
    log_prior = from_free(PRIORS, to_free(PRIORS, archived_posterior().mean()))[1]
    stored = posterior.values["log_density_at_mean"]
    assert fit.values["log_likelihood"] + log_prior == pytest.approx(stored, abs=1e-4)
