"""Results -> tables and figures."""

from importlib.metadata import version

from macrofin.exhibits.files import exhibit_files
from macrofin.papers import published_file
from macrofin.pipeline.graph import leaves, map_leaves
from macrofin.pipeline.plan import RECORD

OWN_EXHIBITS = "macrofin.papers.own_exhibits"
LIBRARIES = "macrofin numpy scipy numba pandas statsmodels matplotlib snakemake".split()
VERSIONS = {"python": sys.version.split()[0]} | {name: version(name) for name in LIBRARIES}


@with_plain_errors
def exhibit(wildcards):
    return PLAN.exhibit(wildcards.scenario, wildcards.name)


@with_plain_errors
def exhibit_settings(wildcards):
    settings = exhibit(wildcards).settings
    return own_exhibit_settings(wildcards) if own_exhibit(wildcards) else settings


@with_plain_errors
def exhibit_inputs(wildcards):
    """The exhibit's named inputs, with a file in place of each result's name."""
    if own_exhibit(wildcards):
        return own_exhibit_inputs(wildcards)
    inputs = {key: x for key, x in exhibit(wildcards).inputs.items() if x != PUBLISHED}
    return map_leaves(functools.partial(PLAN.file, wildcards.scenario), inputs)


def exhibits_module(scenario, kind):
    """The module with a paper's tables or figures: exhibits/tables.py or exhibits/figures.py."""
    return f"{type(scenario).__module__.removesuffix('.scenario')}.exhibits.{kind}s"


def exhibit_module(wildcards):
    if own_exhibit(wildcards):
        return OWN_EXHIBITS
    return exhibits_module(SCENARIOS[wildcards.scenario], wildcards.name.partition("_")[0])


# Snakemake caches folder listings, and would not see a stamp that an input function writes later.
# So the stamps that input functions return are written here.
PUBLISHED_STAMPS = {p: file_stamp(f"published/{p}", published_file(p)) for p in PUBLISHED_PAPERS}
for stamped in SCENARIOS.values():
    code("exhibits/write_table", exhibits_module(stamped, "table"))
    code("exhibits/draw_figure", exhibits_module(stamped, "figure"))
    for maker in ("write_table", "draw_figure") if stamped.exhibits else ():
        code(f"exhibits/{maker}", OWN_EXHIBITS)


def published_by(wildcards):
    """A list with the paper whose published numbers the table shows, or an empty list."""
    shows = exhibit(wildcards).inputs.get("published") == PUBLISHED
    return [SCENARIOS[wildcards.scenario].paper] if shows else []


@with_plain_errors
def exhibit_records(scenarios):
    """The records of the exhibits that can be made from the data at hand."""
    PLAN.prepare(scenarios)
    return [RECORD.format(scenario=s, name=n) for s in scenarios for n in PLAN.drawable(s)]


@with_plain_errors
def products(scenarios):
    """Every file that these scenarios put in figures/ and tables/."""
    PLAN.prepare(scenarios)
    files = [f"tables/{s}/{name}" for s in scenarios for name in ("provenance.json", "macros.tex")]
    for scenario in scenarios:
        for name in PLAN.drawable(scenario):
            files += exhibit_files(scenario, name)
    return files


@with_plain_errors
def panel_provenance(_):
    """The provenance files of all the panels that can be built."""
    PLAN.prepare(SCENARIOS)
    panels = {PLAN.find(s, f"panels/{panel}") for s in SCENARIOS for panel in PLAN.panels(s)}
    return sorted(panel.removesuffix(".csv") + ".json" for panel in panels if panel)


def resolved_settings(wildcards):
    return SCENARIOS[wildcards.scenario].resolved() | {"effort": CONFIG.effort}


def model_checksums(wildcards):
    return checksums(SCENARIOS[wildcards.scenario].model_files())


def describe(wildcards):
    return SCENARIOS[wildcards.scenario].description(wildcards.scenario)


rule write_table:
    """A table that a paper's rule file lists, made by the function of its name."""
    input:
        results=lambda wildcards: list(leaves(exhibit_inputs(wildcards))),
        code=lambda wildcards: code("exhibits/write_table", exhibit_module(wildcards)),
        published=lambda wildcards: [PUBLISHED_STAMPS[p] for p in published_by(wildcards)],
    output:
        tex="tables/{scenario}/{name}.tex",
        tabular="tables/{scenario}/{name}.body.tex",
        notes="tables/{scenario}/{name}.txt",
        csv=report("tables/{scenario}/{name}.csv", category="{scenario}"),
        record=RECORD,
    log:
        "logs/write_table/{scenario}/{name}.log",
    wildcard_constraints:
        name=r"table_\w+",
    params:
        module=exhibit_module,
        files=exhibit_inputs,
        settings=exhibit_settings,
        description=describe,
        test_run=CONFIG.effort == "test",
        terms=lambda wildcards: SCENARIOS[wildcards.scenario].terms(),
        published_by=published_by,
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/exhibits/write_table.py"


rule draw_figure:
    """A figure that a paper's rule file lists, drawn by the function of its name."""
    input:
        results=lambda wildcards: list(leaves(exhibit_inputs(wildcards))),
        code=lambda wildcards: code("exhibits/draw_figure", exhibit_module(wildcards)),
    output:
        pdf="figures/{scenario}/{name}.pdf",
        tex="figures/{scenario}/{name}.tex",
        csv="figures/{scenario}/{name}.csv",
        png=report("figures/{scenario}/{name}.png", category="{scenario}"),
        record=RECORD,
    log:
        "logs/draw_figure/{scenario}/{name}.log",
    wildcard_constraints:
        name=r"figure_\w+",
    params:
        module=exhibit_module,
        files=exhibit_inputs,
        settings=exhibit_settings,
        description=describe,
        test_run=CONFIG.effort == "test",
        terms=lambda wildcards: SCENARIOS[wildcards.scenario].terms(),
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/exhibits/draw_figure.py"


rule describe_scenario:
    """The resolved settings, versions and checksums, and the headline numbers as LaTeX macros."""
    input:
        records=lambda wildcards: exhibit_records([wildcards.scenario]),
        code=code("exhibits/describe_scenario"),
    output:
        provenance="tables/{scenario}/provenance.json",
        macros="tables/{scenario}/macros.tex",
    log:
        "logs/describe_scenario/{scenario}.log",
    params:
        settings=resolved_settings,
        headlines=lambda wildcards: SCENARIOS[wildcards.scenario].headlines(),
        model_checksums=model_checksums,
        script_checksums=script_checksums,
        versions=VERSIONS,
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/exhibits/describe_scenario.py"
