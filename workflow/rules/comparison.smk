"""Each model's side of the comparison. The data's side and the exhibits use the common rules."""


rule compare_habit:
    """Mean slopes, term premia, the equity premium and betas of one case."""
    input:
        parameters=rules.resolve_parameters.output.parameters,
        code=code("compare_habit"),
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
        "../scripts/compare_habit.py"


rule compare_affine:
    """The same, as far as Creal and Wu's fitted term structure gives them."""
    input:
        term_structure=needed("estimates/term_structure"),
        code=code("compare_affine"),
    output:
        result="data_processed/{scenario}/comparison.json",
    log:
        "logs/compare_affine/{scenario}.log",
    wildcard_constraints:
        scenario=CW_SCENARIOS,
    script:
        "../scripts/compare_affine.py"


rule compare_participation:
    """The same for one debt case of Horvath, Kaszab and Marsal."""
    input:
        fit=rules.finish_matching.output.result,
        code=code("compare_participation"),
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
        "../scripts/compare_participation.py"
