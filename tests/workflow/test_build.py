"""Targets, the how-tos, and what must not change the bytes of a build."""

import csv
import html
import json
import os
import shutil
import signal
import subprocess
import time
from dataclasses import replace
from pathlib import Path

import pytest

from macrofin.data.files import fingerprint
from macrofin.empirics.moment_names import MOMENTS
from macrofin.pipeline.results import Result
from tests.workflow.harness import LABEL, NAME, Build, Project, edit, how_to


def test_a_new_scenario_gets_its_own_exhibits_and_provenance(
    first_build: Build, place: Path
) -> None:
    project = first_build.project
    assert len(list((project / f"figures/{NAME}").glob("*.pdf"))) == 6
    assert len(list((project / f"tables/{NAME}").glob("table_*.body.tex"))) == 7
    assert "TEST RUN" in (project / f"tables/{NAME}/table_2.txt").read_text(encoding="utf-8")
    provenance = json.loads((project / f"tables/{NAME}/provenance.json").read_text())
    values = provenance["settings"]["calibrations_before_estimation"]["baseline"]
    assert (values["theta0"], values["gamma_pi"]) == (0.88, 1.6)
    assert provenance["settings"]["sample"]["end"] == "2015Q4"
    assert "numpy" in provenance["versions"]
    assert not provenance["uses_archived_estimates"]
    assert len(provenance["input_checksums"]) == 10
    for file, checksum in provenance["input_checksums"].items():
        assert checksum == fingerprint(place / "mirror" / file)
    assert "missing" not in first_build.run.output.partition("(100%) done")[2]
    assert f"The report is at {project / 'report/index.html'}" in first_build.run.output


def test_the_terminal_is_short_and_the_log_complete(first_build: Build) -> None:
    run = first_build.run
    assert len(run.output.splitlines()) < 50 and run.jobs.total() > 40
    assert f"  6 figures in figures/{NAME}/" in run.output
    warnings = [line for line in run.output.splitlines() if line.startswith("Warning: ")]
    assert warnings and len(warnings) == len(set(warnings))  # many jobs warn of the papers' grid


def test_a_bug_cannot_be_missed_and_the_full_output_is_behind_a_flag(new: Project) -> None:
    edit(new / "workflow/scripts/pr2020/trace_shocks.py", "    job.save(", "    job.sav(")
    run = new.attempt("figures/pr2020/figure_3.pdf")
    assert run.status == 1 and "AttributeError" in run.output and "rule " not in run.output
    assert "FAILED: trace_shocks. See logs/trace_shocks/pr2020/baseline.log." in run.output
    assert "THE BUILD FAILED" in "".join(run.output.splitlines()[-3:])
    full = new.attempt("figures/pr2020/figure_3.pdf", "--config", "verbose=true")
    assert "Error in rule trace_shocks" in full.output


def test_names_and_labels_stay_text(first_build: Build) -> None:
    project = first_build.project
    page = (project / "report/index.html").read_text(encoding="utf-8")
    assert html.escape(LABEL) in page and LABEL not in page
    assert html.escape(NAME) in page and NAME not in page
    table = (project / f"tables/{NAME}/table_2.tex").read_text(encoding="utf-8")
    assert r"R\&D \textless{}b\textgreater{}100\%" in table
    for path in project.folder.glob("[tf]*s/**/*.csv"):
        rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
        assert len({len(row) for row in rows}) == 1


@pytest.mark.skipif(not shutil.which("latexmk"), reason="needs latexmk")
def test_the_pdf_compiles_with_those_names(built: Project) -> None:
    built.run("pdf")
    assert (built / "report/exhibits.pdf").read_bytes().startswith(b"%PDF")
    if shutil.which("pdftotext"):
        text = subprocess.check_output(["pdftotext", built / "report/exhibits.pdf", "-"])
        assert LABEL in text.decode()


def test_snakemake_report(built: Project) -> None:
    built.run("--report", "report/snakemake.html")
    assert "table_2.csv" in (built / "report/snakemake.html").read_text(encoding="utf-8")


def test_one_figure_needs_three_jobs_and_no_data(new: Project) -> None:
    jobs = new.plan("figures/pr2020/figure_3.pdf", "--config", "data=required")
    assert jobs == {"resolve_parameters": 1, "trace_shocks": 1, "draw_figure": 1}


