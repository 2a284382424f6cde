"""Creal and Wu (2020): chains -> posteriors -> preferences -> solutions -> exhibits.

Each exhibit is made by the function of its name in src/macrofin/papers/cw2020/exhibits/, from the
results named here. docs/rules.md draws the graph.
"""

from macrofin.papers.cw2020.inputs import MODELS as CW_MODELS

CW_SCENARIOS = any_scenario_of("cw2020")
CW_CHAIN = "data_processed/{scenario}/chains/{model}_{chain}"
CW_CHAINS = range(4)
CW_SIZES = by_effort(
    test={"warm_up": 20, "draws": 40, "particles": 4},
    standard={"warm_up": 400, "draws": 2800, "particles": 10},
    paper={"warm_up": 1000, "draws": 6000, "particles": 100},
)
CW_PATH_STEPS = by_effort(test=2, standard=20, paper=0)  # long chains converge without them
CW_POSTERIOR = "data_processed/{scenario}/estimates/posterior_{model}.json"


def cw2020_exhibits(scenario):
    preferences, term_structure = "estimates/preferences", "estimates/term_structure"
    return {
        "figure_s1": Exhibit(solutions="solutions"),
        "figure_s2": Exhibit(solutions="solutions"),
        "table_existence": Exhibit(solutions="solutions", preferences=preferences, published=PUBLISHED),
        "table_s1": Exhibit(posterior="estimates/posterior_two_factor", published=PUBLISHED),
        "figure_s3": Exhibit(posterior="estimates/posterior_two_factor"),
        "figure_s4": Exhibit(factors="estimates/factors_two_factor"),
        "figure_s5": Exhibit(premia="estimates/premia"),
        "table_s2": Exhibit(posterior="estimates/posterior_four_factor", published=PUBLISHED),
        "figure_s6": Exhibit(posterior="estimates/posterior_four_factor"),
        "figure_s7": Exhibit(factors="estimates/factors_four_factor"),
        "table_gaussian": Exhibit(posterior="estimates/posterior_gaussian"),
        "table_preferences": Exhibit(preferences=preferences),
        "table_restricted": Exhibit(preferences=preferences, term_structure=term_structure),
        "table_s3": Exhibit(term_structure=term_structure, preferences=preferences),
        "table_premia": Exhibit(term_structure=term_structure, preferences=preferences),
        "figure_premia": Exhibit(premia="estimates/premia"),
        "table_yields": Exhibit(solutions="solutions", preferences=preferences),
        "table_simulated": Exhibit(solutions="solutions"),
    }


def cw2020_rests_on(scenario):
    return {"solutions": ["estimates/preferences"], "comparison": ["estimates/term_structure"]}


PLAN.graphs["cw2020"] = Graph(cw2020_exhibits, cw2020_rests_on)


# Estimates from the data


def cw_sample(wildcards):
    return SCENARIOS[wildcards.scenario].sample.model_dump()


def cw_chains(model):
    return expand(f"{CW_CHAIN}.npz", model=model, chain=CW_CHAINS, allow_missing=True)


def cw_sizes(wildcards):
    """Return a chain's sizes. Only the four-factor model needs the extra Metropolis steps."""
    return CW_SIZES | {"path_steps": CW_PATH_STEPS if wildcards.model == "four_factor" else 0}


rule run_particle_gibbs:
    """One chain of one model, started from a draw of the prior."""
    input:
        macro=panel("cw_macro"),
        code=code("cw2020/run_particle_gibbs"),
    output:
        chain=f"{CW_CHAIN}.npz",
    log:
        "logs/run_particle_gibbs/{scenario}/{model}_{chain}.log",
    benchmark:
        "logs/run_particle_gibbs/{scenario}/{model}_{chain}.tsv"
    wildcard_constraints:
        scenario=CW_SCENARIOS,
        model=one_of(CW_MODELS),
        chain=r"\d+",
    priority: 1  # the longest jobs start early
    resources:
        processors=1,
        mem_mb=600,
        runtime=by_effort(test=5, standard=5, paper=20),
    params:
        sample=cw_sample,
        seed=setting("seed"),
        sizes=cw_sizes,
    script:
        "../scripts/cw2020/run_particle_gibbs.py"


rule summarise_particle_gibbs:
    """One model's posterior and factors: estimates/posterior_MODEL and factors_MODEL."""
    input:
        macro=panel("cw_macro"),
        chains=expand(f"{CW_CHAIN}.npz", chain=CW_CHAINS, allow_missing=True),
        code=code("cw2020/summarise_particle_gibbs"),
    output:
        posterior=CW_POSTERIOR,
        factors="data_processed/{scenario}/estimates/factors_{model}.json",
    log:
        "logs/summarise_particle_gibbs/{scenario}/{model}.log",
    wildcard_constraints:
        scenario=CW_SCENARIOS,
        model=one_of(CW_MODELS),
    resources:
        processors=1,
        mem_mb=1000,
        runtime=10,
    params:
        sample=cw_sample,
        settings=estimate_settings("posterior_{model}"),
        options=lambda wildcards: {
            "seed": SCENARIOS[wildcards.scenario].seed,
            "sizes": cw_sizes(wildcards),
            "filter_particles": by_effort(test=100, standard=5000, paper=100_000),
        },
    script:
        "../scripts/cw2020/summarise_particle_gibbs.py"


rule fit_affine_preferences:
    """The preferences that fit yields best: estimates/preferences, term_structure and premia."""
    input:
        gaussian=cw_chains("gaussian"),
        two_factor=cw_chains("two_factor"),
        four_factor=cw_chains("four_factor"),
        posteriors=expand(CW_POSTERIOR, model=CW_MODELS, allow_missing=True),
        macro=panel("cw_macro"),
        yields=panel("cw_yields"),
        code=code("cw2020/fit_affine_preferences"),
    output:
        preferences="data_processed/{scenario}/estimates/preferences.json",
        term_structure="data_processed/{scenario}/estimates/term_structure.json",
        premia="data_processed/{scenario}/estimates/premia.json",
    log:
        "logs/fit_affine_preferences/{scenario}.log",
    wildcard_constraints:
        scenario=CW_SCENARIOS,
    resources:
        processors=1,
        mem_mb=1500,
        runtime=10,
    params:
        sample=cw_sample,
        settings=estimate_settings("preferences"),
        options={
            "starts": by_effort(test=4, standard=32, paper=64),
            "halvings": by_effort(test=1, standard=6, paper=10),
        },
    script:
        "../scripts/cw2020/fit_affine_preferences.py"


# The model


rule solve_affine_models:
    """Yields and where a solution exists, at published and estimated parameters; simulations."""
    input:
        preferences=estimate("preferences"),
        code=code("cw2020/solve_affine_models"),
    output:
        solutions="data_processed/{scenario}/solutions.json",
    log:
        "logs/solve_affine_models/{scenario}.log",
    wildcard_constraints:
        scenario=CW_SCENARIOS,
    resources:
        processors=1,
    script:
        "../scripts/cw2020/solve_affine_models.py"


rule compare_affine:
    """The quantities of the comparison across papers, from the fitted term structure."""
    input:
        term_structure=estimate("term_structure"),
        code=code("cw2020/compare_affine"),
    output:
        result="data_processed/{scenario}/comparison.json",
    log:
        "logs/compare_affine/{scenario}.log",
    wildcard_constraints:
        scenario=CW_SCENARIOS,
    resources:
        processors=1,
    script:
        "../scripts/cw2020/compare_affine.py"
