"""Pflueger (2025), from the panel to every exhibit.

Each exhibit is made by the function of its name in src/macrofin/papers/p2025/exhibits/, from the
results named here. The parameters come from habit.smk. docs/rules.md draws the graph.
"""

P2025_SCENARIOS = any_scenario_of("p2025")


def p2025_exhibits(scenario):
    def by_case(result, cases=("1980s", "2000s", "2000s_b")):
        return {case: f"{case}/{result}" for case in cases}

    data = {period: f"estimates/period_{period}" for period in scenario.samples()}
    projections = Exhibit(models=by_case("projections"), data=data)
    responses = Exhibit(responses=by_case("responses", ("1980s", "2000s")))
    exhibits = {
        "table_1": Exhibit(cases=by_case("parameters")),
        "table_2": Exhibit(
            models=by_case("period_moments"), data=data, settings={"stocks": scenario.stocks}
        ),
        "figure_2": projections,
        "table_projections": projections,
        "figure_4": Exhibit(betas="counterfactuals"),
        "table_counterfactuals": Exhibit(betas="counterfactuals"),
        "figure_5": responses,
        "figure_6": responses,
        "figure_8": Exhibit(policy="policy_map"),
        "table_policy": Exhibit(policy="policy_map"),
    }
    return exhibits | optional_habit_exhibits(scenario, {"1980s": ""})


def p2025_rests_on(scenario):
    """The parameters are given, so none of the model's results depends on data."""
    return {}


PLAN.graphs["p2025"] = Graph(p2025_exhibits, p2025_rests_on)


rule measure_period:
    """One period's moments and local projections in the data: estimates/period_*."""
    input:
        quarterly=panel("journal"),
        code=code("p2025/measure_period"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/measure_period/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=P2025_SCENARIOS,
        estimate=r"period_\w+",
    params:
        settings=estimate_settings("{estimate}"),
    resources:
        processors=1,
    script:
        "../scripts/p2025/measure_period.py"


rule simulate_period:
    """One calibration's moments, local projections and impulse responses."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("p2025/simulate_period"),
    output:
        moments=f"{CASE}/period_moments.json",
        projections=f"{CASE}/projections.json",
        responses=f"{CASE}/responses.json",
    log:
        "logs/simulate_period/{scenario}/{case}.log",
    wildcard_constraints:
        scenario=P2025_SCENARIOS,
    params:
        solver=solver,
        seed=setting("seed"),
        runs=by_effort(test=2, standard=50, paper=400),
    resources:
        processors=1,
    script:
        "../scripts/p2025/simulate_period.py"


rule swap_parameters:
    """Bond betas when one period takes on the other's shock volatilities, policy rule or expectations."""
    input:
        early="data_processed/{scenario}/1980s/parameters.json",
        late="data_processed/{scenario}/2000s_b/parameters.json",
        code=code("p2025/swap_parameters"),
    output:
        result="data_processed/{scenario}/counterfactuals.json",
    log:
        "logs/swap_parameters/{scenario}.log",
    wildcard_constraints:
        scenario=P2025_SCENARIOS,
    params:
        tolerance=setting("tolerance"),
        seed=setting("seed"),
        runs=by_effort(test=2, standard=10, paper=100),
    resources:
        processors=1,
    script:
        "../scripts/p2025/swap_parameters.py"


rule map_bond_beta:
    """Bond betas on a grid of policy rules and supply shock volatilities."""
    input:
        parameters="data_processed/{scenario}/2000s/parameters.json",
        code=code("p2025/map_bond_beta"),
    output:
        result="data_processed/{scenario}/policy_map.json",
    log:
        "logs/map_bond_beta/{scenario}.log",
    wildcard_constraints:
        scenario=P2025_SCENARIOS,
    params:
        tolerance=setting("tolerance"),
        seed=setting("seed"),
        runs=by_effort(test=2, standard=10, paper=100),
    resources:
        processors=1,
    script:
        "../scripts/p2025/map_bond_beta.py"
