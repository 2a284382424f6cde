"""Pflueger and Rinaldi (2022), from the panels to every exhibit.

Each exhibit is made by the function of its name in src/macrofin/papers/pr2022/exhibits/, from the
results named here. The parameters come from habit.smk. docs/rules.md draws the graph.
"""

PR2022_SCENARIOS = any_scenario_of("pr2022")


def pr2022_exhibits(scenario):
    fomc_days = Exhibit(model="baseline/fomc_slopes", data="estimates/surprises")
    exhibits = {
        "table_calibration": Exhibit(parameters="baseline/parameters"),
        "table_3": Exhibit(
            model="baseline/calibrated", data="estimates/moments", settings={"stocks": scenario.stocks}
        ),
        "table_4": fomc_days,
        "table_6": fomc_days,
        "table_7": fomc_days,
        "figure_3": Exhibit(responses="baseline/policy_responses"),
        "figure_5": Exhibit(model="baseline/fomc_slopes"),
    }
    return exhibits | optional_habit_exhibits(scenario, {"baseline": ""})


def pr2022_rests_on(scenario):
    """The model is calibrated, so none of its results depends on data."""
    return {}


PLAN.graphs["pr2022"] = Graph(pr2022_exhibits, pr2022_rests_on)


# Estimates from the data


rule measure_moments:
    """Moments of quarterly returns and of the macroeconomy: estimates/moments."""
    input:
        quarterly=panel("journal"),
        code=code("pr2022/measure_moments"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/measure_moments/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=any_scenario_of("pr2022", "own_model"),
        estimate="moments",
    params:
        settings=estimate_settings("{estimate}"),
    resources:
        processors=1,
    script:
        "../scripts/pr2022/measure_moments.py"


rule regress_surprises:
    """Stock returns and yields on the surprises of FOMC meetings: estimates/surprises."""
    input:
        events=panel("events"),
        futures=panel("futures"),
        quarterly=panel("journal"),
        code=code("pr2022/regress_surprises"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/regress_surprises/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=PR2022_SCENARIOS,
        estimate="surprises",
    params:
        settings=estimate_settings("{estimate}"),
    resources:
        processors=1,
    script:
        "../scripts/pr2022/regress_surprises.py"


# The model


rule simulate_calibration:
    """The quarterly moments, and the trough in consumption to which the model is calibrated."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("pr2022/simulate_calibration"),
    output:
        result=f"{CASE}/calibrated.json",
    log:
        "logs/simulate_calibration/{scenario}/{case}.log",
    wildcard_constraints:
        scenario=PR2022_SCENARIOS,
    params:
        solver=solver,
        seed=setting("seed"),
        bond_quarters=setting("bond_quarters"),
        runs=RUNS,
    resources:
        processors=1,
    script:
        "../scripts/pr2022/simulate_calibration.py"


rule simulate_surprises:
    """FOMC-day regressions of stocks, industries and yields, also by sign and by surplus consumption."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("pr2022/simulate_surprises"),
    output:
        result=f"{CASE}/fomc_slopes.json",
    log:
        "logs/simulate_surprises/{scenario}/{case}.log",
    wildcard_constraints:
        scenario=PR2022_SCENARIOS,
    params:
        solver=solver,
        seed=setting("seed"),
        news_bp=setting("fomc_bp"),
        runs=by_effort(test=2, standard=20, paper=200),
    resources:
        processors=1,
    script:
        "../scripts/pr2022/simulate_surprises.py"


rule average_responses:
    """Responses to a policy shock, averaged over random paths."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("pr2022/average_responses"),
    output:
        result=f"{CASE}/policy_responses.json",
    log:
        "logs/average_responses/{scenario}/{case}.log",
    wildcard_constraints:
        scenario=PR2022_SCENARIOS,
    params:
        solver=solver,
        seed=setting("seed"),
        paths=by_effort(test=20, standard=5_000),
    resources:
        processors=1,
    script:
        "../scripts/pr2022/average_responses.py"
