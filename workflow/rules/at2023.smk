"""Amisano and Tristani (2023): modes -> chains -> posterior -> solution and filters -> exhibits.

Each exhibit is made by the function of its name in src/macrofin/papers/at2023/exhibits/, from the
results named here. At the standard effort the modes and chains are not computed if the archive
has a long run with the same settings. docs/rules.md draws the graph.
"""


def at2023_exhibits(scenario):
    exhibits = {
        "table_priors": Exhibit(posterior="estimates/posterior"),
        "table_posterior": Exhibit(
            posterior="estimates/posterior", fit="estimates/fit", published=PUBLISHED
        ),
        "figure_posterior": Exhibit(posterior="estimates/posterior"),
        "table_modes": Exhibit(posterior="estimates/posterior"),
        "table_moments": Exhibit(solution="solution", fit="estimates/fit"),
        "figure_regimes": Exhibit(history="estimates/history", recessions="panels/recessions"),
        "figure_shock_responses": Exhibit(solution="solution"),
        "figure_regime_responses": Exhibit(solution="solution"),
        "table_b1": Exhibit(likelihoods="estimates/likelihoods", published=PUBLISHED),
        "figure_b1": Exhibit(filters="estimates/filters"),
        "figure_b2": Exhibit(filters="estimates/filters"),
        "table_b2": Exhibit(solution="solution", published=PUBLISHED),
        "table_b3": Exhibit(solution="solution", published=PUBLISHED),
        "table_b4": Exhibit(solution="solution", published=PUBLISHED),
        "figure_c1": Exhibit(history="estimates/history"),
        "table_premia": Exhibit(solution="solution"),
    }
    if scenario.restricted_overrides:
        exhibits |= {
            "table_restricted": Exhibit(
                restricted="estimates/restricted", posterior="estimates/posterior"
            ),
            "figure_restricted_responses": Exhibit(solution="restricted_solution"),
            "table_restricted_premia": Exhibit(solution="restricted_solution"),
            "table_restricted_variances": Exhibit(solution="restricted_solution"),
        }
    return exhibits


def at2023_rests_on(scenario):
    filtered = [f"estimates/{name}" for name in ("fit", "history", "likelihoods", "filters")]
    return dict.fromkeys(["solution", "comparison", *filtered], ["estimates/posterior"]) | {
        "restricted_solution": ["estimates/restricted"]
    }


PLAN.graphs["at2023"] = Graph(at2023_exhibits, at2023_rests_on)

AT_SCENARIOS = any_scenario_of("at2023")
AT_SAMPLING = "data_processed/{scenario}/sampling"
AT_ESTIMATE = "data_processed/{{scenario}}/estimates/{}.json"
AT_ITERATIONS = by_effort(test=2, standard=300)  # the limit for BFGS, in each search
AT_CHAINS = 4
# Each chain's warm-up, steps and thinning. All rounds but the last are pilots, which fit the
# proposal distribution and serve as burn-in for the last.
AT_ROUNDS = by_effort(
    test=[(40, 20, 5), (40, 100, 5)],
    standard=[(1_000, 2_000, 5), (500, 5_000, 20)],
    paper=[(2_000, 4_000, 5), (500, 14_500, 5), (1_000, 24_000, 20), (500, 109_500, 20)],
)


def at_proposals(number):
    return f"{AT_SAMPLING}/round_{number}/proposals.json"


def at_chains(number):
    return [f"{AT_SAMPLING}/round_{number}/chain_{chain}.json" for chain in range(AT_CHAINS)]


def at_sample(wildcards):
    return SCENARIOS[wildcards.scenario].sample.model_dump()


def at_overrides(wildcards):
    scenario = SCENARIOS[wildcards.scenario]
    return scenario.overrides if wildcards.kind == "mode" else scenario.restricted_overrides


def at_searches(kind, count):
    return [f"{AT_SAMPLING}/{kind}_{start}.json" for start in range(count)]


# The posterior


rule find_posterior_mode:
    """Search for one mode of the posterior, or of the restricted posterior, from a random start."""
    input:
        panel=panel("at"),
        code=code("at2023/find_posterior_mode"),
    output:
        mode=f"{AT_SAMPLING}/{{kind}}_{{start}}.json",
    log:
        "logs/find_posterior_mode/{scenario}/{kind}_{start}.log",
    wildcard_constraints:
        scenario=AT_SCENARIOS,
        kind="mode|restricted",
        start=r"\d+",
    resources:
        processors=1,
        mem_mb=600,
        runtime=15,
    params:
        sample=at_sample,
        overrides=at_overrides,
        seed=setting("seed"),
        iterations=AT_ITERATIONS,
    script:
        "../scripts/at2023/find_posterior_mode.py"


