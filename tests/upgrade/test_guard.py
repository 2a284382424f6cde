"""A project that does not fit the installed release stops with one message, and no other does."""

import json
from pathlib import Path

import pytest

from macrofin.project import create_project, require_release
from macrofin.project.record import RECORD
from tests.upgrade.projects import contents, edit, offline, write
from tests.workflow.harness import Project


@pytest.fixture
def new(tmp_path: Path) -> Path:
    create_project(tmp_path / "new")
    return tmp_path / "new"


def change_record(project: Path, **changes: object) -> None:
    record = json.loads((project / RECORD).read_bytes())
    (project / RECORD).write_text(json.dumps(record | changes))


def stops(project: Project, phrase: str, *arguments: str) -> None:
    before = contents(project.folder)
    run = project.attempt(*arguments)
    (line,) = [x for x in run.output.splitlines() if not x.startswith("Using workflow specific")]
    assert run.status == 2 and line.startswith("Error: ") and phrase in line
    after = contents(project.folder)  # Snakemake opens its log before it reads the Snakefile
    assert {x: after[x] for x in after if not x.startswith(".snakemake/log/")} == before


@pytest.mark.parametrize("arguments", [[], ["--delete-all-output"]])
def test_a_project_of_the_first_release_names_the_command(old: Path, arguments: list[str]) -> None:
    write(old, {"tables/scorecard.csv": b"built before"})
    stops(offline(old), "Run `macrofin upgrade`", *arguments)


def test_a_new_project_stops_under_the_first_release(new: Path, first_release: Path) -> None:
    stops(offline(new).setting(PYTHONPATH=first_release / "src"), "0.3.0 or later")


def test_a_new_project_stops_before_it_imports_internals(new: Path) -> None:
    write(new, {"workflow/rules/common.smk": b"import macrofin.moved_elsewhere"})
    change_record(new, release="0.1.9")
    stops(offline(new), "Run `macrofin upgrade`")


@pytest.mark.parametrize(
    ("changes", "phrase"),
    [
        ({"release": "0.1.9"}, "from macrofin 0.1.9"),
        ({"release": "10.0.0"}, "Install that release"),
        ({"format": 99}, "Install that release"),
        ({"files": {"Snakefile": "0"}}, "another commit"),
        ({"unfinished": []}, "to complete it"),
        ({"files": 1}, "damaged"),
    ],
)
def test_each_mismatch_has_its_advice(
    changes: dict[str, object], phrase: str, new: Path, capsys: pytest.CaptureFixture[str]
) -> None:
    change_record(new, **changes)
    with pytest.raises(SystemExit) as stop:
        require_release(new)
    (line,) = capsys.readouterr().err.splitlines()
    assert stop.value.code == 2 and phrase in line


def test_edits_and_a_missing_record_stop_nothing(new: Path) -> None:
    edit(new, "workflow/rules/common.smk")
    require_release(new)
    (new / RECORD).unlink()
    require_release(new)


def test_a_project_of_the_second_release_names_the_command(second_project: Path) -> None:
    stops(offline(second_project), "from macrofin 0.2.0, but")
