"""Tables and figures -> scorecard and report."""

from macrofin.exhibits.published import scored_exhibits
from macrofin.exhibits.report import SCORECARD_FILES
from macrofin.papers import published_file

WITH_OWN_DATA = [name for name, scenario in SCENARIOS.items() if scenario.own_files()]
TEMPLATES = [module_file("macrofin.exhibits.report").with_suffix(x) for x in (".html", ".css", ".js")]


@functools.cache
def scored_scenarios(paper):
    """The scenarios that the paper's published numbers name, unless they use other data."""
    named = {scenario for scenario, _ in scored_exhibits(published_file(paper))}
    return [name for name in scenarios_of(paper) if name in named and name not in WITH_OWN_DATA]


def scored_papers():
    return [paper for paper in PUBLISHED_PAPERS if scenarios_of(paper) and scored_scenarios(paper)]


def paper_scorecards(_):
    return [f"data_processed/scorecards/{paper}.csv" for paper in scored_papers()]


def scorecard_files(_):
    """The scorecard's tables and figures, or nothing if no paper is scored."""
    return list(SCORECARD_FILES) if scored_papers() else []


def published_stamps(_):
    return [PUBLISHED_STAMPS[paper] for paper in PUBLISHED_PAPERS if scenarios_of(paper)]


def scored_records(wildcards):
    scored = scored_exhibits(published_file(wildcards.paper))
    wanted = {RECORD.format(scenario=scenario, name=name) for scenario, name in scored}
    return [path for path in exhibit_records(scored_scenarios(wildcards.paper)) if path in wanted]


rule score_paper:
    """Compare one paper's published numbers with ours."""
    input:
        records=scored_records,
        published=lambda wildcards: PUBLISHED_STAMPS[wildcards.paper],
        code=code("report/score_paper"),
    output:
        scorecard="data_processed/scorecards/{paper}.csv",
    log:
        "logs/score_paper/{paper}.log",
    wildcard_constraints:
        paper=one_of(PUBLISHED_PAPERS),
    resources:
        processors=1,
    script:
        "../scripts/report/score_paper.py"


rule write_scorecard:
    """Join the papers' scorecards, as CSV and Markdown."""
    input:
        papers=paper_scorecards,
        code=code("report/write_scorecard"),
    output:
        csv=report("tables/scorecard.csv", category="Scorecard"),
        markdown="tables/scorecard.md",
    log:
        "logs/write_scorecard.log",
    resources:
        processors=1,
    script:
        "../scripts/report/write_scorecard.py"


rule draw_scorecard:
    """Plot our numbers against the published ones, by paper and kind of number."""
    input:
        scorecard=rules.write_scorecard.output.csv,
        published=published_stamps,
        code=code("report/draw_scorecard"),
    output:
        pdf="figures/scorecard.pdf",
        png=report("figures/scorecard.png", category="Scorecard"),
    log:
        "logs/draw_scorecard.log",
    resources:
        processors=1,
    script:
        "../scripts/report/draw_scorecard.py"


rule write_manifest:
    """Each data file's origin, checksum and dates."""
    input:
        panels=panel_provenance,
        code=code("report/write_manifest"),
    output:
        manifest="data_processed/manifest.csv",
    log:
        "logs/write_manifest.log",
    resources:
        processors=1,
    script:
        "../scripts/report/write_manifest.py"


rule write_report:
    """One HTML page: the main finding, the scorecard, the comparison, each paper, and the provenance."""
    input:
        records=lambda _: exhibit_records(SCENARIOS),
        exhibits=lambda _: products(SCENARIOS),
        scores=paper_scorecards,
        scorecard=scorecard_files,
        manifest=rules.write_manifest.output.manifest,
        published=published_stamps,
        template=file_stamp("template", *TEMPLATES),
        code=code("report/write_report"),
    output:
        page="report/index.html",
        files=directory("report/files"),
        latex="report/exhibits.tex",
    log:
        "logs/write_report.log",
    params:
        scenarios={name: scenario.outline(name) for name, scenario in SCENARIOS.items()},
        with_own_data=WITH_OWN_DATA,
        title=CONFIG.title,
        versions=VERSIONS,
    resources:
        processors=1,
    script:
        "../scripts/report/write_report.py"


rule pdf:
    """All exhibits in one PDF. This is the only rule that needs LaTeX."""
    input:
        latex=rules.write_report.output.latex,
        exhibits=lambda _: products(SCENARIOS),
        scorecard=scorecard_files,
        code=code("report/compile_pdf"),
    output:
        pdf="report/exhibits.pdf",
    log:
        "logs/pdf.log",
    resources:
        processors=1,
    script:
        "../scripts/report/compile_pdf.py"
