"""A user's own model, from its calibration and the data to an estimate and the standard exhibits.

    measure_targets, regress_events -> search_from_start -> finish_estimation -> resolve_parameters
    resolve_parameters -> simulate_own_model, trace_own_shocks, decompose_returns, announce_policy

The exhibits depend on many settings, so src/macrofin/papers/own_model/graph.py lists them. Each
variant is a case of its own. `resolve_parameters` is in habit.smk, and has a checksum of any Dynare
file, so an edit to that file reruns these rules. `measure_moments` is in pr2022.smk.
"""

from macrofin.papers.own_model.graph import own_model_exhibits, own_model_rests_on

OWN_SCENARIOS = any_scenario_of("own_model")


def all_own_model_exhibits(scenario):
    optional = optional_habit_exhibits(scenario, {"baseline": ""}, swept=scenario.cases())
    return own_model_exhibits(scenario) | optional


PLAN.graphs["own_model"] = Graph(all_own_model_exhibits, own_model_rests_on)


# Estimates from the data


rule measure_targets:
    """Every quarterly moment of the data, with a bootstrap covariance: estimates/targets."""
    input:
        quarterly=panel("quarterly"),
        code=code("own_model/measure_targets"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/measure_targets/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=OWN_SCENARIOS,
        estimate="targets",
    params:
        settings=estimate_settings("{estimate}"),
    resources:
        processors=1,
    script:
        "../scripts/own_model/measure_targets.py"


@with_plain_errors
def own_surprises(wildcards):
    """The user's file of FOMC surprises, which may have further regressors."""
    return [str(path)] if (path := PLAN.own_surprises(wildcards.scenario)) else []


rule regress_events:
    """Stock returns and yields on the surprises of policy announcements: estimates/surprises."""
    input:
        events=panel("events"),
        own_surprises=own_surprises,
        code=code("own_model/regress_events"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/regress_events/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=OWN_SCENARIOS,
        estimate="surprises",
    params:
        settings=estimate_settings("{estimate}"),
    resources:
        processors=1,
    script:
        "../scripts/own_model/regress_events.py"


# The estimation


def specification(wildcards):
    return SCENARIOS[wildcards.scenario].specification(CONFIG.effort == "test").model_dump()


def search_specification(wildcards):
    """Without what only the last step uses, so that changing that repeats no search."""
    return specification(wildcards) | {"starts": 1, "untargeted": ()}


@with_plain_errors
def estimation_data(wildcards):
    estimates = SCENARIOS[wildcards.scenario].estimation_data()
    return {kind: PLAN.file(wildcards.scenario, name) for kind, name in estimates.items()}


def searches(wildcards):
    starts = range(specification(wildcards)["starts"])
    return [rules.search_from_start.output.result.format(**wildcards, start=n) for n in starts]


rule search_from_start:
    """One local search of the estimation, from the given start or from a Sobol point."""
    input:
        unpack(estimation_data),
        code=code("own_model/search_from_start"),
    output:
        result=f"{CASE}/start_{{start}}.json",
    log:
        "logs/search_from_start/{scenario}/{case}/{start}.log",
    wildcard_constraints:
        scenario=OWN_SCENARIOS,
        start=r"\d+",
    params:
        calibration=starting_calibration,
        specification=search_specification,
    resources:
        processors=1,
        mem_mb=2000,
        runtime=120,
    script:
        "../scripts/own_model/search_from_start.py"


rule finish_estimation:
    """The best search, refined with more samples, with its standard errors and its fit."""
    input:
        unpack(estimation_data),
        searches=searches,
        code=code("own_model/finish_estimation"),
    output:
        result=f"{CASE}/estimation.json",
    log:
        "logs/finish_estimation/{scenario}/{case}.log",
    wildcard_constraints:
        scenario=OWN_SCENARIOS,
    params:
        calibration=starting_calibration,
        specification=specification,
    resources:
        processors=1,
        mem_mb=2000,
        runtime=120,
    script:
        "../scripts/own_model/finish_estimation.py"


# The model


def variant_name(wildcards):
    return variant(wildcards)[0]


def announced_shocks(wildcards):
    study = SCENARIOS[wildcards.scenario].event_study()
    return [news.shock for news in study.news] if study else []


rule simulate_own_model:
    """Moments of returns and of the macroeconomy."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("own_model/simulate_own_model"),
    output:
        result=f"{CASE}/own_moments.json",
    log:
        "logs/simulate_own_model/{scenario}/{case}.log",
    wildcard_constraints:
        scenario=OWN_SCENARIOS,
    resources:
        processors=1,
        mem_mb=2000,
        runtime=30,
    params:
        variant=variant_name,
        solver=solver,
        seed=setting("seed"),
        moments=lambda wildcards: SCENARIOS[wildcards.scenario].shown_moments(),
        bond_quarters=setting("bond_quarters"),
        runs=by_effort(test=2, standard=50, paper=400),
    script:
        "../scripts/own_model/simulate_own_model.py"


rule trace_own_shocks:
    """Responses of the macroeconomy and of asset prices, from the steady state."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("own_model/trace_own_shocks"),
    output:
        result=f"{CASE}/own_responses.json",
    log:
        "logs/trace_own_shocks/{scenario}/{case}.log",
    wildcard_constraints:
        scenario=OWN_SCENARIOS,
    resources:
        processors=1,
        mem_mb=2000,
        runtime=30,
    params:
        variant=variant_name,
        solver=solver,
        announced=announced_shocks,
    script:
        "../scripts/own_model/trace_own_shocks.py"


rule decompose_returns:
    """Variances, premia and betas by shock, on the same runs as the moments."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("own_model/decompose_returns"),
    output:
        result=f"{CASE}/decomposition.json",
    log:
        "logs/decompose_returns/{scenario}/{case}.log",
    wildcard_constraints:
        scenario=OWN_SCENARIOS,
    resources:
        processors=1,
        mem_mb=2000,
        runtime=60,
    params:
        variant=variant_name,
        solver=solver,
        seed=setting("seed"),
        runs=by_effort(test=2, standard=50, paper=400),
    script:
        "../scripts/own_model/decompose_returns.py"


rule announce_policy:
    """Announcement regressions of stocks and yields, also by surplus consumption."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("own_model/announce_policy"),
    output:
        result=f"{CASE}/own_slopes.json",
    log:
        "logs/announce_policy/{scenario}/{case}.log",
    wildcard_constraints:
        scenario=OWN_SCENARIOS,
    resources:
        processors=1,
        mem_mb=2000,
        runtime=30,
    params:
        variant=variant_name,
        solver=solver,
        seed=setting("seed"),
        study=event_study,
        is_estimated=lambda wildcards: bool(SCENARIOS[wildcards.scenario].estimate),
        runs=by_effort(test=2, standard=20, paper=200),
    script:
        "../scripts/own_model/announce_policy.py"
