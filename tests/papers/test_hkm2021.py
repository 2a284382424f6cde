"""The paper's moments, estimator, settings and exhibits."""

from dataclasses import asdict, astuple, fields, replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.api import VAR
from statsmodels.tsa.filters.hp_filter import hpfilter

from macrofin.dsge import pruning
from macrofin.errors import DataError, EquilibriumError, MacrofinWarning, SettingsError
from macrofin.estimation.smm.moment_matching import MomentMatching
from macrofin.exhibits.published import printed_in, published_numbers
from macrofin.papers import published_file
from macrofin.papers.hkm2021 import data_moments, means, simulation
from macrofin.papers.hkm2021.estimation import Estimation
from macrofin.papers.hkm2021.exhibits import tables
from macrofin.papers.hkm2021.model import solve
from macrofin.papers.hkm2021.moments import hp_cycle, table_moments
from macrofin.papers.hkm2021.parameters import DEBT_CASES, PARAMETERS, Parameters
from macrofin.papers.hkm2021.results import DataMoments, FittedModel, LocalSearch, ModelMoments
from macrofin.papers.hkm2021.scenario import HorvathKaszabMarsalScenario
from macrofin.pipeline.results import Result
from macrofin.pipeline.settings import validated
from macrofin.pipeline.typed import as_type

MILD = Parameters(ez=-30)


@pytest.fixture(scope="module")
def panel():
    """Independent noise in the panel's layout, with the bond series starting late."""
    names = [
        *data_moments.PER_HEAD,
        *data_moments.RATES,
        *data_moments.LATE_SERIES.values(),
        "population",
    ]
    names += ["real_wage", "commodity_prices", "funds_rate", "equity_excess_return"]
    names += ["shiller_excess_return"]
    quarters = pd.period_range("1959Q1", "2008Q4", freq="Q")
    values = np.random.default_rng(0).normal(size=(len(quarters), len(names)))
    frame = pd.DataFrame(values, quarters, names)
    frame.loc[:"1961Q1", list(data_moments.LATE_SERIES.values())] = np.nan
    return frame


def test_the_filter_is_statsmodels():
    walks = np.random.default_rng(0).normal(size=(2, 150)).cumsum(axis=1)
    np.testing.assert_allclose(hp_cycle(walks), [hpfilter(w, 1600)[0] for w in walks], atol=1e-8)


def test_data_moments_their_dates_and_their_errors(panel):
    data = data_moments.bootstrap_moments(panel, "1960Q1", "2007Q4", seed=0)
    growth = 4 * (panel["consumption"] - panel["population"]).diff()["1960":"2007"]
    sample, bill = panel["1960":"2007"], panel["short_rate"].shift()["1960":"2007"] / 400
    equity, market = (
        400 * (np.exp(sample[f"{name}_excess_return"] / 100 + bill) - np.exp(bill))
        for name in ("shiller", "equity")
    )
    expected = {
        "sd_dc": growth.std(ddof=0),
        "corr_dc_inflation": growth.corr(sample["inflation"]),
        "mean_bond": 4 * sample["bond_excess_return"].mean(),
        "sharpe_equity": equity.mean() / equity.std(ddof=0),
    }
    assert {name: data.moments[name] for name in expected} == pytest.approx(expected)
    assert data.market["corr_dc_equity"] == pytest.approx(growth.corr(market))
    without = panel.drop(columns="shiller_excess_return")
    other = data_moments.bootstrap_moments(without, "1960Q1", "2007Q4", seed=0, equity="market")
    assert other.moments == pytest.approx(data.moments | data.market) and len(data.market) == 4
    assert (data.first["sd_dc"], data.first["mean_slope"]) == ("1960Q1", "1961Q2")
    assert data.covariance["mean_slope"]["mean_slope"] == pytest.approx(1 / 187, rel=0.6)
    with pytest.raises(DataError, match="too few"):
        data_moments.bootstrap_moments(panel, "2000Q1", "2007Q4", seed=0)


