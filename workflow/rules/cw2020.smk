"""Creal and Wu: chains -> posteriors -> preferences -> solutions."""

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
CW_FITS = ("preferences", "term_structure", "premia")


def cw_sample(wildcards):
    return SCENARIOS[wildcards.scenario].sample.model_dump()


def cw_sizes(wildcards):
    """Only the four-factor model needs the extra steps."""
    return CW_SIZES | {"path_steps": CW_PATH_STEPS if wildcards.model == "four_factor" else 0}


def cw_settings(estimate):
    """A parameter function: what an archived copy of the estimate must match."""
    return lambda wildcards: PLAN.estimate_settings(wildcards.scenario, estimate)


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
    resources:
        mem_mb=600,
        runtime=by_effort(test=5, standard=5, paper=20),
    params:
        sample=cw_sample,
        seed=setting("seed"),
        sizes=cw_sizes,
    script:
        "../scripts/cw2020/run_particle_gibbs.py"


rule summarise_particle_gibbs:
    """One model's posterior, diagnostics, likelihood and factors."""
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
        mem_mb=1000,
        runtime=10,
    params:
        sample=cw_sample,
        settings=cw_settings("posterior_gaussian"),  # the same for every model
        options=lambda wildcards: {
            "seed": SCENARIOS[wildcards.scenario].seed,
            "sizes": cw_sizes(wildcards),
            "filter_particles": by_effort(test=100, standard=5000, paper=100_000),
        },
    script:
        "../scripts/cw2020/summarise_particle_gibbs.py"


rule fit_affine_preferences:
    """The preferences that fit yields best, and the risk premia that follow."""
    input:
        **{
            model: expand(f"{CW_CHAIN}.npz", model=model, chain=CW_CHAINS, allow_missing=True)
            for model in CW_MODELS
        },
        posteriors=expand(CW_POSTERIOR, model=CW_MODELS, allow_missing=True),
        macro=panel("cw_macro"),
        yields=panel("cw_yields"),
        code=code("cw2020/fit_affine_preferences"),
    output:
        **{name: f"data_processed/{{scenario}}/estimates/{name}.json" for name in CW_FITS},
    log:
        "logs/fit_affine_preferences/{scenario}.log",
    wildcard_constraints:
        scenario=CW_SCENARIOS,
    resources:
        mem_mb=1500,
        runtime=10,
    params:
        sample=cw_sample,
        settings=cw_settings("preferences"),
        options={"starts": by_effort(test=4, standard=32, paper=64)},
    script:
        "../scripts/cw2020/fit_affine_preferences.py"


rule solve_affine_models:
    """Yields and regions of existence, at the published parameters and ours, and simulations."""
    input:
        preferences=estimate("preferences"),
        code=code("cw2020/solve_affine_models"),
    output:
        solutions="data_processed/{scenario}/solutions.json",
    log:
        "logs/solve_affine_models/{scenario}.log",
    wildcard_constraints:
        scenario=CW_SCENARIOS,
    script:
        "../scripts/cw2020/solve_affine_models.py"


rule compare_affine:
    """The same, as far as Creal and Wu's fitted term structure gives them."""
    input:
        term_structure=estimate("term_structure"),
        code=code("cw2020/compare_affine"),
    output:
        result="data_processed/{scenario}/comparison.json",
    log:
        "logs/compare_affine/{scenario}.log",
    wildcard_constraints:
        scenario=CW_SCENARIOS,
    script:
        "../scripts/cw2020/compare_affine.py"
