"""Rules for both habit papers. A case is one calibration of a scenario, such as a period.

A solve takes a fraction of a second, so each job solves the model from its parameters.
"""

import warnings
from dataclasses import asdict

CASE = "data_processed/{scenario}/{case}"
HABIT_SCENARIOS = any_scenario_of("pr2020", "cpv2020")
RUNS = by_effort(test=2, standard=100, paper=400)


@functools.cache
def calibrations(scenario):
    with warnings.catch_warnings(action="ignore"):  # they were shown when the scenario was read
        return SCENARIOS[scenario].calibrations()


def starting_calibration(wildcards):
    return asdict(calibrations(wildcards.scenario)[wildcards.case])


def solver(wildcards):
    return SCENARIOS[wildcards.scenario].model_dump(include={"numerics", "tolerance"})


@plainly
def var_estimate(wildcards):
    name = SCENARIOS[wildcards.scenario].var_estimate(wildcards.case)
    return PLAN.file(wildcards.scenario, f"estimates/{name}")


def estimation_if_any(wildcards):
    estimated = SCENARIOS[wildcards.scenario].parameters == "estimated"
    return [f"{CASE}/estimation.json".format(**wildcards)] if estimated else []


rule resolve_parameters:
    """A case's parameters, published or estimated, and those that they imply."""
    input:
        estimation=estimation_if_any,
        code=code("habit/resolve_parameters"),
    output:
        parameters=f"{CASE}/parameters.json",
        calibration=f"{CASE}/calibration.yaml",
    log:
        "logs/resolve_parameters/{scenario}/{case}.log",
    wildcard_constraints:
        scenario=HABIT_SCENARIOS,
    params:
        calibration=starting_calibration,
    script:
        "../scripts/habit/resolve_parameters.py"


rule compare_responses:
    """The VAR's responses in the data, with bands, and on the model's simulated samples."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        var=var_estimate,
        code=code("habit/compare_responses"),
    output:
        result=f"{CASE}/var_responses.json",
    log:
        "logs/compare_responses/{scenario}/{case}.log",
    script:
        "../scripts/habit/compare_responses.py"


rule simulate_moments:
    """Moments of returns under one solver."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("habit/simulate_moments"),
    output:
        result=f"{CASE}/moments_{{numerics}}.json",
    log:
        "logs/simulate_moments/{scenario}/{case}/{numerics}.log",
    wildcard_constraints:
        numerics="paper|converged",
    params:
        bond_quarters=setting("bond_quarters"),
        solver=solver,
        seed=setting("seed"),
        runs=RUNS,
    script:
        "../scripts/habit/simulate_moments.py"


rule compare_numerics:
    """Prices and Euler errors under both solvers, and prices by Monte Carlo."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("habit/compare_numerics"),
    output:
        result=f"{CASE}/numerics.json",
    log:
        "logs/compare_numerics/{scenario}/{case}.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        bond_quarters=setting("bond_quarters"),
        solver=solver,
        seed=setting("seed"),
        batches=by_effort(test=2, standard=100, paper=1000),
    script:
        "../scripts/habit/compare_numerics.py"


rule solve_sweep_point:
    """The moments at one value of a swept parameter, or why there are none."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("habit/solve_sweep_point"),
    output:
        result=f"{CASE}/sweep_{{point}}.json",
    log:
        "logs/solve_sweep_point/{scenario}/{case}/{point}.log",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        parameter=lambda wildcards: SCENARIOS[wildcards.scenario].sweep.parameter,
        value=lambda wildcards: SCENARIOS[wildcards.scenario].sweep.values[int(wildcards.point)],
        solver=solver,
        bond_quarters=setting("bond_quarters"),
        seed=setting("seed"),
        runs=by_effort(test=2, standard=20, paper=100),
    script:
        "../scripts/habit/solve_sweep_point.py"


rule compare_habit:
    """Mean slopes, term premia, the equity premium and betas of one case."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("habit/compare_habit"),
    output:
        result=f"{CASE}/comparison.json",
    log:
        "logs/compare_habit/{scenario}/{case}.log",
    wildcard_constraints:
        scenario=HABIT_SCENARIOS,
    params:
        solver=solver,
        seed=setting("seed"),
        runs=RUNS,
    script:
        "../scripts/habit/compare_habit.py"