def test_var_responses_are_statsmodels(panel):
    ours = data_moments.estimate_policy_var(panel, "1960Q1", "2007Q4", seed=0)
    frame = panel.assign(
        commodity_inflation=4 * panel["commodity_prices"].diff(),
        equity=panel["equity_excess_return"],
        **{name: panel[name] - panel["population"] for name in data_moments.PER_HEAD},
    )["1960":"2007"]
    series, time = frame[data_moments.VAR_ORDER].to_numpy(copy=True), np.arange(192)
    for column in series.T[:5]:
        column -= np.polyval(np.polyfit(time, column, 1), time)
    expected = VAR(series).fit(1).orth_ma_rep(20)[:, :, -2].T
    np.testing.assert_allclose(list(ours.response.values()), expected, atol=1e-9)
    assert ours.lower["funds_rate"][0] < expected[-2, 0] < ours.upper["funds_rate"][0]


def test_simulated_moments_are_those_of_exact_formulas():
    # The formulas are of second order, so the shocks are small enough for higher ones to vanish.
    p = replace(MILD, constant_debt=True, sigma_a=5e-4, sigma_g=4e-4, sigma_i=1e-4)
    series = simulation.simulated_series(p, simulation.draw_shocks(30_000, 0))
    moments, solution = table_moments(series), solve(p, 2)
    variance = pruning.linear_covariance(solution, solution.rows("pi"))[0, 0]
    assert moments["sd_inflation"] == pytest.approx(400 * variance**0.5, rel=0.05)
    short, long = simulation.mean_yields(p, [1, 40])
    assert moments["mean_slope"] == pytest.approx(long - short, rel=0.02)
    # The premium is minus the covariance of the return with the log discount factor.
    c, v, price, y, w, n, i = solution.rows("c_o", "v", "p", "y", "w", "n", "i")[1][:, -5:-1]
    level = dict(zip(solution.model.variables, np.exp(solution.rule[0]), strict=True))
    dividend = level["y"] * y - level["w"] * level["n"] * (w + n) - level["i"] * i
    covariance = (p.sigma * c / (1 - p.habit_o) + p.ez * v) @ (price + dividend / level["p"])
    # From one seed to the next, the simulated mean moves by 3%.
    assert moments["mean_equity"] == pytest.approx(400 * p.leverage * covariance, rel=0.09)


def test_each_shocks_part_is_the_mean_of_a_simulation_with_that_shock_alone():
    p = replace(MILD, constant_debt=False, sigma_a=5e-4, sigma_g=4e-4, sigma_i=1e-4, sigma_tau=2e-4)
    split, shocks = means.decompose_means(p), simulation.draw_shocks(10_000, 0)
    for shock, size in means.SHOCKS.items():
        alone = replace(p, **{other: 0 for other in means.SHOCKS.values() if other != size})
        series = simulation.simulated_series(alone, shocks)
        series["short_rate"] = series["short_rate"] + 400 * np.log(p.beta)
        names = ["inflation", "short_rate", "term_premium", "equity"]
        expected = [series[name].mean() for name in names]
        ours = [getattr(split.shocks[shock], name) for name in names]
        noise = 0.02 * np.abs(expected).max()  # for a mean whose terms nearly cancel
        assert ours == pytest.approx(expected, rel=0.15, abs=noise)
    parts = [astuple(part) for part in (split.steady_state, *split.shocks.values())]
    assert np.sum(parts, axis=0) == pytest.approx(astuple(split.total), abs=1e-9)
    rate = -400 * np.log(p.beta)
    assert astuple(split.steady_state) == pytest.approx((0, rate, rate, 0, 0))


def test_mean_inflation_is_what_the_policy_rule_needs_for_the_mean_short_rate():
    p = replace(MILD, g_y=0)
    gap = means.exact_means(p).short_rate + 400 * np.log(p.beta)
    assert abs(gap) > 0.01 and means.mean_inflation(p) == pytest.approx(gap / (1 + p.g_pi))


def test_responses_are_in_the_stated_units():
    p = replace(MILD, sigma_a=1e-6, sigma_g=1e-6, sigma_i=1e-6)
    r = simulation.policy_responses(p, innovation=0.004, quarters=4)  # 1e-5 a quarter
    assert [r["output"][0], r["inflation"][0]] == pytest.approx([-0.8875e-3, -2.406e-3], rel=1e-3)
    total = p.share * r["consumption_r"] + (1 - p.share) * r["consumption_o"]
    np.testing.assert_allclose(r["consumption"], total, rtol=1e-3)


