"""Pflueger and Rinaldi (2020), from the panels to every exhibit.

Each exhibit is made by the function of its name in src/macrofin/papers/pr2020/exhibits/, from the
results named here. The results parameters, moments_*, var_responses, numerics and sweep_* come from
habit.smk, which the other habit papers share. docs/rules.md draws the graph.
"""

PR_SCENARIOS = any_scenario_of("pr2020")
SWITCHED_OFF = ("rho_a", "sigma_x", "sigma_pi", "sigma_st", "sigma_lt")  # the columns of Table A1
RETURN_COLUMNS = ("stock_return", "short_rate", "nominal_yield_10y", "real_yield_10y", "inflation")


def pr2020_exhibits(scenario):
    window, stocks = {"surprises": scenario.surprises}, {"stocks": scenario.stocks}
    estimated = {"estimation": "baseline/estimation"} if scenario.parameters == "estimated" else {}
    own = scenario.own_files()

    def source(kind, *columns):
        """The sentences that name the user's own file, and those of these columns that it lacks."""
        return {"source": own.source_note(kind, columns)} if own else {}

    def if_usable(panel, **inputs):
        """Data that an exhibit can do without, since it also shows the model."""
        return {} if own and own.why_unusable(panel) else inputs

    returns = source("quarterly", *RETURN_COLUMNS)
    events = source("events", "policy_surprise", "stock_return", "breakeven_change")
    fomc = if_usable("fomc", fomc="estimates/fomc")
    exhibits = {
        "table_1": Exhibit(parameters="baseline/parameters", **estimated),
        "table_2": Exhibit(
            model=f"baseline/moments_{scenario.numerics}",
            **if_usable("returns_10y", data="estimates/returns"),
            settings=stocks | returns,
        ),
        "table_3": Exhibit(fomc="estimates/fomc", settings=window | events),
        "table_4": Exhibit(model="baseline/announcements_all", **fomc, settings=events),
        "figure_1": Exhibit(
            meetings="estimates/meetings", fomc="estimates/fomc", settings=window | stocks | events
        ),
        "figure_2": Exhibit(fit="baseline/var_responses", settings=source("quarterly")),
        "figure_3": Exhibit(responses="baseline/shock_responses"),
        "figure_4": Exhibit(responses="baseline/shock_responses"),
        "figure_5": Exhibit(slopes="baseline/state_dependence"),
        "table_a1": Exhibit(
            baseline="baseline/announcements_all",
            switched_off={name: f"baseline/announcements_{name}" for name in SWITCHED_OFF},
        ),
        "table_a2": Exhibit(
            **fomc,
            baseline="baseline/announcements_all",
            no_growth_news="baseline/announcements_rho_a",
            settings=source("events", "policy_surprise", "real_yield_10y_change"),
        ),
        "table_a3": Exhibit(crisis="estimates/crisis", settings=window | events),
        "figure_a1": Exhibit(slopes="baseline/news_size"),
    }
    if not scenario.has_crisis():
        del exhibits["table_a3"]
    if scenario.extensions:
        exhibits |= {
            "table_coverage": Exhibit(coverage="estimates/coverage"),
            "table_subsamples": Exhibit(fits="estimates/subsamples"),
            "figure_rolling": Exhibit(rolling="estimates/rolling"),
            "figure_history": Exhibit(
                history="baseline/history",
                accuracy="baseline/filter_accuracy",
                recessions="panels/recessions",
                open_ended=scenario.sample.end is None,
            ),
        }
    return exhibits | optional_habit_exhibits(scenario, {"baseline": ""})


def pr2020_rests_on(scenario):
    estimated = scenario.parameters == "estimated"
    return {
        "baseline/*": ["estimates/var", "estimates/returns"] if estimated else [],
        "baseline/var_responses": ["estimates/var"],
        "baseline/history": ["panels/macro", "panels/returns_10y"],
        "baseline/filter_accuracy": ["panels/macro", "panels/returns_10y"],
    }


PLAN.graphs["pr2020"] = Graph(pr2020_exhibits, pr2020_rests_on)


# Estimates from the data