rule shape_proposals:
    """Compute the modes' masses, and the first round's starts and proposal distribution."""
    input:
        panel=panel("at"),
        modes=at_searches("mode", by_effort(test=1, standard=8, paper=16)),
        code=code("at2023/shape_proposals"),
    output:
        proposals=at_proposals(0),
    log:
        "logs/shape_proposals/{scenario}.log",
    params:
        sample=at_sample,
        overrides=setting("overrides"),
        chains=AT_CHAINS,
    resources:
        processors=1,
    script:
        "../scripts/at2023/shape_proposals.py"


rule reshape_proposals:
    """Fit a later round's starts and proposal distribution to the chains of the round before."""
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
    resources:
        processors=1,
    script:
        "../scripts/at2023/reshape_proposals.py"


rule run_metropolis:
    """Run one Metropolis-Hastings chain of one round."""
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
    priority: 1  # the longest jobs start early
    resources:
        processors=1,
        mem_mb=600,
        runtime=by_effort(test=5, standard=10, paper=60),
    params:
        sample=at_sample,
        overrides=setting("overrides"),
        seed=setting("seed"),
        sizes=lambda wildcards: dict(
            zip(("warm_up", "steps", "thin"), AT_ROUNDS[int(wildcards.round)])
        ),
        # Short steps let a chain leave a tail. Only the last round needs them: a pilot that is
        # stuck in a tail just widens the next round's proposal distribution.
        short_share=lambda wildcards: 0.25 if int(wildcards.round) == len(AT_ROUNDS) - 1 else 0,
    script:
        "../scripts/at2023/run_metropolis.py"


rule summarise_metropolis:
    """Summarise the last round, and search for a mode from its centre: estimates/posterior."""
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
        sample=at_sample,
        overrides=setting("overrides"),
        iterations=AT_ITERATIONS,
        settings=estimate_settings("posterior"),
    resources:
        processors=1,
    script:
        "../scripts/at2023/summarise_metropolis.py"


rule weigh_restricted_modes:
    """Compute the masses of the modes with the published γ, ψ and h: estimates/restricted."""
    input:
        panel=panel("at"),
        modes=at_searches("restricted", by_effort(test=1, standard=4, paper=8)),
        code=code("at2023/weigh_restricted_modes"),
    output:
        restricted=AT_ESTIMATE.format("restricted"),
    log:
        "logs/weigh_restricted_modes/{scenario}.log",
    wildcard_constraints:
        scenario=AT_SCENARIOS,
    params:
        sample=at_sample,
        overrides=setting("restricted_overrides"),
        settings=estimate_settings("restricted"),
    resources:
        processors=1,
    script:
        "../scripts/at2023/weigh_restricted_modes.py"


# The model at the posterior


rule solve_regime_model:
    """Compute moments, responses, variance decompositions and premia. This needs no data."""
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
    resources:
        processors=1,
    script:
        "../scripts/at2023/solve_regime_model.py"


rule solve_restricted_model:
    """Compute the results of `solve_regime_model` at the restricted mode."""
    input:
        restricted=estimate("restricted"),
        code=code("at2023/solve_restricted_model"),
    output:
        solution="data_processed/{scenario}/restricted_solution.json",
    log:
        "logs/solve_restricted_model/{scenario}.log",
    wildcard_constraints:
        scenario=AT_SCENARIOS,
    params:
        paths=by_effort(test=20, standard=2_000),
        seed=setting("seed"),
    resources:
        processors=1,
    script:
        "../scripts/at2023/solve_restricted_model.py"


rule compare_regime_model:
    """Compute the model's yields and premia, for the comparison across papers."""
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
    resources:
        processors=1,
    script:
        "../scripts/at2023/compare_regime_model.py"


# The data, filtered at the posterior's centre


rule filter_regimes:
    """Run Kim's filter at the posterior's centre: estimates/fit and estimates/history."""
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
        settings=estimate_settings("fit"),
    resources:
        processors=1,
    script:
        "../scripts/at2023/filter_regimes.py"


rule compare_filters:
    """Compare Kim's filter with two particle filters: estimates/likelihoods, estimates/filters."""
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
        processors=1,
        mem_mb=1500,
        runtime=by_effort(test=5, standard=5, paper=30),
    params:
        sample=at_sample,
        settings=estimate_settings("likelihoods"),
        particles=by_effort(test=200, standard=20_000, paper=500_000),
        seed=setting("seed"),
    script:
        "../scripts/at2023/compare_filters.py"
