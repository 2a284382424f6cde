"""What users wrote and stored with an earlier release works in this one.

These tests are the project's promise to them. If one fails, fix the package and not the test.
"""

import re
import shutil
from pathlib import Path

import pytest

from macrofin import load_calibration
from macrofin.papers.registry import PAPERS
from macrofin.pipeline.archive import load_references
from macrofin.pipeline.results import Result
from macrofin.pipeline.scenario import load_scenarios
from macrofin.project import upgrade_project
from tests.upgrade.projects import contents, edit, offline, write


def examples(page: Path, language: str) -> list[str]:
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.fixture(params=["first_release", "second_release"])
def release(request: pytest.FixtureRequest) -> Path:
    return request.getfixturevalue(request.param)


@pytest.fixture
def project(release: Path, request: pytest.FixtureRequest) -> Path:
    """A project made by that release."""
    return request.getfixturevalue("old" if "first" in release.name else "second_project")


@pytest.fixture
def with_old_archive(project: Path, release: Path) -> Path:
    """An upgraded project that has kept all of its archive and its scenarios, and no others."""
    upgrade_project(project)
    for folder in ("archive", "config"):
        shutil.rmtree(project / folder)
        shutil.copytree(release / folder, project / folder)
    return project


@pytest.mark.parametrize("page", ["python.md", "perturbation.md", "creal-wu.md"])
def test_python_examples_run(page: str, release: Path) -> None:
    blocks = examples(release / "docs" / page, "python")
    assert blocks
    for block in blocks:
        exec(block, {})


def test_calibration_files_load(release: Path) -> None:
    files = sorted((release / "src/macrofin/calibrations").glob("*.yaml"))
    assert len(files) >= 6
    for file in files:
        assert load_calibration(file).values == load_calibration(file.stem).values


def test_scenario_files_load_with_those_of_the_docs(
    project: Path, release: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    for page in (release / "docs").glob("*.md"):
        for number, block in enumerate(examples(page, "yaml")):
            if "causes:" in block:  # part of a paper's published.yaml, which is not a user's file
                continue
            named = re.match(r"# (config/\S+)", block)
            folder = "config" if "\nmodel: " in block else "config/scenarios"  # a calibration?
            name = named[1] if named else f"{folder}/{page.stem}_{number}.yaml"
            write(project, {name: block.encode()})
    monkeypatch.chdir(project)
    folder = Path("config/scenarios")
    assert load_scenarios(folder, PAPERS).keys() == {path.stem for path in folder.iterdir()}
    assert load_calibration("config/persistent_habit.yaml").values["theta0"] == 0.88


def test_every_file_of_the_archive_loads(project: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(project)
    estimates = [
        *Path("archive").glob("*/estimates/*.json"),
        *Path().glob("archive/*/margins.json"),
    ]
    results = [*map(Result.load, estimates), *load_references().values()]
    assert len(results) == len(list(Path("archive").rglob("*.json")))
    assert all(result.values for result in results)


def test_every_archived_estimate_is_still_found(with_old_archive: Path) -> None:
    output = offline(with_old_archive).run("--dry-run").output
    stored = {
        name for name in contents(with_old_archive) if re.match("archive/.*/estimates/", name)
    }
    assert stored == set(re.findall(r"archive/\w+/estimates/\w+\.json", output))


def test_an_edited_project_plans_and_builds_after_the_upgrade(old: Path) -> None:
    for name in (
        "Snakefile",
        "workflow/rules/common.smk",
        "workflow/scripts/trace_shocks.py",
        "workflow/scripts/estimate_from_data.py",
        "config/config.yaml",
        "config/scenarios/pr2020.yaml",
        "archive/pr2020/reference.json",
    ):
        edit(old, name)
    upgrade_project(old)
    project = offline(old)
    assert project.plan()["all"] == 1
    targets = ["figures/pr2020/figure_3.pdf", "tables/pr2020/table_3.tex"]
    project.run(*targets, "--config", "effort=test")
    assert all((old / target).stat().st_size for target in targets)


def test_a_project_of_the_second_release_builds_after_the_upgrade(second_project: Path) -> None:
    edit(second_project, "profiles/default/config.yaml")  # so it stays, and names no logger
    upgrade_project(second_project)
    assert not list(second_project.glob("workflow/rules/quick_*"))
    targets = ["tables/sticky_wages/table_moments.tex", "tables/pr2020/table_3.tex"]
    offline(second_project).run(*targets)
    assert all((second_project / target).stat().st_size for target in targets)
