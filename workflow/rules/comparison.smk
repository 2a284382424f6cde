"""The models and the data side by side.

Each exhibit is made by the function of its name in src/macrofin/comparison/exhibits/. A paper joins
through its scenario's `compared()`, and a rule in its own file makes the results named there.
docs/comparison.md defines the quantities.
"""

from macrofin.comparison.scenario import model_key, variant_key


def comparison_exhibits(scenario):
    results = {}
    for source, models in scenario.models.items():  # `source` is a paper's own scenario
        for model in models:
            results[model_key(model)] = {
                "variants": {variant_key(x): f"../{source}/{x}" for x in model.results.values()},
                "data": f"estimates/data_{model_key(model)}",
            }
    settings = {"layout": scenario.layout()}
    return {
        "table_models": Exhibit(results=results, settings=settings),
        "figure_models": Exhibit(results=results, settings=settings),
    }


def comparison_rests_on(scenario):
    """Return no dependencies: each paper's rule file lists the data that its own results need."""
    return {}


PLAN.graphs["comparison"] = Graph(comparison_exhibits, comparison_rests_on)


rule summarise_data:
    """Yields, risk premia and betas in the data, over one model's sample: estimates/data_*."""
    input:
        panel=panel("comparison"),
        code=code("comparison/summarise_data"),
    output:
        estimate=ESTIMATE,
    log:
        "logs/summarise_data/{scenario}/{estimate}.log",
    wildcard_constraints:
        scenario=any_scenario_of("comparison"),
        estimate=r"data_\w+",
    params:
        settings=estimate_settings("{estimate}"),
    resources:
        processors=1,
    script:
        "../scripts/comparison/summarise_data.py"