def linear_problem(upper):
    design = np.random.default_rng(0).normal(size=(6, 2))
    targets = design @ [1.0, 2.0] + np.random.default_rng(1).normal(size=6)
    return design, MomentMatching(
        moments=lambda point: design @ point,
        targets=targets,
        covariance=np.diag(np.arange(1.0, 7)),
        lower=np.array([-9.0, -9]),
        upper=np.array([9, upper]),
    )


@pytest.mark.parametrize(("upper", "free"), [(9.0, 2), (0.0, 1)])
def test_a_linear_problem_gives_weighted_least_squares(upper, free):
    design, problem = linear_problem(upper)
    fit = problem.polish(problem.search(np.array([-5.0, -5]), iterations=2))
    x, weights = design[:, :free], np.linalg.inv(problem.covariance)
    covariance = np.linalg.inv(x.T @ weights @ x)
    assert fit.converged and fit.free.sum() == free
    assert fit.point[:free] == pytest.approx(covariance @ x.T @ weights @ problem.targets)
    assert problem.standard_errors(fit) == pytest.approx(np.sqrt(np.diag(covariance)))


def test_a_search_stays_where_the_model_has_a_solution():
    design, problem = linear_problem(9.0)

    def moments(point):
        if point[1] > 0:
            raise EquilibriumError("none here")
        return design @ point

    problem = replace(problem, moments=moments)
    fit = problem.polish(problem.search(np.array([-5.0, -5]), iterations=50))
    assert fit.point[1] <= 0 and not fit.converged
    with pytest.raises(EquilibriumError, match="none here"):
        problem.search(np.array([1.0, 1]), iterations=50)


def estimation_of(truth, names, quarters, data_seed, data_quarters=None, **settings):
    """Estimate these parameters on the model's own moments, with the archived data's weights."""
    shocks = simulation.draw_shocks(data_quarters or quarters, data_seed)
    moments = table_moments(simulation.simulated_series(truth, shocks))
    data = archived_moments()
    return Estimation(
        data=replace(data, moments={name: moments[name] for name in data.moments}),
        case="constant_debt" if truth.constant_debt else "varying_debt",
        overrides={name: getattr(truth, name) for name in PARAMETERS if name not in names},
        quarters=quarters,
        seed=0,
        **settings,
    )


def archived_moments():
    path = Path(__file__).parents[2] / "archive/hkm2021/estimates/moments.json"
    return as_type(DataMoments, Result.load(path).values, path)


def test_known_parameters_are_recovered():
    truth = {"share": 0.45, "calvo": 0.6, "sigma_a": 0.008}
    estimation = estimation_of(replace(MILD, **truth), truth, quarters=300, data_seed=0)
    fit = estimation.finish([estimation.search(0, iterations=15)], polish=True)
    assert {name: getattr(fit.parameters, name) for name in truth} == pytest.approx(truth, rel=1e-6)
    assert set(fit.standard_errors) == set(truth)
    assert fit.from_stored_optimum == [True]


def test_on_fresh_draws_a_far_start_fits_as_well_as_the_truth_and_finds_what_is_identified():
    """All 13 parameters, from the substitute calibration."""
    truth = Parameters(
        **{"share": 0.1, "ez": -10, "habit_o": 0.25, "adjustment": 0.2, "calvo": 0.85},
        **{"rho_i": 0.4, "g_pi": 1.0, "g_y": 0.05, "rho_a": 0.8, "sigma_a": 0.015},
        **{"sigma_i": 0.003, "sigma_g": 0.03, "sigma_d": 0.09},
        constant_debt=True,
    )
    names = [name for name, entry in PARAMETERS.items() if entry.search]
    estimation = estimation_of(truth, names, 600, 1, data_quarters=5000, inflation_limit=1)
    assert abs(means.mean_inflation(truth)) < 1
    problem, found = estimation.problem(), estimation.search(1, iterations=20)

    def distance(p):
        gaps = problem.moments(np.array([getattr(p, name) for name in names])) - problem.targets
        return gaps**2 @ (1 / np.diag(problem.covariance))

    assert found.distance <= distance(truth) < distance(Parameters()) / 100
    estimate = estimation.parameters(found.point)
    assert abs(means.mean_inflation(estimate)) < 1 + 1e-8
    # The policy rule and λ are not identified, and nor is the shock behind the premia.
    for name in ("calvo", "rho_a", "sigma_a", "sigma_g", "sigma_d"):
        assert getattr(estimate, name) == pytest.approx(getattr(truth, name), rel=0.2)