def test_a_paper_is_a_target_and_its_scenarios_share_estimates(new: Project, place: Path) -> None:
    (new / "config/scenarios/pr2020_latest.yaml").unlink()
    project = new.setting(MACROFIN_MIRROR=place / "mirror")
    assert project.plan("pr2020_only")["describe_scenario"] == 1
    new.write("config/scenarios/relabelled.yaml", "label: The same model")
    assert project.plan("pr2020_only", "relabelled")["simulate_announcements"] == 6
    (new / "config/scenarios/relabelled.yaml").unlink()
    jobs = project.plan("pr2020")
    assert (jobs["describe_scenario"], jobs["score_paper"], jobs["search_shard"]) == (3, 1, 0)
    assert (jobs["regress_fomc"], jobs["estimate_vecm"], jobs["measure_returns"]) == (2, 1, 1)


def state(project: Project) -> list[Path]:
    """Snakemake's locks, and its markers of unfinished jobs."""
    folders = (project / ".snakemake/locks", project / ".snakemake/incomplete")
    return sorted(file for folder in folders for file in folder.rglob("*"))


def test_a_killed_build_on_one_core_elsewhere_resumes_to_the_same_bytes(
    first_build: Build, built: Project
) -> None:
    for folder in ("data_processed", "figures", "tables", "logs", ".snakemake"):
        shutil.rmtree(built / folder)
    project = built.setting(LC_ALL="C", TZ="Asia/Kathmandu")
    command = [f"figures/{NAME}/figure_3.pdf", f"tables/{NAME}/table_3.tex", "--cores", "1"]

    with project.start(*command, start_new_session=True) as process:
        while process.poll() is None and not list(project.folder.glob("logs/trace_shocks/*/*")):
            time.sleep(0.01)
        os.killpg(process.pid, signal.SIGSTOP)
        try:
            assert "cannot be locked" in built.attempt(*command).output  # it is still alive
        finally:
            os.killpg(process.pid, signal.SIGKILL)
    project.write(f"data_processed/{NAME}/baseline/shock_responses.json", '{"format": 1, "val')
    left = project.results(), state(project)
    built.attempt(*command, "--dry-run")
    assert (project.results(), state(project)) == left

    assert "cut short" in project.run(*command).output
    ours, theirs = project.results(), first_build.project.results()
    assert Path(f"figures/{NAME}/figure_3.png") in ours
    assert [path for path in ours if ours[path] != theirs[path]] == []
    assert not project.plan(*command)


@pytest.mark.parametrize(
    ("output", "file"),
    [('"results/mine.csv"', "results/mine.csv"), ('directory("mine")', "mine/a")],
)
def test_a_killed_job_of_the_users_runs_again(new: Project, output: str, file: str) -> None:
    rule = f"""
rule mine:
    output: {output}
    shell: "mkdir -p $(dirname {file}); echo half > {file}; sleep $PAUSE; echo whole >> {file}"
"""
    new.write("Snakefile", (new / "Snakefile").read_text(encoding="utf-8") + rule)
    with new.setting(PAUSE=100).start("mine", start_new_session=True) as process:
        while process.poll() is None and not (new / file).exists():
            time.sleep(0.01)
        os.killpg(process.pid, signal.SIGKILL)
    new.setting(PAUSE=0).run("mine")
    assert (new / file).read_text() == "half\nwhole\n"


def test_running_from_another_folder(new: Project, tmp_path: Path) -> None:
    (elsewhere := tmp_path / "elsewhere").mkdir()
    outside, snakefile = replace(new, folder=elsewhere), ["--snakefile", str(new / "Snakefile")]
    outside.attempt(*snakefile).ends_plainly(f"Run snakemake in {new.folder}, or give that folder")
    new.attempt("--directory", str(elsewhere)).ends_plainly("is not a macrofin project")
    outside.run("tables/pr2020/table_1.tex", *snakefile, "--directory", str(new.folder))
    assert (new / "tables/pr2020/table_1.tex").exists()


def test_the_main_papers_jobs_come_first(new: Project) -> None:
    scenarios = ("cpv2020/period1", "pr2020/baseline", "pr2022/baseline")
    run = new.run(*(f"data_processed/{scenario}/parameters.json" for scenario in scenarios))
    assert run.log.partition("output: data_processed/")[2].startswith("pr2020/")


def test_the_search_does_not_depend_on_the_shards(new: Project) -> None:
    target = "data_processed/cpv2020_estimated/period1/estimation.json"
    assert new.run(target, "--config", "shards=1").jobs["search_shard"] == 2
    whole = (new / target).read_bytes()
    assert new.run(target, "--config", "shards=2").jobs["search_shard"] == 4
    assert (new / target).read_bytes() == whole


