"""A user's own model, from its Dynare file to the standard exhibits.

Each exhibit is made by the function of its name in src/macrofin/papers/own_model/exhibits/, from the
results named here. The parameters come from habit.smk, with a checksum of the Dynare file, so an
edit to that file reruns these rules. The estimates from the data come from pr2022.smk.
"""

OWN_SCENARIOS = any_scenario_of("own_model")


def own_model_exhibits(scenario):
    calibration = scenario.baseline
    labels = {name: calibration.parameter(name).label for name in calibration.values}
    responses = Exhibit(responses="baseline/own_responses")
    exhibits = {
        "table_calibration": Exhibit(parameters="baseline/parameters", settings={"labels": labels}),
        "table_moments": Exhibit(
            model="baseline/own_moments",
            data="estimates/moments",
            settings={"stocks": scenario.stocks},
        ),
        "figure_macro_responses": responses,
        "figure_asset_responses": responses,
    }
    if "policy_shock" in calibration.source:
        exhibits |= {
            "table_announcements": Exhibit(model="baseline/own_slopes", data="estimates/surprises"),
            "figure_state_dependence": Exhibit(model="baseline/own_slopes"),
        }
    return exhibits | optional_habit_exhibits(scenario, {"baseline": ""})


def own_model_rests_on(scenario):
    """The model is calibrated, so none of its results depends on data."""
    return {}


PLAN.graphs["own_model"] = Graph(own_model_exhibits, own_model_rests_on)


def policy_shock(wildcards):
    return SCENARIOS[wildcards.scenario].baseline.source.get("policy_shock")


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
        solver=solver,
        seed=setting("seed"),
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
        solver=solver,
        policy_shock=policy_shock,
    script:
        "../scripts/own_model/trace_own_shocks.py"


rule announce_policy:
    """FOMC-day regressions of stocks and yields, also by surplus consumption."""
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
        solver=solver,
        seed=setting("seed"),
        policy_shock=policy_shock,
        surprise_bp=setting("fomc_bp"),
        runs=by_effort(test=2, standard=20, paper=200),
    script:
        "../scripts/own_model/announce_policy.py"
