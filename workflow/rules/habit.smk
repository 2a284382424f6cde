"""Rules for the habit papers. A case is one calibration of a scenario, such as a period.

    resolve_parameters -> compare_responses, simulate_moments, compare_numerics, solve_sweep_point,
                          compare_habit, and the rules of each paper's own file
    bootstrap_bands    -> compare_responses

A solve takes a fraction of a second, so each job solves the model from its parameters.
"""

import warnings
from dataclasses import asdict

from macrofin.papers.habit_shared.scenario import HabitScenario

CASE = "data_processed/{scenario}/{case}"
HABIT_SCENARIOS = any_scenario_of(*(p for p in PAPERS if issubclass(PAPERS[p], HabitScenario)))
RUNS = by_effort(test=2, standard=100, paper=400)


def optional_habit_exhibits(scenario, labels, swept=None):
    """The exhibits that `compare_numerics` and `sweep` add.

    `labels` maps cases to headings. `swept` maps the label of each of the sweep's lines to its case;
    by default only the first case is swept, and so it is with two parameters.
    """
    exhibits, settings = {}, {"labels": labels}
    if scenario.compare_numerics:
        cases = {case: f"{case}/numerics" for case in labels}
        exhibits["table_numerics"] = Exhibit(
            cases=cases,
            on_grid={case: f"{case}/moments_paper" for case in labels},
            converged={case: f"{case}/moments_converged" for case in labels},
            settings=settings,
        )
        exhibits["figure_numerics"] = Exhibit(cases=cases, settings=settings)
    if scenario.sweep:
        lines = list((swept or {"Model": next(iter(labels))}).items())
        points = range(len(scenario.sweep.points()))
        exhibits["figure_sweep"] = Exhibit(
            variants={
                label: [f"{case}/sweep_{n}" for n in points]
                for label, case in (lines if len(scenario.sweep.parameter) == 1 else lines[:1])
            },
            settings=scenario.sweep_labels(),
        )
    return exhibits


@functools.cache
def calibrations(scenario):
    with warnings.catch_warnings(action="ignore"):  # they were shown when the scenario was read
        return SCENARIOS[scenario].calibrations()


def starting_calibration(wildcards):
    return asdict(calibrations(wildcards.scenario)[wildcards.case])


def solver(wildcards):
    return SCENARIOS[wildcards.scenario].model_dump(include={"numerics", "tolerance"})


@with_plain_errors
def var_estimate(wildcards):
    name = SCENARIOS[wildcards.scenario].var_estimate(wildcards.case)
    return PLAN.file(wildcards.scenario, f"estimates/{name}")


def var_bands(wildcards):
    """The file of the VAR's bands. Scenarios that share a VAR estimate share this file too."""
    var = Path(var_estimate(wildcards))
    owner = var.parts[1] if var.parts[0] == "data_processed" else wildcards.scenario
    return rules.bootstrap_bands.output.result.format(scenario=owner, estimate=var.stem)


def estimation_if_any(wildcards):
    case = SCENARIOS[wildcards.scenario].estimated_case(wildcards.case)
    return [f"{CASE}/estimation.json".format(scenario=wildcards.scenario, case=case)] if case else []


def variant(wildcards):
    """The name of the job's variant and its changes, or nothing if its case is not a variant."""
    return SCENARIOS[wildcards.scenario].variant(wildcards.case)


def event_study(wildcards):
    study = SCENARIOS[wildcards.scenario].event_study()
    return study and asdict(study)


def sweep(wildcards):
    return SCENARIOS[wildcards.scenario].sweep


rule resolve_parameters:
    """A case's parameters, published or estimated, and the parameters that follow from them."""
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
        variant=variant,
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/habit/resolve_parameters.py"


rule bootstrap_bands:
    """Bias-corrected bands for a VAR's impulse responses, and their Monte Carlo coverage."""
    input:
        var=estimate("{estimate}"),
        code=code("habit/bootstrap_bands"),
    output:
        result="data_processed/{scenario}/bands/{estimate}.json",
    log:
        "logs/bootstrap_bands/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=HABIT_SCENARIOS,
        estimate=r"var\w*",
    params:
        trials=by_effort(test=5, standard=200, paper=2000),
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/habit/bootstrap_bands.py"


rule compare_responses:
    """The VAR's responses in the data, with bands, and on the model's simulated samples."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        var=var_estimate,
        bands=var_bands,
        code=code("habit/compare_responses"),
    output:
        result=f"{CASE}/var_responses.json",
    log:
        "logs/compare_responses/{scenario}/{case}.log",
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/habit/compare_responses.py"


rule simulate_moments:
    """Simulated moments of asset returns, priced by one of the two solvers."""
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
    priority: main_paper_first
    resources:
        processors=1,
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
    priority: main_paper_first
    resources:
        processors=1,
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
    """The moments at one point of a sweep, or why there are none."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("habit/solve_sweep_point"),
    output:
        result=f"{CASE}/sweep_{{point}}.json",
    log:
        "logs/solve_sweep_point/{scenario}/{case}/{point}.log",
    priority: main_paper_first
    resources:
        processors=1,
        mem_mb=1000,
        runtime=10,
    params:
        point=lambda wildcards: sweep(wildcards).points()[int(wildcards.point)],
        moments=lambda wildcards: sweep(wildcards).moments,
        study=event_study,
        solver=solver,
        bond_quarters=setting("bond_quarters"),
        seed=setting("seed"),
        runs=by_effort(test=2, standard=20, paper=100),
    script:
        "../scripts/habit/solve_sweep_point.py"


rule compare_habit:
    """Yield curve slopes, term premia, the equity premium and betas, to compare across papers."""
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
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/habit/compare_habit.py"
