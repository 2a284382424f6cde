"""Results -> tables and figures -> scorecard and report."""

from importlib.metadata import version

from macrofin.exhibits.published import published_file, published_numbers
from macrofin.pipeline.scenario import COMPARISON, PAPERS

# Beside each exhibit lies a record of its title, note and numbers, which later rules read.
RECORD = "data_processed/{scenario}/exhibits/{name}.json"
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


def scored_records(wildcards):
    scored = {(n.scenario, n.exhibit) for n in published_numbers(wildcards.paper)}
    wanted = {RECORD.format(scenario=scenario, name=name) for scenario, name in scored}
    return [path for path in records(scenarios_of(wildcards.paper)) if path in wanted]


def resolved_settings(wildcards):
    return SCENARIOS[wildcards.scenario].resolved() | {"effort": CONFIG.effort}


def describe(wildcards):
    return SCENARIOS[wildcards.scenario].description(wildcards.scenario, CONFIG.effort)


rule write_table:
    input:
        needs=exhibit_needs,
        code=lambda wildcards: code("write_table", exhibit(wildcards).function),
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
        "../scripts/write_table.py"


rule draw_figure:
    input:
        needs=exhibit_needs,
        code=lambda wildcards: code("draw_figure", exhibit(wildcards).function),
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
        "../scripts/draw_figure.py"


rule describe_scenario:
    """The resolved settings, versions and checksums, and the headline numbers as LaTeX macros."""
    input:
        records=lambda wildcards: records([wildcards.scenario]),
        code=code("describe_scenario"),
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
        "../scripts/describe_scenario.py"


rule score_paper:
    """One paper's printed numbers against ours."""
    input:
        records=scored_records,
        published=lambda wildcards: code_stamp(published_file(wildcards.paper)),
        code=code("score_paper"),
    output:
        scorecard="data_processed/scorecards/{paper}.csv",
    log:
        "logs/score_paper/{paper}.log",
    wildcard_constraints:
        paper=one_of(PAPERS),
    script:
        "../scripts/score_paper.py"


rule write_scorecard:
    input:
        papers=[f"data_processed/scorecards/{paper}.csv" for paper in PAPERS if scenarios_of(paper)],
        code=code("write_scorecard"),
    output:
        csv=report("tables/scorecard.csv", category="Scorecard"),
        markdown="tables/scorecard.md",
    log:
        "logs/write_scorecard.log",
    script:
        "../scripts/write_scorecard.py"


rule write_manifest:
    """Each data file's origin, checksum and dates."""
    input:
        panels=panel_provenance,
        code=code("write_manifest"),
    output:
        manifest="data_processed/manifest.csv",
    log:
        "logs/write_manifest.log",
    script:
        "../scripts/write_manifest.py"


rule write_report:
    """One self-contained page: the comparison, the scorecard, every other exhibit, and the provenance."""
    input:
        records=lambda _: records(SCENARIOS),
        exhibits=lambda _: products(SCENARIOS),
        scorecard=rules.write_scorecard.output.csv,
        manifest=rules.write_manifest.output.manifest,
        template=code_stamp(module_file("macrofin.exhibits.report").with_suffix(".html")),
        code=code("write_report"),
    output:
        page="report/index.html",
        latex="report/exhibits.tex",
    log:
        "logs/write_report.log",
    params:
        opening=COMPARISON,
        headings={name: scenario.heading(name) for name, scenario in SCENARIOS.items()},
        versions=VERSIONS,
    script:
        "../scripts/write_report.py"


rule pdf:
    """All exhibits in one PDF. This is the only rule that needs LaTeX."""
    input:
        latex=rules.write_report.output.latex,
        exhibits=lambda _: products(SCENARIOS),
        code=code("compile_pdf"),
    output:
        pdf="report/exhibits.pdf",
    log:
        "logs/pdf.log",
    script:
        "../scripts/compile_pdf.py"


def target(name):
    """A paper's name builds all its scenarios and its scorecard; a scenario's name builds that."""
    if name in PAPERS:
        return lambda _: [*products(scenarios_of(name)), f"data_processed/scorecards/{name}.csv"]
    return lambda _: products([name])


LATER_RULES = ("all", "check", "refresh_archive", "refresh_long_runs")

for target_name in dict.fromkeys([*PAPERS, *SCENARIOS]):
    if not workflow.is_rule(target_name) and target_name not in LATER_RULES:

        rule:
            name:
                target_name
            input:
                target(target_name),
