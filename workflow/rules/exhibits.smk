"""Results -> tables and figures."""

from importlib.metadata import version

from macrofin.exhibits.published import published_file
from macrofin.pipeline.plan import RECORD
from macrofin.pipeline.scenario import PAPERS

LIBRARIES = "macrofin numpy scipy numba pandas statsmodels matplotlib snakemake".split()
VERSIONS = {"python": sys.version.split()[0]} | {name: version(name) for name in LIBRARIES}


@plainly
def exhibit(wildcards):
    return SCENARIOS[wildcards.scenario].exhibit(wildcards.name)


@plainly
def exhibit_needs(wildcards):
    return [PLAN.file(wildcards.scenario, need) for need in exhibit(wildcards).needs]


@plainly
def records(scenarios):
    PLAN.prepare(scenarios)
    return [RECORD.format(scenario=s, name=n) for s in scenarios for n in PLAN.drawable(s)]


@plainly
def products(scenarios):
    """Everything that these scenarios put in figures/ and tables/."""
    PLAN.prepare(scenarios)
    kinds = {"table": ("tables", "tex", "csv"), "figure": ("figures", "pdf", "png")}
    files = [f"tables/{s}/{name}" for s in scenarios for name in ("provenance.json", "macros.tex")]
    for scenario in scenarios:
        for name in PLAN.drawable(scenario):
            folder, *extensions = kinds[name.partition("_")[0]]
            files += [f"{folder}/{scenario}/{name}.{extension}" for extension in extensions]
    return files


@plainly
def panel_provenance(_):
    PLAN.prepare(SCENARIOS)
    panels = {PLAN.find(s, f"panels/{panel}") for s in SCENARIOS for panel in PLAN.panels(s)}
    return sorted(panel.removesuffix(".csv") + ".json" for panel in panels if panel)


def resolved_settings(wildcards):
    return SCENARIOS[wildcards.scenario].resolved() | {"effort": CONFIG.effort}


def describe(wildcards):
    return SCENARIOS[wildcards.scenario].description(wildcards.scenario, CONFIG.effort)


rule write_table:
    input:
        needs=exhibit_needs,
        code=lambda wildcards: code("exhibits/write_table", exhibit(wildcards).function),
        published=lambda wildcards: (
            [code_stamp(published_file(SCENARIOS[wildcards.scenario].paper))]
            if exhibit(wildcards).shows_published
            else []
        ),
    output:
        tex="tables/{scenario}/{name}.tex",
        csv=report("tables/{scenario}/{name}.csv", category="{scenario}"),
        record=RECORD,
    log:
        "logs/write_table/{scenario}/{name}.log",
    wildcard_constraints:
        name=r"table_\w+",
    params:
        function=lambda wildcards: exhibit(wildcards).function,
        arguments=lambda wildcards: exhibit(wildcards).arguments,
        description=describe,
    script:
        "../scripts/exhibits/write_table.py"


rule draw_figure:
    input:
        needs=exhibit_needs,
        code=lambda wildcards: code("exhibits/draw_figure", exhibit(wildcards).function),
    output:
        pdf="figures/{scenario}/{name}.pdf",
        png=report("figures/{scenario}/{name}.png", category="{scenario}"),
        record=RECORD,
    log:
        "logs/draw_figure/{scenario}/{name}.log",
    wildcard_constraints:
        name=r"figure_\w+",
    params:
        function=lambda wildcards: exhibit(wildcards).function,
        arguments=lambda wildcards: exhibit(wildcards).arguments,
        description=describe,
    script:
        "../scripts/exhibits/draw_figure.py"


rule describe_scenario:
    """The resolved settings, versions and checksums, and the headline numbers as LaTeX macros."""
    input:
        records=lambda wildcards: records([wildcards.scenario]),
        code=code("exhibits/describe_scenario"),
    output:
        provenance="tables/{scenario}/provenance.json",
        macros="tables/{scenario}/macros.tex",
    log:
        "logs/describe_scenario/{scenario}.log",
    params:
        settings=resolved_settings,
        headlines=lambda wildcards: SCENARIOS[wildcards.scenario].headlines(),
        versions=VERSIONS,
    script:
        "../scripts/exhibits/describe_scenario.py"


def target(name):
    """A paper's name builds all its scenarios and its scorecard; a scenario's name builds that."""
    if name in PAPERS:
        return lambda _: [*products(scenarios_of(name)), f"data_processed/scorecards/{name}.csv"]
    return lambda _: products([name])


for target_name in dict.fromkeys([*PAPERS, *SCENARIOS]):
    if not workflow.is_rule(target_name) and target_name != "all":

        rule:
            name:
                target_name
            input:
                target(target_name),
