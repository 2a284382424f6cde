"""A target rule for each paper and each scenario, unless another rule has its name."""


def paper_target(paper):
    scorecard = [f"data_processed/scorecards/{paper}.csv"] if paper in PUBLISHED_PAPERS else []
    return lambda _: [*products(scenarios_of(paper)), *scorecard]


def scenario_target(scenario):
    return lambda _: products([scenario])


# A paper's name builds all its scenarios and its scorecard, and PAPER_only its own scenario alone.
TARGETS = {
    **{f"{paper}_only": scenario_target(paper) for paper in PAPERS if paper in SCENARIOS},
    **{scenario: scenario_target(scenario) for scenario in SCENARIOS},
    **{paper: paper_target(paper) for paper in PAPERS},
}

for target_name, target_files in TARGETS.items():
    if not workflow.is_rule(target_name):

        rule:
            name:
                target_name
            input:
                target_files,
