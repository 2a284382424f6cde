"""A change reruns what depends on it, and nothing else."""

import shutil
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.workflow.harness import NAME, Build, Project, edit

SUMMARIES = {
    "all",
    "describe_scenario",
    "score_paper",
    "write_scorecard",
    "write_report",
    "draw_scorecard",
}
FROM_DATA = {"regress_fomc", "select_meetings", "estimate_vecm", "measure_returns"}
SMM = "data_processed/estimated/baseline/estimation.json"


def computed(jobs: Counter[str]) -> set[str]:
    return set(jobs) - SUMMARIES - {NAME}


@pytest.fixture(scope="module")
def with_smm(first_build: Build, tmp_path_factory: pytest.TempPathFactory) -> Project:
    """The build and an SMM, moved to another folder, with a package that can be edited."""
    folder = tmp_path_factory.mktemp("with_smm")
    project = first_build.project.copy(folder / "project")
    scenario = (project / f"config/scenarios/{NAME}.yaml").read_text(encoding="utf-8")
    project.write("config/scenarios/estimated.yaml", f"{scenario}parameters: estimated\n")
    project.run(SMM)
    shutil.copytree(project.environment["PYTHONPATH"], folder / "src", copy_function=shutil.copy)
    for path in (folder / "src").rglob("*"):
        path.chmod(0o755)
    return project.setting(PYTHONPATH=folder / "src")


@contextmanager
def edited(path: Path) -> Iterator[None]:
    content = path.read_bytes()
    edit(path)
    yield
    path.write_bytes(content)


def test_a_second_run_has_nothing_to_do_even_if_moved_and_without_the_mirror(
    with_smm: Project,
) -> None:
    assert "Nothing to be done" in with_smm.setting(MACROFIN_MIRROR="").run(NAME, SMM).output


@pytest.mark.parametrize(
    ("module", "reruns", "spared"),
    [
        ("exhibits/figure.py", {"draw_figure"}, None),
        ("papers/pr2020/smm.py", {"estimate_volatilities"}, None),
        # Imported by paper_grid, which solution imports, which the scripts import.
        (
            "habit/pricing/log_sums.py",
            {"trace_shocks", "simulate_moments", "estimate_volatilities"},
            {"build_panel", *FROM_DATA, "resolve_parameters", "compare_responses"},
        ),
        (
            "data/samples.py",
            {*FROM_DATA, "estimate_volatilities"},
            {"download_source", "resolve_parameters", "trace_shocks", "simulate_moments"},
        ),
    ],
)
def test_editing_a_module(
    with_smm: Project, module: str, reruns: set[str], spared: set[str] | None
) -> None:
    with edited(Path(with_smm.environment["PYTHONPATH"], "macrofin", module)):
        jobs = computed(with_smm.plan(NAME, SMM))
    assert jobs == reruns if spared is None else jobs >= reruns and not jobs & spared


def test_changing_a_parameter_spares_the_estimates_from_data(built: Project) -> None:
    edit(built / "config/persistent_habit.yaml", "0.88", "0.89")
    jobs = built.plan()
    assert jobs["simulate_announcements"] == 6
    assert (jobs["write_table"], jobs["draw_figure"]) == (5, 5)  # all but those of the data alone
    assert not jobs.keys() & {"download_source", "build_panel", *FROM_DATA}


def test_nothing_passes_for_up_to_date_once_the_records_are_lost(
    first_build: Build, built: Project
) -> None:
    shutil.rmtree(built / ".snakemake")
    assert computed(built.plan()) == computed(first_build.run.jobs) - {"refresh_archive"}


def test_any_file_of_an_exhibit_is_made_again(built: Project) -> None:
    for lost in ("figures/{}/figure_5.csv", "tables/{}/table_3.txt", "tables/{}/macros.tex"):
        (built / lost.format(NAME)).unlink()
    assert built.plan(NAME) == Counter(["draw_figure", "write_table", "describe_scenario", NAME])
