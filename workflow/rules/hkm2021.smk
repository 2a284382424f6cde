"""Horvath, Kaszab and Marsal: match moments from several starts, then simulate."""

from macrofin.papers.hkm2021.parameters import DEBT_CASES

HKM_SCENARIOS = any_scenario_of("hkm2021")
DEBT_CASE = "data_processed/{scenario}/{debt}"
HKM_STARTS = by_effort(test=1, standard=2, paper=12)
HKM_QUARTERS = by_effort(test=400, standard=50_000, paper=200_000)  # behind the exhibits


wildcard_constraints:
    debt=one_of(DEBT_CASES),


def moment_matching(wildcards):
    scenario = SCENARIOS[wildcards.scenario]
    return {
        "case": wildcards.debt,
        "overrides": scenario.overrides,
        "quarters": by_effort(test=400, standard=4_000, paper=20_000),
        "seed": scenario.seed,
    }


rule match_moments:
    """One local search for the extended model's parameters."""
    input:
        data=estimate("moments"),
        code=code("hkm2021/match_moments"),
    output:
        result=f"{DEBT_CASE}/search/start_{{start}}.json",
    log:
        "logs/match_moments/{scenario}/{debt}_{start}.log",
    benchmark:
        "logs/match_moments/{scenario}/{debt}_{start}.tsv"
    wildcard_constraints:
        start=r"\d+",
    resources:
        mem_mb=1000,
        runtime=by_effort(test=5, standard=10, paper=60),
    params:
        estimation=moment_matching,
        iterations=by_effort(test=2, standard=20, paper=150),
    script:
        "../scripts/hkm2021/match_moments.py"


rule finish_matching:
    """The best search's result, polished, with its standard errors."""
    input:
        data=estimate("moments"),
        searches=expand(rules.match_moments.output, start=range(HKM_STARTS), allow_missing=True),
        code=code("hkm2021/finish_matching"),
    output:
        result=f"{DEBT_CASE}/fit.json",
    log:
        "logs/finish_matching/{scenario}/{debt}.log",
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        estimation=moment_matching,
        polish=by_effort(test=False, standard=True),
    script:
        "../scripts/hkm2021/finish_matching.py"


rule simulate_participation:
    """The model columns of Table A1, and the premia against parameters."""
    input:
        fit=rules.finish_matching.output.result,
        code=code("hkm2021/simulate_participation"),
    output:
        model=f"{DEBT_CASE}/model.json",
    log:
        "logs/simulate_participation/{scenario}/{debt}.log",
    resources:
        mem_mb=1500,
        runtime=10,
    params:
        quarters=HKM_QUARTERS,
        seed=setting("seed"),
    script:
        "../scripts/hkm2021/simulate_participation.py"


rule trace_policy_shock:
    """The extended model's responses to the VAR's monetary shock."""
    input:
        fit=rules.finish_matching.output.result,
        var=estimate("policy_var"),
        code=code("hkm2021/trace_policy_shock"),
    output:
        result=f"{DEBT_CASE}/policy_responses.json",
    log:
        "logs/trace_policy_shock/{scenario}/{debt}.log",
    script:
        "../scripts/hkm2021/trace_policy_shock.py"


rule solve_simple_model:
    """The closed forms against the share of households without assets."""
    input:
        code=code("hkm2021/solve_simple_model"),
    output:
        result="data_processed/{scenario}/simple_model.json",
    log:
        "logs/solve_simple_model/{scenario}.log",
    wildcard_constraints:
        scenario=HKM_SCENARIOS,
    script:
        "../scripts/hkm2021/solve_simple_model.py"


rule compare_participation:
    """The same for one debt case of Horvath, Kaszab and Marsal."""
    input:
        fit=rules.finish_matching.output.result,
        code=code("hkm2021/compare_participation"),
    output:
        result=f"{DEBT_CASE}/comparison.json",
    log:
        "logs/compare_participation/{scenario}/{debt}.log",
    wildcard_constraints:
        scenario=HKM_SCENARIOS,
    resources:
        mem_mb=1500,
        runtime=10,
    params:
        quarters=HKM_QUARTERS,
        seed=setting("seed"),
    script:
        "../scripts/hkm2021/compare_participation.py"
