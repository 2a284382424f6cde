"""Amisano and Tristani: modes -> chains -> posterior -> solution and filters.

At the standard effort the archive's long run stands in for the modes and chains, if it has one.
"""

AT_SCENARIOS = any_scenario_of("at2023")
AT_SAMPLING = "data_processed/{scenario}/sampling"
AT_ESTIMATE = "data_processed/{{scenario}}/estimates/{}.json"
AT_CHAINS = 4
# Each chain's warm-up, steps and thinning. All rounds but the last are pilots, which only shape the
# proposals. At effort=paper the last has the paper's 440,000 draws, of which 40,000 are dropped.
AT_ROUNDS = by_effort(
    test=[(40, 20, 5), (40, 100, 5)],
    standard=[(1_000, 2_000, 5), (500, 5_000, 20)],
    paper=[(2_000, 4_000, 5), (500, 14_500, 5), (10_000, 100_000, 20)],
)


def at_proposals(number):
    return f"{AT_SAMPLING}/round_{number}/proposals.json"


def at_chains(number):
    return [f"{AT_SAMPLING}/round_{number}/chain_{chain}.json" for chain in range(AT_CHAINS)]


def at_sample(wildcards):
    return SCENARIOS[wildcards.scenario].sample.model_dump()


def at_problem(wildcards):
    return at_sample(wildcards) | {"overrides": SCENARIOS[wildcards.scenario].overrides}


def at_settings(wildcards):
    """What an archived copy must match. It is the same for all the estimates."""
    return PLAN.estimate_settings(wildcards.scenario, "posterior")


rule find_posterior_mode:
    input:
        panel=panel("at"),
        code=code("at2023/find_posterior_mode"),
    output:
        mode=f"{AT_SAMPLING}/mode_{{start}}.json",
    log:
        "logs/find_posterior_mode/{scenario}/{start}.log",
    wildcard_constraints:
        scenario=AT_SCENARIOS,
        start=r"\d+",
    resources:
        mem_mb=600,
        runtime=15,
    params:
        problem=at_problem,
        seed=setting("seed"),
        iterations=by_effort(test=2, standard=200),
    script:
        "../scripts/at2023/find_posterior_mode.py"


rule shape_proposals:
    """The first round's starts and proposals, from the modes."""
    input:
        panel=panel("at"),
        modes=expand(
            rules.find_posterior_mode.output,
            start=range(by_effort(test=1, standard=4, paper=8)),
            allow_missing=True,
        ),
        code=code("at2023/shape_proposals"),
    output:
        proposals=at_proposals(0),
    log:
        "logs/shape_proposals/{scenario}.log",
    params:
        problem=at_problem,
        chains=AT_CHAINS,
    script:
        "../scripts/at2023/shape_proposals.py"


rule reshape_proposals:
    """A later round's, from the chains of the round before."""
    input:
        before=lambda wildcards: at_proposals(int(wildcards.round) - 1),
        pilots=lambda wildcards: at_chains(int(wildcards.round) - 1),
        code=code("at2023/reshape_proposals"),
    output:
        proposals=at_proposals("{round}"),
    log:
        "logs/reshape_proposals/{scenario}/{round}.log",
    wildcard_constraints:
        round="[1-9]",
    script:
        "../scripts/at2023/reshape_proposals.py"


rule run_metropolis:
    input:
        panel=panel("at"),
        proposals=at_proposals("{round}"),
        code=code("at2023/run_metropolis"),
    output:
        chain=f"{AT_SAMPLING}/round_{{round}}/chain_{{chain}}.json",
    log:
        "logs/run_metropolis/{scenario}/{round}_{chain}.log",
    benchmark:
        "logs/run_metropolis/{scenario}/{round}_{chain}.tsv"
    wildcard_constraints:
        chain=r"\d+",
    resources:
        mem_mb=600,
        runtime=by_effort(test=5, standard=10, paper=60),
    params:
        problem=at_problem,
        seed=setting("seed"),
        sizes=lambda wildcards: dict(
            zip(("warm_up", "steps", "thin"), AT_ROUNDS[int(wildcards.round)])
        ),
    script:
        "../scripts/at2023/run_metropolis.py"


rule summarise_metropolis:
    input:
        panel=panel("at"),
        proposals=at_proposals(len(AT_ROUNDS) - 1),
        chains=at_chains(len(AT_ROUNDS) - 1),
        code=code("at2023/summarise_metropolis"),
    output:
        posterior=AT_ESTIMATE.format("posterior"),
    log:
        "logs/summarise_metropolis/{scenario}.log",
    wildcard_constraints:
        scenario=AT_SCENARIOS,
    params:
        problem=at_problem,
        settings=at_settings,
    script:
        "../scripts/at2023/summarise_metropolis.py"


rule solve_regime_model:
    """Moments, responses, variance decompositions and premia, none of which needs data."""
    input:
        posterior=estimate("posterior"),
        code=code("at2023/solve_regime_model"),
    output:
        solution="data_processed/{scenario}/solution.json",
    log:
        "logs/solve_regime_model/{scenario}.log",
    wildcard_constraints:
        scenario=AT_SCENARIOS,
    params:
        paths=by_effort(test=20, standard=2_000),
        seed=setting("seed"),
    script:
        "../scripts/at2023/solve_regime_model.py"


rule compare_regime_model:
    input:
        posterior=estimate("posterior"),
        code=code("at2023/compare_regime_model"),
    output:
        comparison="data_processed/{scenario}/comparison.json",
    log:
        "logs/compare_regime_model/{scenario}.log",
    wildcard_constraints:
        scenario=AT_SCENARIOS,
    params:
        paths=by_effort(test=20, standard=2_000),
        seed=setting("seed"),
    script:
        "../scripts/at2023/compare_regime_model.py"


rule filter_regimes:
    """Regimes and premia by date, and the log posterior at the posterior mean."""
    input:
        posterior=estimate("posterior"),
        panel=panel("at"),
        code=code("at2023/filter_regimes"),
    output:
        fit=AT_ESTIMATE.format("fit"),
        history=AT_ESTIMATE.format("history"),
    log:
        "logs/filter_regimes/{scenario}.log",
    wildcard_constraints:
        scenario=AT_SCENARIOS,
    params:
        sample=at_sample,
        settings=at_settings,
    script:
        "../scripts/at2023/filter_regimes.py"


rule compare_filters:
    input:
        posterior=estimate("posterior"),
        panel=panel("at"),
        code=code("at2023/compare_filters"),
    output:
        likelihoods=AT_ESTIMATE.format("likelihoods"),
        filters=AT_ESTIMATE.format("filters"),
    log:
        "logs/compare_filters/{scenario}.log",
    benchmark:
        "logs/compare_filters/{scenario}.tsv"
    wildcard_constraints:
        scenario=AT_SCENARIOS,
    resources:
        mem_mb=1500,
        runtime=by_effort(test=5, standard=5, paper=30),
    params:
        sample=at_sample,
        settings=at_settings,
        particles=by_effort(test=200, standard=20_000, paper=500_000),
        seed=setting("seed"),
    script:
        "../scripts/at2023/compare_filters.py"