rule regress_fomc:
    """Stock returns and yields on FOMC-day news: estimates/fomc, and estimates/crisis."""
    input:
        fomc=panel("fomc"),
        code=code("pr2020/regress_fomc"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/regress_fomc/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=PR_SCENARIOS,
        estimate="fomc|crisis",
    params:
        settings=estimate_settings("{estimate}"),
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/pr2020/regress_fomc.py"


rule select_meetings:
    """The points of Figure 1: estimates/meetings."""
    input:
        fomc=panel("fomc"),
        code=code("pr2020/select_meetings"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/select_meetings/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=PR_SCENARIOS,
        estimate="meetings",
    params:
        settings=estimate_settings("{estimate}"),
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/pr2020/select_meetings.py"


rule estimate_vecm:
    """The VECM of Appendix E.1, with bootstrap variances of its responses: estimates/var."""
    input:
        macro=panel("macro"),
        code=code("pr2020/estimate_vecm"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/estimate_vecm/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=PR_SCENARIOS,
        estimate="var",
    params:
        settings=estimate_settings("{estimate}"),
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/pr2020/estimate_vecm.py"


rule measure_returns:
    """Moments of quarterly stock and ten-year bond returns: estimates/returns."""
    input:
        returns=panel("returns_10y"),
        code=code("pr2020/measure_returns"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/measure_returns/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=PR_SCENARIOS,
        estimate="returns",
    params:
        settings=estimate_settings("{estimate}"),
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/pr2020/measure_returns.py"


rule regress_subsamples:
    """The FOMC regressions within the paper's sample and after it: estimates/subsamples."""
    input:
        fomc=panel("fomc"),
        code=code("pr2020/regress_subsamples"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/regress_subsamples/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=PR_SCENARIOS,
        estimate="subsamples",
    params:
        settings=estimate_settings("{estimate}"),
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/pr2020/regress_subsamples.py"


rule regress_rolling:
    """The FOMC regressions in rolling windows: estimates/rolling."""
    input:
        fomc=panel("fomc"),
        code=code("pr2020/regress_rolling"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/regress_rolling/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=PR_SCENARIOS,
        estimate="rolling",
    params:
        settings=estimate_settings("{estimate}"),
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/pr2020/regress_rolling.py"


rule measure_coverage:
    """Where each series starts and stops: estimates/coverage."""
    input:
        macro=panel("macro"),
        returns=panel("returns_10y"),
        fomc=panel("fomc"),
        code=code("pr2020/measure_coverage"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/measure_coverage/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=PR_SCENARIOS,
        estimate="coverage",
    params:
        settings=estimate_settings("{estimate}"),
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/pr2020/measure_coverage.py"


# The model


def news_bp(wildcards):
    scenario = SCENARIOS[wildcards.scenario]
    return [scenario.fomc_short_term_bp, scenario.fomc_long_term_bp]


rule estimate_volatilities:
    """The grid searches of Appendix E, then both SMM steps solved jointly, and standard errors."""
    input:
        var=estimate("var"),
        returns=estimate("returns"),
        code=code("pr2020/estimate_volatilities"),
    output:
        result=f"{CASE}/estimation.json",
    log:
        "logs/estimate_volatilities/{scenario}/{case}.log",
    benchmark:
        "logs/estimate_volatilities/{scenario}/{case}.tsv"
    wildcard_constraints:
        scenario=PR_SCENARIOS,
    priority: main_paper_first
    resources:
        processors=1,
        mem_mb=1000,
        runtime=15,
    params:
        calibration=starting_calibration,
        solver=solver,
        seed=setting("seed"),
        points=by_effort(test=5, standard=20),
    script:
        "../scripts/pr2020/estimate_volatilities.py"


rule simulate_announcements:
    """FOMC-day regressions and betas, in the full model or with one parameter set to zero."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("pr2020/simulate_announcements"),
    output:
        result=f"{CASE}/announcements_{{variant}}.json",
    log:
        "logs/simulate_announcements/{scenario}/{case}/{variant}.log",
    params:
        solver=solver,
        news_bp=news_bp,
        seed=setting("seed"),
        runs=by_effort(test=2, standard=40, paper=400),
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/pr2020/simulate_announcements.py"


rule vary_announcements:
    """FOMC-day regressions by decile of surplus consumption, and by the size of the news."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("pr2020/vary_announcements"),
    output:
        by_state=f"{CASE}/state_dependence.json",
        by_size=f"{CASE}/news_size.json",
    log:
        "logs/vary_announcements/{scenario}/{case}.log",
    params:
        solver=solver,
        news_bp=news_bp,
        seed=setting("seed"),
        runs=by_effort(test=2, standard=5, paper=50),
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/pr2020/vary_announcements.py"


rule trace_shocks:
    """Responses of the economy and of asset prices to each structural shock."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("pr2020/trace_shocks"),
    output:
        result=f"{CASE}/shock_responses.json",
    log:
        "logs/trace_shocks/{scenario}/{case}.log",
    params:
        solver=solver,
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/pr2020/trace_shocks.py"


def history_sample(wildcards):
    return SCENARIOS[wildcards.scenario].sample.model_dump()


rule filter_history:
    """Surplus consumption inferred from the data, and what it implies for stocks."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        macro=panel("macro"),
        returns=panel("returns_10y"),
        code=code("pr2020/filter_history"),
    output:
        result=f"{CASE}/history.json",
    log:
        "logs/filter_history/{scenario}/{case}.log",
    params:
        solver=solver,
        sample=history_sample,
        ignored=setting("leave_out"),
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/pr2020/filter_history.py"


rule measure_filter:
    """The filter's accuracy, in simulated samples with the data's length and missing values."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        macro=panel("macro"),
        returns=panel("returns_10y"),
        code=code("pr2020/measure_filter"),
    output:
        result=f"{CASE}/filter_accuracy.json",
    log:
        "logs/measure_filter/{scenario}/{case}.log",
    params:
        solver=solver,
        sample=history_sample,
        ignored=setting("leave_out"),
        seed=setting("seed"),
        samples=by_effort(test=10, standard=400),
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/pr2020/measure_filter.py"
