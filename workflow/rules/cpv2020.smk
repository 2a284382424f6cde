"""Campbell, Pflueger and Viceira (2020), from the panels to every exhibit.

Each exhibit is made by the function of its name in src/macrofin/papers/cpv2020/exhibits/, from the
results named here. The cases are period1 and period2, and each again as PERIOD_restricted, with
θ1 = θ2 = 0. The results parameters, moments_*, var_responses, numerics and sweep_* come from
habit.smk, which the other habit papers share. docs/rules.md draws the graph.
"""

from macrofin.papers.cpv2020.constants import PERIODS

CPV_SCENARIOS = any_scenario_of("cpv2020")


def by_period(result):
    """Name a result of each period: {"period1": ..., "period2": ...}."""
    return {period: result.format(period=period) for period in PERIODS}


def cpv2020_exhibits(scenario):
    def if_estimated(result):
        return {"estimations": by_period(result)} if scenario.parameters == "estimated" else {}

    model = by_period("{period}/comovement")
    exhibits = {
        "table_1": Exhibit(
            parameters=by_period("{period}/parameters"),
            **if_estimated("{period}/estimation"),
        ),
        "table_2": Exhibit(
            model=model,
            data=by_period("estimates/returns_{period}"),
            settings={"stocks": scenario.stocks},
        ),
        "table_3": Exhibit(model=model, data=by_period("estimates/returns_{period}")),
        "table_4": Exhibit(
            model=model,
            data=by_period("estimates/returns_{period}"),
            correlations=by_period("estimates/var_{period}"),
        ),
        "table_5": Exhibit(model=model),
        "figure_1": Exhibit(betas="estimates/filtered_betas"),
        "figure_3": Exhibit(responses=by_period("{period}/var_responses")),
        "figure_4": Exhibit(responses=by_period("{period}/var_responses")),
        "figure_5": Exhibit(responses=by_period("{period}/var_responses")),
        "table_a1": Exhibit(detrending="estimates/detrending"),
        "figure_a1": Exhibit(series="estimates/detrended"),
        "table_f6": Exhibit(filters="estimates/beta_filter"),
        "table_g1": Exhibit(model=model, data=by_period("estimates/macro_{period}")),
        "table_g2": Exhibit(model=model, data=by_period("estimates/returns_{period}")),
        "table_g3": Exhibit(model=model),
        "table_g4": Exhibit(
            parameters=by_period("{period}_restricted/parameters"),
            **if_estimated("{period}_restricted/estimation"),
        ),
        "figure_g2": Exhibit(responses=by_period("{period}_restricted/var_responses")),
        "figure_g3": Exhibit(responses=by_period("{period}_restricted/var_responses")),
        "figure_g4": Exhibit(responses=by_period("{period}_restricted/var_responses")),
    }
    if scenario.parameters == "estimated":
        for variant in ("", "_restricted"):
            exhibits[f"table_identification{variant}"] = Exhibit(
                estimations=by_period(f"{{period}}{variant}/estimation"),
                betas=by_period(f"{{period}}{variant}/near_best_betas"),
            )
    return exhibits | optional_habit_exhibits(scenario, PERIODS)


def cpv2020_rests_on(scenario):
    estimated = scenario.parameters == "estimated"
    return {
        "period*": ["estimates/var_period1"] if estimated else [],  # period 2 is tested against 1
        "period2*": ["estimates/var_period2"] if estimated else [],
        "period1*/var_responses": ["estimates/var_period1"],
        "period2*/var_responses": ["estimates/var_period2"],
    }


PLAN.graphs["cpv2020"] = Graph(cpv2020_exhibits, cpv2020_rests_on)


# Estimates from the data


