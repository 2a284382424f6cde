"""Horvath, Kaszab and Marsal (2021), from the panel to every exhibit.

Each exhibit is made by the function of its name in src/macrofin/papers/hkm2021/exhibits/, from the
results named here. The extended model is estimated and simulated for each of two debt cases, whose
results lie in varying_debt/ and constant_debt/. docs/rules.md draws the graph.
"""

from macrofin.papers.hkm2021.parameters import DEBT_CASES

HKM_SCENARIOS = any_scenario_of("hkm2021")
DEBT_CASE = "data_processed/{scenario}/{debt}"
HKM_STARTS = by_effort(test=1, standard=3, paper=13)
# In simulations for exhibits, and for ranking the searches.
HKM_QUARTERS = by_effort(test=400, standard=50_000, paper=200_000)


def by_debt_case(result):
    return {case: f"{case}/{result}" for case in DEBT_CASES}


def hkm2021_exhibits(scenario):
    return {
        "table_a1": Exhibit(
            data="estimates/moments", models=by_debt_case("model"), published=PUBLISHED
        ),
        "table_parameters": Exhibit(fits=by_debt_case("fit")),
        "table_means": Exhibit(fits=by_debt_case("fit"), models=by_debt_case("model")),
        "figure_responses": Exhibit(
            var="estimates/policy_var", models=by_debt_case("policy_responses")
        ),
        "figure_premia": Exhibit(models=by_debt_case("model")),
        "figure_simple_model": Exhibit(model="simple_model"),
        "figure_determinacy": Exhibit(model="simple_model"),
    }


def hkm2021_rests_on(scenario):
    return {
        "*_debt/*": ["estimates/moments"],
        "*_debt/policy_responses": ["estimates/policy_var"],
    }


PLAN.graphs["hkm2021"] = Graph(hkm2021_exhibits, hkm2021_rests_on)


wildcard_constraints:
    debt=one_of(DEBT_CASES),


# Estimates from the data


rule bootstrap_moments:
    """The data column of Table A1, with its bootstrap covariance: estimates/moments."""
    input:
        panel=panel("hkm"),
        code=code("hkm2021/bootstrap_moments"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/bootstrap_moments/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=HKM_SCENARIOS,
        estimate="moments",
    params:
        settings=estimate_settings("{estimate}"),
        equity=lambda wildcards: SCENARIOS[wildcards.scenario].equity_return(),
    resources:
        processors=1,
    script:
        "../scripts/hkm2021/bootstrap_moments.py"


rule estimate_policy_var:
    """A VAR's responses to a funds-rate shock, with bootstrap bands: estimates/policy_var."""
    input:
        panel=panel("hkm"),
        code=code("hkm2021/estimate_policy_var"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/estimate_policy_var/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=HKM_SCENARIOS,
        estimate="policy_var",
    params:
        settings=estimate_settings("{estimate}"),
    resources:
        processors=1,
    script:
        "../scripts/hkm2021/estimate_policy_var.py"


# The models


def moment_matching(wildcards):
    scenario = SCENARIOS[wildcards.scenario]
    return {
        "case": wildcards.debt,
        "overrides": scenario.overrides,
        "quarters": by_effort(test=400, standard=4_000, paper=20_000),
        "seed": scenario.seed,
        "inflation_limit": scenario.inflation_limit,
    }


def search_length(wildcards):
    # Search 2 starts at a stored second-best optimum, so the default build keeps it short.
    return by_effort(test=2, standard=6 if wildcards.start == "2" else 20, paper=150)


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
    priority: 1  # the longest jobs start early
    resources:
        processors=1,
        mem_mb=1000,
        runtime=by_effort(test=5, standard=10, paper=60),
    params:
        estimation=moment_matching,
        iterations=search_length,
    script:
        "../scripts/hkm2021/match_moments.py"


rule finish_matching:
    """The best search's result, refined by Newton's method, with its standard errors."""
    input:
        data=estimate("moments"),
        searches=expand(rules.match_moments.output, start=range(HKM_STARTS), allow_missing=True),
        code=code("hkm2021/finish_matching"),
    output:
        result=f"{DEBT_CASE}/fit.json",
    log:
        "logs/finish_matching/{scenario}/{debt}.log",
    resources:
        processors=1,
        mem_mb=1500,
        runtime=15,
    params:
        estimation=moment_matching,
        polish=by_effort(test=False, standard=True),
        long_quarters=HKM_QUARTERS,
    script:
        "../scripts/hkm2021/finish_matching.py"


rule simulate_participation:
    """The model columns of Table A1, the means by shock, and the premia against parameters."""
    input:
        fit=rules.finish_matching.output.result,
        code=code("hkm2021/simulate_participation"),
    output:
        model=f"{DEBT_CASE}/model.json",
    log:
        "logs/simulate_participation/{scenario}/{debt}.log",
    resources:
        processors=1,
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
    resources:
        processors=1,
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
    resources:
        processors=1,
    script:
        "../scripts/hkm2021/solve_simple_model.py"


rule compare_participation:
    """One debt case's yields, risk premia and betas, for the comparison across papers."""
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
        processors=1,
        mem_mb=1500,
        runtime=10,
    params:
        quarters=HKM_QUARTERS,
        seed=setting("seed"),
    script:
        "../scripts/hkm2021/compare_participation.py"
