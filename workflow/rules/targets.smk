"""A target for each paper and scenario, unless a rule has its name already."""


def target(name):
    """A paper's name builds all its scenarios and its scorecard; a scenario's name builds that."""
    if name in PAPERS:
        return lambda _: [*products(scenarios_of(name)), f"data_processed/scorecards/{name}.csv"]
    return lambda _: products([name])


for target_name in dict.fromkeys([*PAPERS, *SCENARIOS]):
    if not workflow.is_rule(target_name):

        rule:
            name:
                target_name
            input:
                target(target_name),