def test_a_sweep_marks_the_values_with_no_result(new: Project) -> None:
    files, arguments = how_to("A sweep")
    for path, text in files.items():
        new.write(path, text)
    new.run(*arguments)
    folder = new / "data_processed/habit_sweep"
    points = [Result.load(path).values for path in sorted(folder.glob("baseline/sweep_*"))]
    assert [point["status"] for point in points] == ["solved"] * 3 + ["no_price", "no_equilibrium"]
    assert {x for x in MOMENTS if "dividend" not in x} <= set(points[0]["moments"])
    plotted = Result.load(folder / "exhibits/figure_sweep.json").values["plotted"]
    premia = [point.get("moments", {}).get("equity_premium") for point in points]
    assert plotted["panel 2, line 1"]["y"] == premia


def test_the_latest_data_and_the_filtered_history(new: Project, place: Path) -> None:
    project = new.setting(MACROFIN_MIRROR=place / "mirror")
    _, arguments = how_to("The latest data and the filtered history")
    planned = project.run(*arguments, "--dry-run").output
    for name in ("table_coverage", "table_subsamples", "figure_rolling", "figure_history"):
        assert f"/pr2020_latest/{name}." in planned

    project.run("figures/pr2020_latest/figure_history.pdf", "--cores", "1")
    history = Result.load(project / "data_processed/pr2020_latest/baseline/history.json").values
    assert history["year"][0] == 2001.5 and history["year"][-1] > 2019.5  # past the paper's sample
    assert max(history["stock_response"]) < 0


def test_a_doubt_about_units_reaches_the_exhibit(new: Project) -> None:
    new.write("config/scenarios/typo.yaml", "overrides: {g: 0.0189}")
    run = new.run("tables/typo/table_1.tex")
    assert "Warning: config/scenarios/typo.yaml: g (consumption growth rate; percent" in run.output
    assert "Check its units" in (new / "tables/typo/table_1.tex").read_text(encoding="utf-8")


def test_mistakes_end_in_one_message(new: Project) -> None:
    new.attempt("--config", "efort=test").ends_plainly("Did you mean 'effort'?")
    new.attempt("pr2002").ends_plainly("Unknown target 'pr2002'. Did you mean 'pr2020'?")
    new.attempt("tables/pr2020/table2.tex").ends_plainly("'tables/pr2020/table_2.tex'?")
    new.attempt("figures/pr2020/figure_33.pdf").ends_plainly("Did you mean 'figure_3'?")
    new.write("config/scenarios/passive.yaml", "overrides: {gamma_pi: 0.5}")
    new.attempt("figures/passive/figure_3.pdf").ends_plainly("no unique equilibrium", "gamma_pi")


def test_a_dry_run_writes_only_under_snakemakes_own_folder(new: Project, place: Path) -> None:
    def files() -> set[Path]:
        return {path for path in new.folder.rglob("*") if ".snakemake" not in path.parts}

    before = files()
    assert new.setting(MACROFIN_MIRROR=place / "mirror").plan("all")["download_source"] > 20
    assert files() == before


def test_two_targets_can_be_asked_for_in_a_new_project(new: Project) -> None:
    search, figure = "cpv2020_estimated/period1/estimation.json", "figures/pr2020/figure_3.pdf"
    jobs = new.plan(f"data_processed/{search}", figure)
    assert (jobs["finish_search"], jobs["draw_figure"]) == (1, 1)


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs Linux")
@pytest.mark.parametrize(("asked", "at_once"), [(None, 1), (2, 2)])
def test_no_more_jobs_run_than_there_are_processors(
    new: Project, asked: int | None, at_once: int
) -> None:
    targets = [f"data_processed/cpv2020/period{n}/parameters.json" for n in (1, 2)]
    only = {min(os.sched_getaffinity(0))}
    run = replace(new, processors=asked).run(
        *targets, "--cores", "8", preexec_fn=lambda: os.sched_setaffinity(0, only)
    )
    assert run.log.partition("Finished jobid")[0].count("rule resolve_parameters:") == at_once


def test_the_jobs_of_a_users_pipe_run_together_on_one_processor(new: Project) -> None:
    rules = """
rule write:
    output: pipe("stream")
    shell: "echo text > {output}"

rule read:
    input: "stream"
    output: "copy"
    shell: "cat {input} > {output}"
"""
    new.write("Snakefile", (new / "Snakefile").read_text(encoding="utf-8") + rules)
    new.run("copy", "--cores", "2")
    assert (new / "copy").read_text() == "text\n"
