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
from macrofin.estimation.mcmc.chains import convergence_warning
from macrofin.estimation.mcmc.modes import covariance_at
from macrofin.estimation.mcmc.priors import from_free, to_free
from macrofin.papers.at2023 import comparison, filtering, modes, sampling
from macrofin.papers.at2023.coordinates import Coordinates
from macrofin.papers.at2023.exhibits.tables import (
    table_modes,
    table_moments,
    table_posterior,
    table_priors,
    table_restricted,
)
from macrofin.papers.at2023.implications import decompositions
from macrofin.papers.at2023.likelihood import (
    OBSERVABLES,
    LogPosterior,
    last_regimes,
    observations,
    observed,
    split_parameters,
    structural,
    system_at,
)
from macrofin.papers.at2023.model import SteadyStateError, habit_limit, solve, steady_state
from macrofin.papers.at2023.parameters import PARAMETERS, PUBLISHED_PREFERENCES
from macrofin.papers.at2023.posterior import centre_of, summarise_chains
from macrofin.papers.at2023.results import (
    ChainSizes,
    Fit,
    Implications,
    ModelMoments,
    Posterior,
    Proposals,
    RestrictedMode,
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
# As in the real data, the habit is within 1% of the largest that leaves a steady state.
EDGE = TRUTH | {"gamma": 5, "psi": 2.2, "phi": 2, "h": 0.738, "psi_y": 0.2, "sigma_mu": 0.02}
SAMPLE = {"start": "1930Q1", "end": None}


def archived_posterior():
    path = ARCHIVE / "posterior.json"
    return as_type(Posterior, Result.load(path).values, path)


def simulate_panel(truth, quarters, seed):
    """Return a panel, and whether each chain is high in its quarters."""
    economy, rng = solve(structural(truth)), np.random.default_rng(seed)
    paths = simulate(economy.dynamics, quarters, 1, rng)
    y = paths.of(observed(economy))[:, 0]
    y += [truth[f"error_{name}"] for name in OBSERVABLES] * rng.standard_normal(y.shape)
    y[:22, -1] = np.nan
    index = pd.period_range("1930Q1", periods=quarters, freq="Q")
    high = economy.dynamics.chains.high[paths.regimes[:, 0]]
    return pd.DataFrame(400 * y, index, OBSERVABLES), high


@pytest.fixture(scope="module")
def simulated():
    return simulate_panel(TRUTH, 300, seed=0)


def recover(panel, truth, names):
    """Search from the prior, and return the density and the mode, which must be near the truth."""
    data = observations(panel, **SAMPLE).to_numpy()
    density = LogPosterior(data, {name: PRIORS[name] for name in names}, truth)
    true = density.coordinates.to_free(truth)
    start = modes.find_posterior_mode(density, 0, 0, iterations=0)
    mode = modes.find_posterior_mode(density, 0, 0, iterations=100)
    errors = np.sqrt(np.diag(covariance_at(density, mode.point)))
    assert np.median(abs(start.point - true) / errors) > 5
    assert (abs(mode.point - true) < 3.5 * errors).all()
    assert mode.log_density >= density(true)
    return density, truth | density.coordinates.from_free(mode.point)[0]


def test_a_mode_at_the_edge_of_the_steady_state_is_recovered():
    panel, _ = simulate_panel(EDGE, 172, seed=1)
    _, found = recover(panel, EDGE, ["gamma", "psi", "h", "phi", "psi_y", "sigma_z"])
    assert min(values["h"] / habit_limit(values) for values in (EDGE, found)) > 0.98


def test_parameters_and_regimes_are_recovered(simulated):
    panel, high = simulated
    density, found = recover(panel, TRUTH, RECOVERED)
    system, data = system_at(found), density.data
    smoothed = smooth_regimes(kim_filter(system, data).regimes, system.transition)
    guesses = smoothed @ solve(structural(TRUTH)).dynamics.chains.high > 0.5
    assert ((guesses == high).mean(axis=0) > 0.85).all()
    assert ((high.mean(axis=0) > 0.15) & (high.mean(axis=0) < 0.85)).all()  # none is easy to guess


def test_the_last_regimes_follow_the_true_ones(simulated):
    panel, high = simulated
    data, ends = observations(panel, **SAMPLE).to_numpy(), np.arange(100, 301, 5)
    chances = np.array([list(last_regimes(TRUTH, data[:end]).values()) for end in ends])
    errors = np.square(chances - high[ends - 1]).mean(axis=0)
    assert (errors < high[ends - 1].var(axis=0)).all()  # those of the best constant guess


def test_the_shares_of_the_regimes_depend_on_where_forecasts_start():
    """Next quarter's policy shock has its low variance, or `ratio_i` squared times that."""
    truth = TRUTH | {"policy_stays_low": 1 - 1e-9, "policy_stays_high": 1 - 1e-9}
    for chance in (0, 0.25, 1):
        shares = decompositions(truth, {"policy": chance, "target": 0.5, "technology": 0})
        ratio = np.divide(shares["funds_rate"]["policy_regime"], shares["funds_rate"]["policy"])
        assert ratio == pytest.approx(chance * (truth["ratio_i"] ** 2 - 1), abs=1e-3)


def test_the_habits_limit_is_the_edge_of_the_steady_state():
    limit = habit_limit(EDGE)
    assert steady_state(structural(EDGE | {"h": limit - 1e-9}))["eta"] > 1e6
    with pytest.raises(SteadyStateError):
        steady_state(structural(EDGE | {"h": limit + 1e-9}))


@pytest.mark.parametrize("names", [("psi", "h", "phi"), ("psi", "phi")])
def test_the_coordinates_keep_the_priors(names):
    """Oracle: SciPy's densities, times the determinant of a numerical Jacobian."""
    coordinates = Coordinates({name: PRIORS[name] for name in names}, EDGE)
    free = coordinates.to_free(EDGE)
    values, log_prior = coordinates.from_free(free)
    assert values == pytest.approx({name: EDGE[name] for name in names})

    def natural(x):
        return np.array(list(coordinates.from_free(x)[0].values()))

    jacobian = [(natural(free + s) - natural(free - s)) / 2e-5 for s in 1e-5 * np.eye(len(free))]
    expected = sum(PRIORS[name].distribution().logpdf(EDGE[name]) for name in names)
    assert log_prior == pytest.approx(expected + np.linalg.slogdet(jacobian)[1], abs=1e-6)


def test_the_centre_has_a_steady_state_where_the_mean_has_none(simulated):
    ends = [EDGE | {"psi": 1.5, "phi": 6}, EDGE | {"psi": 4, "phi": 1}]
    ends = [end | {"h": 0.999 * habit_limit(end)} for end in ends]
    mean = {name: (ends[0][name] + ends[1][name]) / 2 for name in EDGE}
    with pytest.raises(SteadyStateError):
        steady_state(structural(mean))
    density = sampling.log_posterior(simulated[0][:80], **SAMPLE, overrides={})
    draws = np.array([density.coordinates.to_free(end) for end in ends])
    centre = FIXED | centre_of(density, draws, mode={})
    assert centre["h"] == pytest.approx(0.999 * habit_limit(centre))

    held = sampling.log_posterior(simulated[0][:80], **SAMPLE, overrides={"h": 0.9})
    beyond = np.array([held.coordinates.to_free(EDGE)])
    assert centre_of(held, beyond, mode={"psi": 1.1}) == {"psi": 1.1}


def test_draws_without_a_solution_are_rejected_and_counted(simulated):
    density = sampling.log_posterior(simulated[0], **SAMPLE, overrides={})
    for changes in ({"phi": -1}, {"psi_pi": 0.01}, {"psi_pi": 0.02}):
        assert density(to_free(PRIORS, TRUTH | changes)) == -np.inf
    assert density(np.full(len(PRIORS), 1e3)) == -np.inf
    assert density.rejections == {"no_steady_state": 1, "no_unique_solution": 2, "no_likelihood": 1}


@pytest.mark.parametrize("changes", [{"psi": 1e7}, {"sigma_z": 1e200}])
def test_extreme_parameters_are_rejected_without_an_error(simulated, changes):
    density = sampling.log_posterior(simulated[0], **SAMPLE, overrides={})
    assert density(to_free(PRIORS, TRUTH | changes)) == -np.inf


def test_short_chains_say_so_and_other_data_are_noticed(simulated):
    panel = simulated[0][:80]
    fixed = {n: TRUTH[n] * PARAMETERS[n].unit for n in PRIORS if n not in ("h", "rho_i")}
    problem = SAMPLE | {"overrides": fixed}
    density = sampling.log_posterior(panel, **problem)
    mode = modes.find_posterior_mode(density, 0, 0, iterations=20)
    proposals = sampling.shape_proposals(density, [mode], 2)
    sizes = ChainSizes(warm_up=10, steps=40, thin=1)
    chains = [sampling.run_metropolis(density, proposals, chain, 0, sizes) for chain in range(2)]
    proposals = sampling.reshape_proposals(proposals, chains)
    chains = [sampling.run_metropolis(density, proposals, chain, 0, sizes) for chain in range(2)]
    with pytest.warns(MacrofinWarning, match=r"CHAINS NOT CONVERGED.*Habit \(households"):
        posterior = summarise_chains(panel, proposals, chains, **problem, iterations=20)
    assert posterior.point() == pytest.approx(TRUTH, rel=0.1)
    assert as_type(Posterior, asdict(posterior), "file") == posterior
    assert as_type(Proposals, asdict(proposals), "file").heights == [mode.log_density]

    assert posterior.modes == proposals.modes  # the search from the centre finds nothing new
    cut_short = modes.find_posterior_mode(density, 0, 0, iterations=0)
    far = sampling.shape_proposals(density, [cut_short], 2).modes
    new, old = modes.with_mode_near(density, far, proposals.centre, iterations=20)
    assert (new.searches, old.searches) == (0, 1)
    assert new.log_density == pytest.approx(mode.log_density, abs=1e-3)
    assert table_modes(posterior).record().numbers["mode_1/share"].value == pytest.approx(100)

    fit, history = filtering.filter_regimes(posterior, panel, **SAMPLE)
    assert fit.log_density_change == pytest.approx(0, abs=1e-8)
    assert posterior.last_regimes == pytest.approx({c: x[-1] for c, x in history.filtered.items()})
    assert "& fixed & $0.9985$ &  & scenario" in table_priors(posterior).to_latex()
    both = table_posterior(posterior, fit, {})
    assert "fixed,0.9985,,scenario" in both.to_csv() and "Family" not in both.to_latex()
    with pytest.warns(MacrofinWarning, match="differ from those of the stored chains"):
        filtering.filter_regimes(posterior, panel + 0.5, **SAMPLE)
    with pytest.warns(MacrofinWarning, match="differ from those of the stored chains"):
        filtering.compare_filters(posterior, panel + 0.5, 50, 0, **SAMPLE)


def test_the_restricted_mode_keeps_the_published_preferences_and_says_if_it_is_cut_short(simulated):
    free = ("rho_i", "zeta", *PUBLISHED_PREFERENCES)
    overrides = {n: TRUTH[n] * PARAMETERS[n].unit for n in PRIORS if n not in free}
    held = AmisanoTristaniScenario(paper="at2023", overrides=overrides).restricted_overrides
    panel, problem = simulated[0][:80], SAMPLE | {"overrides": held}
    density = sampling.log_posterior(panel, **problem)
    for iterations in (1, 30):
        ends = [modes.find_posterior_mode(density, search, 0, iterations) for search in range(2)]
        restricted = modes.weigh_restricted_modes(panel, ends, **problem)
        assert [restricted.point()[name] for name in ("gamma", "psi", "h")] == [7.14, 1.49, 0.82]
        note = table_restricted(restricted, archived_posterior()).note
        assert ("NOT CONVERGED" in note) == (iterations == 1)
    assert "Of 2 searches, 2 ended there." in note


@pytest.mark.parametrize(
    "fixed", [["psi"], [name for name in PRIORS if name not in PUBLISHED_PREFERENCES]]
)
def test_a_scenario_that_fixes_a_preference_or_all_else_has_no_restricted_mode(fixed):
    overrides = {name: TRUTH[name] * PARAMETERS[name].unit for name in fixed}
    scenario = AmisanoTristaniScenario(paper="at2023", overrides=overrides)
    assert "restricted" not in scenario.estimates()


def test_a_posterior_of_the_first_release_serves_and_warns():
    stored = Result.load(ARCHIVE / "posterior.json").values
    older = {key: x for key, x in stored.items() if key not in ("centre", "modes", "last_regimes")}
    with pytest.warns(MacrofinWarning, match="from release 0.1.0"):
        posterior = as_type(Posterior, older, "file")
    assert posterior.point()["gamma"] == stored["parameters"]["gamma"]["mean"]
    assert len(table_modes(posterior).rows) == len(stored["run"]["mode_heights"])


def test_the_spending_share_is_what_the_observables_leave_of_output(mirror):
    gdp, consumption = (
        pd.read_csv(mirror / f"fred/{name}.csv", index_col=0).iloc[:, 0]["1966":"2009"]
        for name in ("GDP", "PCEC")
    )
    assert len(gdp) == 172
    assert FIXED["spending"] == pytest.approx(1 - (consumption / gdp).mean(), abs=0.005)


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
    log_prior = from_free(PRIORS, to_free(PRIORS, archived_posterior().point()))[1]
    stored = posterior.values["log_density_at_mean"]
    assert fit.values["log_likelihood"] + log_prior == pytest.approx(stored, abs=1e-4)


def test_the_stored_long_runs_have_converged_and_rest_on_the_same_data():
    posterior, restricted = (
        Result.load(ARCHIVE / f"{n}.json") for n in ("posterior", "restricted")
    )
    assert restricted.long_run and restricted.inputs == posterior.inputs
    assert not convergence_warning(archived_posterior().parameters)
    best = as_type(RestrictedMode, restricted.values, "file").modes[0]
    assert best.converged and best.log_likelihood < archived_posterior().modes[0].log_likelihood
