"""Campbell, Pflueger and Viceira: the sharded grid search, and simulation."""

CPV_SCENARIOS = any_scenario_of("cpv2020")
SHARD = f"{CASE}/search/{{stage}}_{{shard}}_of_{CONFIG.shards}.json"
GRID_POINTS = by_effort(test=4, standard=10)


def shards(stage):
    return expand(SHARD, stage=stage, shard=range(CONFIG.shards), allow_missing=True)


def first_period(wildcards):
    """The second period's parameters are tested against the first's."""
    first = wildcards.case.replace("period2", "period1")
    path = f"{CASE}/estimation.json".format(scenario=wildcards.scenario, case=first)
    return [] if first == wildcards.case else [path]


rule search_shard:
    """One share of one stage of Appendix F.4. The second stage starts from the first's winner."""
    input:
        var=var_estimate,
        slopes=lambda wildcards: shards("slopes") if wildcards.stage == "shocks" else [],
        code=code("cpv2020/search_shard"),
    output:
        result=SHARD,
    log:
        "logs/search_shard/{scenario}/{case}/{stage}_{shard}.log",
    benchmark:
        "logs/search_shard/{scenario}/{case}/{stage}_{shard}.tsv"
    wildcard_constraints:
        stage="slopes|shocks",
        shard=r"\d+",
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        calibration=starting_calibration,
        points=GRID_POINTS,
        shards=CONFIG.shards,
    script:
        "../scripts/cpv2020/search_shard.py"


rule finish_search:
    """The best point of all shards, its standard errors, and the tests across periods."""
    input:
        var=var_estimate,
        slopes=shards("slopes"),
        shocks=shards("shocks"),
        first_period=first_period,
        code=code("cpv2020/finish_search"),
    output:
        result=f"{CASE}/estimation.json",
    log:
        "logs/finish_search/{scenario}/{case}.log",
    wildcard_constraints:
        scenario=CPV_SCENARIOS,
    params:
        calibration=starting_calibration,
        points=GRID_POINTS,
    script:
        "../scripts/cpv2020/finish_search.py"


rule simulate_comovement:
    """The model columns of Tables 2 to 5 and G.1 to G.3."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("cpv2020/simulate_comovement"),
    output:
        result=f"{CASE}/comovement.json",
    log:
        "logs/simulate_comovement/{scenario}/{case}.log",
    params:
        solver=solver,
        seed=setting("seed"),
        runs=RUNS,
    script:
        "../scripts/cpv2020/simulate_comovement.py"