rule estimate_var:
    """The VAR of Appendix F.1, and correlations with the output gap: estimates/var_PERIOD."""
    input:
        macro=panel("macro"),
        code=code("cpv2020/estimate_var"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/estimate_var/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=CPV_SCENARIOS,
        estimate="var_period1|var_period2",
    params:
        settings=estimate_settings("{estimate}"),
    resources:
        processors=1,
    script:
        "../scripts/cpv2020/estimate_var.py"


rule measure_period_returns:
    """Moments of quarterly stock and five-year bond returns: estimates/returns_PERIOD."""
    input:
        macro=panel("macro"),
        returns=panel("returns_5y"),
        code=code("cpv2020/measure_period_returns"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/measure_period_returns/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=CPV_SCENARIOS,
        estimate="returns_period1|returns_period2",
    params:
        settings=estimate_settings("{estimate}"),
    resources:
        processors=1,
    script:
        "../scripts/cpv2020/measure_period_returns.py"


rule measure_macro_moments:
    """Volatility and persistence of the macroeconomic series: estimates/macro_PERIOD."""
    input:
        macro=panel("macro"),
        consumption=panel("consumption"),
        code=code("cpv2020/measure_macro_moments"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/measure_macro_moments/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=CPV_SCENARIOS,
        estimate="macro_period1|macro_period2",
    params:
        settings=estimate_settings("{estimate}"),
    resources:
        processors=1,
    script:
        "../scripts/cpv2020/measure_macro_moments.py"


rule filter_betas:
    """Quarterly bond-stock betas from daily returns, and the Kalman filter of Appendix F.6."""
    input:
        daily=panel("daily"),
        code=code("cpv2020/filter_betas"),
    output:
        parameters="data_processed/{scenario}/estimates/beta_filter.json",
        series="data_processed/{scenario}/estimates/filtered_betas.json",
    log:
        "logs/filter_betas/{scenario}.log",
    wildcard_constraints:
        scenario=CPV_SCENARIOS,
    params:
        settings=estimate_settings("beta_filter"),
    resources:
        processors=1,
    script:
        "../scripts/cpv2020/filter_betas.py"


rule detrend_consumption:
    """Regressions of detrended consumption on the output gap, and their fitted values."""
    input:
        macro=panel("macro"),
        consumption=panel("consumption"),
        code=code("cpv2020/detrend_consumption"),
    output:
        fits="data_processed/{scenario}/estimates/detrending.json",
        series="data_processed/{scenario}/estimates/detrended.json",
    log:
        "logs/detrend_consumption/{scenario}.log",
    wildcard_constraints:
        scenario=CPV_SCENARIOS,
    params:
        settings=estimate_settings("detrending"),
    resources:
        processors=1,
    script:
        "../scripts/cpv2020/detrend_consumption.py"


# The model

SHARD = f"{CASE}/search/{{stage}}_{{shard}}_of_{CONFIG.shards}.json"
GRID_POINTS = by_effort(test=4, standard=10)


def shards(stage):
    """The files of all the shards of one stage of the search."""
    return expand(SHARD, stage=stage, shard=range(CONFIG.shards), allow_missing=True)


def first_period(wildcards):
    """For period 2, the file of period 1's estimates, which the equality tests need."""
    first = wildcards.case.replace("period2", "period1")
    path = f"{CASE}/estimation.json".format(scenario=wildcards.scenario, case=first)
    return [] if first == wildcards.case else [path]


rule search_shard:
    """One shard (part) of a grid of Appendix F.4. The second grid uses the first's best slopes."""
    input:
        var=var_estimate,
        slopes=lambda wildcards: shards("slopes") if wildcards.stage == "shocks" else [],
        code=code("cpv2020/search_shard"),
    output:
        result=SHARD,
    log:
        "logs/search_shard/{scenario}/{case}/{stage}_{shard}.log",
    benchmark:
        "logs/search_shard/{scenario}/{case}/{stage}_{shard}.tsv"
    wildcard_constraints:
        stage="slopes|shocks",
        shard=r"\d+",
    resources:
        processors=1,
        mem_mb=1000,
        runtime=15,
    params:
        calibration=starting_calibration,
        points=GRID_POINTS,
        shards=CONFIG.shards,
    script:
        "../scripts/cpv2020/search_shard.py"


rule finish_search:
    """The global search, standard errors, parameter ranges and equality tests across periods."""
    input:
        var=var_estimate,
        slopes=shards("slopes"),
        shocks=shards("shocks"),
        first_period=first_period,
        code=code("cpv2020/finish_search"),
    output:
        result=f"{CASE}/estimation.json",
    log:
        "logs/finish_search/{scenario}/{case}.log",
    wildcard_constraints:
        scenario=CPV_SCENARIOS,
    params:
        calibration=starting_calibration,
        points=GRID_POINTS,
        starts=by_effort(test=12, standard=600, paper=3000),
        iterations=by_effort(test=2, standard=50, paper=200),
    resources:
        processors=1,
    script:
        "../scripts/cpv2020/finish_search.py"


rule price_near_best:
    """The bond beta at the estimates, and at the extreme points among near-optimal fits."""
    input:
        estimation=rules.finish_search.output.result,
        code=code("cpv2020/price_near_best"),
    output:
        result=f"{CASE}/near_best_betas.json",
    log:
        "logs/price_near_best/{scenario}/{case}.log",
    wildcard_constraints:
        scenario=CPV_SCENARIOS,
    params:
        calibration=starting_calibration,
        solver=solver,
        seed=setting("seed"),
        runs=by_effort(test=2, standard=6, paper=20),
    resources:
        processors=1,
    script:
        "../scripts/cpv2020/price_near_best.py"


rule simulate_comovement:
    """The model columns of Tables 2 to 5 and G.1 to G.3."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("cpv2020/simulate_comovement"),
    output:
        result=f"{CASE}/comovement.json",
    log:
        "logs/simulate_comovement/{scenario}/{case}.log",
    params:
        solver=solver,
        seed=setting("seed"),
        runs=RUNS,
    resources:
        processors=1,
    script:
        "../scripts/cpv2020/simulate_comovement.py"
