"""Pflueger and Rinaldi: estimation, simulation and announcements."""

PR_SCENARIOS = any_scenario_of("pr2020")


def news_bp(wildcards):
    scenario = SCENARIOS[wildcards.scenario]
    return [scenario.fomc_short_term_bp, scenario.fomc_long_term_bp]


rule estimate_volatilities:
    """The SMM of Appendix E, then a continuous refinement with standard errors."""
    input:
        var=needed("estimates/var"),
        returns=needed("estimates/returns"),
        code=code("pr2020/estimate_volatilities"),
    output:
        result=f"{CASE}/estimation.json",
    log:
        "logs/estimate_volatilities/{scenario}/{case}.log",
    benchmark:
        "logs/estimate_volatilities/{scenario}/{case}.tsv"
    wildcard_constraints:
        scenario=PR_SCENARIOS,
    resources:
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
    """FOMC-day regressions and betas, with all parts of the model or with one switched off."""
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
    script:
        "../scripts/pr2020/trace_shocks.py"


rule filter_history:
    """The model's states filtered from the data, and what they imply for stocks."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        macro=needed("panels/macro"),
        code=code("pr2020/filter_history"),
    output:
        result=f"{CASE}/history.json",
    log:
        "logs/filter_history/{scenario}/{case}.log",
    params:
        solver=solver,
        sample=lambda wildcards: SCENARIOS[wildcards.scenario].sample.model_dump(),
        seed=setting("seed"),
    script:
        "../scripts/pr2020/filter_history.py"