def test_the_limit_holds_mean_inflation_or_a_warning_says_that_it_cannot():
    limit = abs(means.mean_inflation(MILD)) / 2
    estimation = estimation_of(MILD, ["ez", "sigma_a"], 200, 0, inflation_limit=limit)
    fit = estimation.finish([estimation.search(1, iterations=10)], polish=True)
    assert fit.binding and fit.distance > 0
    assert abs(means.mean_inflation(fit.parameters)) == pytest.approx(limit, rel=1e-8)
    for names in (["sigma_d"], []):  # neither can move inflation
        helpless = estimation_of(MILD, names, 200, 0, inflation_limit=limit)
        with pytest.warns(MacrofinWarning, match="Mean inflation is .* raise inflation_limit"):
            assert not helpless.finish([helpless.search(0, iterations=3)], polish=True).binding


def test_searches_are_ranked_on_the_longer_simulation():
    estimation = estimation_of(MILD, ["sigma_a"], 100, 0, data_quarters=2000)
    lucky, true = (
        LocalSearch(
            point=[factor * MILD.sigma_a],
            distance=distance,
            free=[True],
            converged=True,
            from_stored_optimum=False,
            driver="technology",
        )
        for factor, distance in ((1.2, 1.0), (1.0, 2.0))
    )
    fit = estimation.finish([lucky, true], polish=False, long_quarters=2000)
    assert fit.best_search == 1 and fit.long_distance == pytest.approx(0, abs=1e-9)
    assert fit.best_by_driver == {"technology": fit.long_distance}


def made_up_fit(distances, from_stored_optimum):
    return FittedModel(
        sample="",
        parameters=MILD,
        estimated=["calvo", "share"],
        overridden=[],
        at_bound=["share"],
        standard_errors={"calvo": 0.5},
        **dict.fromkeys(("nonlinearity", "distance", "moments", "quarters"), 1),
        distances=distances,
        from_stored_optimum=from_stored_optimum,
        best_search=distances.index(min(distances)),
    )


@pytest.mark.parametrize(
    ("distances", "ending"),
    [
        ([3], "gave the result shown, with distances of 3.00."),
        ([3, 4], "gave the result shown, with distances of 3.00; the other start reached 4.00."),
        (
            [3, 5, 4, 2],
            "did not give the result shown, with distances of 3.00 and 4.00; the other starts "
            "reached 2.00 to 5.00.",
        ),
    ],
)
def test_the_table_owns_up_to_a_start_from_the_stored_optimum(distances, ending):
    starts = range(len(distances))
    ruled_out = made_up_fit(distances, [False for _ in starts])
    stored = made_up_fit(distances, [n in (0, 2) for n in starts])
    note = tables.table_parameters({"varying_debt": ruled_out, "constant_debt": stored}).note
    assert note.endswith(
        f"Constant debt: starting from stored optima of our earlier searches {ending}"
    )
    assert "Varying debt:" not in note


def test_the_table_of_means_names_the_driver_its_rival_and_our_restriction():
    fits, models = {}, {}
    for case, p in zip(DEBT_CASES, (MILD, replace(MILD, sigma_a=1e-4, sigma_g=0.05)), strict=True):
        fits[case] = replace(
            made_up_fit([1], [False]),
            inflation_limit=0.5,
            binding=case == "constant_debt",
            long_quarters=2000,
            long_distance=3.0,
            best_by_driver={"technology": 7.0},
        )
        models[case] = made_up_model(p, {})
    record = tables.table_means(fits, models).record()
    inflation = record.numbers["varying_debt/inflation/total"].value
    assert inflation == pytest.approx(means.mean_inflation(MILD))
    assert "ours, not the paper's, limits mean inflation to 0.5% a year" in record.note
    assert "at that limit under constant debt." in record.note
    assert record.note.endswith(
        "Varying debt: the technology shock has the largest part in both premia. Constant debt: "
        "the spending shock has the largest part in both premia. A search in which technology "
        "drives the term premium reached a distance of 7.0 on 2,000 quarters, against 3.0."
    )


def made_up_model(p, moments):
    return ModelMoments(
        quarters=100,
        parameters=p,
        with_costs=moments,
        no_costs=moments,
        sweeps={},
        means=means.decompose_means(p),
    )


def test_moments_archived_without_shillers_returns_stand_in_and_say_so():
    values = asdict(archived_moments())
    del values["equity"], values["market"]
    data = as_type(DataMoments, values, Path("moments.json"))
    models = dict.fromkeys(DEBT_CASES, made_up_model(MILD, data.moments))
    table = tables.table_a1(data, models, printed_in(published_file("hkm2021"), "table_a1"))
    assert "not Shiller's" in table.note and len(table.rows) == 22
    migrate = HorvathKaszabMarsalScenario(paper="hkm2021").migrate_settings
    assert migrate({"sources": ["french_monthly"]}) == {"sources": ["french_monthly", "shiller"]}
    assert migrate({"sources": ["own_stocks"]}) == {"sources": ["own_stocks"]}


def test_the_choice_of_equity_defines_the_moments_and_yields_to_the_users_own_returns():
    default, market, own = (
        HorvathKaszabMarsalScenario(paper="hkm2021", **keys)
        for keys in ({}, {"equity": "market"}, {"stocks": "own"})
    )
    assert [s.equity_return() for s in (default, market, own)] == ["shiller", "market", "market"]
    assert market.estimates()["moments"] != default.estimates()["moments"]
    assert market.estimates()["policy_var"] == default.estimates()["policy_var"]
    with pytest.raises(SettingsError, match="inflation_limit"):
        validated(HorvathKaszabMarsalScenario, {"paper": "hkm2021", "inflation_limit": 0}, "file")


def test_only_fixed_parameters_are_given_and_estimates_carry_their_errors():
    fit = made_up_fit([1], [False])
    cells = tables.table_parameters(dict.fromkeys(DEBT_CASES, fit)).record().numbers
    given = {name for name, number in cells.items() if number.given}
    assert given == {name for name in cells if name.startswith("fixed/")}
    assert cells["estimated/calvo/varying_debt"].standard_error == 0.5


def test_every_parameter_has_an_origin_and_every_published_number_a_place():
    assert set(PARAMETERS) == {f.name for f in fields(Parameters)} - {"constant_debt"}
    assert all((e.origin == "Our estimate") == bool(e.search) for e in PARAMETERS.values())
    data = archived_moments()
    moments = table_moments(simulation.simulated_series(MILD, simulation.draw_shocks(100, 0)))
    model = made_up_model(MILD, moments)
    file = published_file("hkm2021")
    table = tables.table_a1(data, dict.fromkeys(DEBT_CASES, model), printed_in(file, "table_a1"))
    ours = table.record().numbers
    absent = [n for n in published_numbers(file) if n.key not in ours]
    assert len(absent) == 2 and all("labour tax" in n.not_comparable for n in absent)
    assert all(number.given == name.endswith("_paper") for name, number in ours.items())
    variance = data.covariance["mean_slope"]["mean_slope"]
    assert ours["mean_slope/data_ours"].standard_error ** 2 == pytest.approx(variance)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"shar": 0.2}, "Did you mean 'share'"),
        ({"share": 1}, r"share must lie in \[0, 1\), not 1"),
        ({"sigma_i": 0}, "sigma_i must lie in"),
        ({"share": False}, "must be a number"),
        ({"sigma": 1}, "not defined"),
    ],
)
def test_bad_overrides_get_one_clear_message(overrides, message):
    validated(HorvathKaszabMarsalScenario, {"paper": "hkm2021", "overrides": {"share": 0}}, "file")
    with pytest.raises(SettingsError, match=message):
        validated(HorvathKaszabMarsalScenario, {"paper": "hkm2021", "overrides": overrides}, "file")


def test_a_step_in_the_payout_shock_moves_only_equity_and_needs_no_new_solution(monkeypatch):
    shocks = simulation.draw_shocks(100, 0)
    simulate = simulation.simulator(shocks)
    before = simulate(MILD)
    monkeypatch.delattr(simulation, "solve")
    after = simulate(replace(MILD, sigma_d=MILD.sigma_d + 0.01))
    payout = 4 * shocks[simulation.BURN_IN :, -1]
    assert after.pop("equity") - before.pop("equity") == pytest.approx(np.array([payout, -payout]))
    assert all(np.array_equal(after[name], series) for name, series in before.items())
