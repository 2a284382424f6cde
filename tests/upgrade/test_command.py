"""`macrofin upgrade`, on release 0.1.0's projects and between two made-up states of this one."""

import errno
import json
import os
import shutil
from collections.abc import Callable
from pathlib import Path

import pytest

from macrofin.cli import main
from macrofin.errors import SettingsError
from macrofin.project import create, create_project, shipped, upgrade, upgrade_project
from macrofin.project.record import FIRST_RECORD, RECORD, read_record
from tests.upgrade.projects import ROOT, contents, edit, write

Capture = pytest.CaptureFixture[str]
Ship = Callable[[dict[str, bytes]], None]

EARLIER = {
    "Snakefile": b"1",
    "workflow/rules/same.smk": b"1",
    "workflow/scripts/dropped.py": b"1",
    "workflow/scripts/moved.py": b"1",
    "workflow/profiles/slurm/config.yaml": b"1",
    "config/config.yaml": b"1",
    "config/scenarios/a.yaml": b"1",
    "config/scenarios/dropped.yaml": b"1",
    "archive/a/reference.json": b"1",
    "archive/a/estimates/var.json": b"1",
    "archive/a/estimates/dropped.json": b"1",
    "archive/dropped/reference.json": b"1",
}
LATER = {name: b"2" for name in EARLIER if "dropped" not in name and "moved" not in name} | {
    "workflow/rules/same.smk": b"1",
    "workflow/rules/added.smk": b"2",
    "workflow/scripts/paper/moved.py": b"2",
    "config/scenarios/added.yaml": b"2",
    "archive/a/margins.json": b"2",
    "archive/added/reference.json": b"2",
}


@pytest.fixture
def fresh(tmp_path: Path) -> dict[str, bytes]:
    create_project(tmp_path / "fresh")
    return contents(tmp_path / "fresh")


@pytest.fixture
def ship(monkeypatch: pytest.MonkeyPatch) -> Ship:
    """Install other files under the same version number."""

    def install(files: dict[str, bytes]) -> None:
        for module in (create, upgrade):
            monkeypatch.setattr(module, "shipped_files", lambda: files)

    return install


@pytest.fixture
def small(ship: Ship, tmp_path: Path) -> Path:
    """A project of the files EARLIER, with LATER installed."""
    ship(EARLIER)
    create_project(tmp_path / "small")
    ship(LATER)
    return tmp_path / "small"


def upgraded(project: Path) -> tuple[dict[str, bytes], str]:
    """Return the files and the summary after an upgrade. A second one must do nothing."""
    summary = upgrade_project(project)
    files = contents(project)
    assert "Nothing to do" in upgrade_project(project)
    assert contents(project) == files
    del files[RECORD]
    return files, summary


def inside(folder: str, files: dict[str, bytes]) -> dict[str, bytes]:
    return {x.removeprefix(folder): content for x, content in files.items() if x.startswith(folder)}


def refuses(project: Path, phrase: str, capsys: Capture) -> None:
    before = contents(project)
    assert main(["upgrade", str(project)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert phrase in line
    assert contents(project) == before


def test_the_shipped_checksums_are_those_of_the_first_release(old: Path) -> None:
    checksums = {name: shipped.checksum(content) for name, content in contents(old).items()}
    assert read_record(FIRST_RECORD).files == checksums


def test_an_untouched_project_becomes_a_fresh_one(
    old: Path, fresh: dict[str, bytes], monkeypatch: pytest.MonkeyPatch, capsys: Capture
) -> None:
    monkeypatch.chdir(old)
    assert main(["upgrade"]) == 0
    assert contents(old) == fresh
    assert len(capsys.readouterr().out.splitlines()) == 2
    dates = {path: path.stat().st_mtime_ns for path in old.rglob("*")}
    assert main(["upgrade"]) == 0
    assert "Nothing to do" in capsys.readouterr().out
    assert dates == {path: path.stat().st_mtime_ns for path in old.rglob("*")}


def test_crlf_is_not_an_edit(old: Path, fresh: dict[str, bytes]) -> None:
    write(old, {name: x.replace(b"\n", b"\r\n") for name, x in contents(old).items()})
    assert "you had changed" not in upgrade_project(old)
    assert {name: x.replace(b"\r\n", b"\n") for name, x in contents(old).items()} == fresh


def test_an_edited_project_of_the_first_release(old: Path, fresh: dict[str, bytes]) -> None:
    own = dict.fromkeys(
        [
            "config/scenarios/mine.yaml",
            "config/my_calibration.yaml",
            "archive/mine/reference.json",
            "archive/mine/estimates/var.json",
            "workflow/rules/mine.smk",
            "workflow/scripts/mine.py",
            "data_raw/GDPPOT.csv",
            "data_processed/pr2020/estimates/var.json",
            "tables/pr2020/table_2.tex",
        ],
        b"mine",
    )
    write(old, own)
    for name in ("config/config.yaml", "config/scenarios/pr2020.yaml"):
        own[name] = edit(old, name)
    (script,) = (name for name in fresh if name.endswith("/simulate_moments.py"))
    own[f"{script}.mine"] = edit(old, "workflow/scripts/simulate_moments.py")
    own["Snakefile.mine"] = edit(old, "Snakefile")
    edit(old, "archive/cw2020/estimates/preferences.json")
    refreshed = contents(old / "archive/cw2020")
    (old / "config/scenarios/at2023.yaml").unlink()

    files, summary = upgraded(old)
    assert own.items() <= files.items()
    assert all(files[name] == fresh[name] for name in fresh if shipped.is_workflow(name))
    assert files["config/config.yaml.new"] == fresh["config/config.yaml"]
    assert contents(old / "archive/cw2020") == refreshed
    assert "config/scenarios/at2023.yaml" not in files
    assert "workflow/scripts/simulate_moments.py" not in files
    for name in ("Snakefile.mine", f"{script}.mine", "pr2020.yaml", "at2023.yaml", "cw2020"):
        assert name in summary


def test_checksums_decide_between_two_states_of_one_version(small: Path) -> None:
    files, summary = upgraded(small)
    assert files == LATER
    assert "6 replaced, 5 added, 5 removed" in summary
    assert not (small / "archive/dropped").exists()


@pytest.mark.parametrize(
    ("name", "yours", "ours"),
    [
        ("Snakefile", "Snakefile.mine", "Snakefile"),
        ("workflow/rules/added.smk", "workflow/rules/added.smk.mine", "workflow/rules/added.smk"),
        ("workflow/scripts/moved.py", "workflow/scripts/paper/moved.py.mine", None),
        ("workflow/scripts/dropped.py", None, None),
        ("workflow/rules/same.smk", None, None),
        ("workflow/profiles/slurm/config.yaml", None, "workflow/profiles/slurm/config.yaml.new"),
        ("config/config.yaml", None, "config/config.yaml.new"),
        ("config/scenarios/a.yaml", None, "config/scenarios/a.yaml.new"),
        ("config/scenarios/dropped.yaml", None, None),
    ],
)
def test_where_each_edited_file_goes(
    name: str, yours: str | None, ours: str | None, small: Path
) -> None:
    write(small, {name: b"mine"})
    files, summary = upgraded(small)
    assert files == LATER | {yours or name: b"mine"} | ({ours: b"2"} if ours else {})
    (note,) = (line for line in summary.splitlines() if line.startswith(f"  {name}: "))
    assert (yours or ours or name) in note


def test_deleted_files_are_restored_only_if_a_run_needs_them(small: Path) -> None:
    for name in ("workflow/rules/same.smk", "config/config.yaml", "config/scenarios/a.yaml"):
        (small / name).unlink()
    shutil.rmtree(small / "archive/a")
    gone = ("config/scenarios/a.yaml", "archive/a/")
    assert upgraded(small)[0] == {x: LATER[x] for x in LATER if not x.startswith(gone)}


@pytest.mark.parametrize("change", ["reference.json", "estimates/own.json", "deletion"])
def test_a_refreshed_archive_stays_whole(change: str, small: Path) -> None:
    if change == "deletion":
        (small / "archive/a/estimates/var.json").unlink()
    else:
        write(small / "archive/a", {change: b"mine"})
    theirs = contents(small / "archive/a")
    files, summary = upgraded(small)
    assert inside("archive/a/", files) == theirs
    assert inside("archive.new/a/", files) == inside("archive/a/", LATER)
    assert {path.name for path in (small / "archive").iterdir()} == {"a", "added"}
    assert "archive.new/a" in summary


def test_a_stray_file_does_not_make_an_archive_the_users(small: Path) -> None:
    stray = {"archive/a/.DS_Store": b"x", "archive/dropped/notes.txt": b"x"}
    write(small, stray)
    assert upgraded(small)[0] == LATER | stray


@pytest.mark.parametrize("extension", ["yaml", "yml"])
def test_a_new_scenario_gives_way_to_the_users_of_that_name(extension: str, small: Path) -> None:
    write(small, {f"config/scenarios/added.{extension}": b"mine"})
    files, _ = upgraded(small)
    assert inside("config/scenarios/added.", files) == {extension: b"mine", "yaml.new": b"2"}
    assert not inside("archive/added/", files) and inside("archive.new/added/", files)


def test_kept_copies_overwrite_nothing(small: Path) -> None:
    taken = ["Snakefile.mine", "config/config.yaml.new", "archive.new/a/reference.json"]
    write(small, dict.fromkeys(taken, b"earlier"))
    edited = ["Snakefile", "config/config.yaml", "archive/a/reference.json"]
    write(small, dict.fromkeys(edited, b"mine"))
    write(small, {"workflow/scripts/moved.py": b"one", "workflow/scripts/paper/moved.py": b"two"})
    files, _ = upgraded(small)
    assert all(files[name] == b"earlier" for name in taken)
    assert files["Snakefile.mine2"] == b"mine"
    assert files["config/config.yaml.new2"] == files["archive.new2/a/reference.json"] == b"2"
    moved = inside("workflow/scripts/paper/moved.py", files)
    assert moved == {"": b"2", ".mine": b"one", ".mine2": b"two"}


def test_what_was_kept_survives_the_next_upgrade(small: Path, ship: Ship) -> None:
    mine = dict.fromkeys(["config/config.yaml", "archive/a/reference.json"], b"mine")
    write(small, mine)
    (small / "config/scenarios/a.yaml").unlink()
    theirs = inside("archive/a/", upgraded(small)[0])
    ship(dict.fromkeys(LATER, b"3"))
    files, _ = upgraded(small)
    assert mine.items() <= files.items() and inside("archive/a/", files) == theirs
    assert "config/scenarios/a.yaml" not in files and files["Snakefile"] == b"3"


@pytest.mark.parametrize("edited", ["archive/a/reference.json", "config/scenarios/a.yaml"])
def test_an_upgrade_interrupted_at_any_step_can_be_completed(
    edited: str, small: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    write(
        small, {name: name.encode() for name in (edited, "Snakefile", "workflow/scripts/moved.py")}
    )
    start = shutil.copytree(small, tmp_path / "start")
    expected, summary = upgraded(small)
    steps_left = 0

    def failing(step: Callable[..., object]) -> Callable[..., object]:
        def counted(*arguments: object, **options: object) -> object:
            nonlocal steps_left
            if (steps_left := steps_left - 1) < 0:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            return step(*arguments, **options)

        return counted

    for steps in range(1000):
        project, steps_left = shutil.copytree(start, tmp_path / str(steps)), steps
        with monkeypatch.context() as patch:
            for method in ("replace", "unlink", "rmdir"):
                patch.setattr(Path, method, failing(getattr(Path, method)))
            try:
                upgrade_project(project)
                break
            except SettingsError as error:
                assert "Nothing is lost" in str(error)
        files, again = upgraded(project)
        assert files == expected
        assert "Nothing to do" in again or again.splitlines()[2:] == summary.splitlines()[2:]
    assert 20 < steps < 999


def test_an_unrelated_workflow_is_refused(tmp_path: Path, capsys: Capture) -> None:
    write(tmp_path, {"Snakefile": b"rule all:", "workflow/rules/common.smk": b"import macrofin"})
    refuses(tmp_path, "not a project", capsys)


def test_a_checkout_is_left_to_git(first_release: Path, capsys: Capture) -> None:
    refuses(first_release, "git pull", capsys)
    assert not (ROOT / RECORD).exists()


@pytest.mark.parametrize(
    ("change", "phrase"),
    [
        ({"release": "10.0.0"}, "newer macrofin (10.0.0)"),
        ({"format": 99, "files": None}, "newer macrofin"),
        ({"release": "soon"}, "damaged"),
        ({"files": ["Snakefile"]}, "damaged"),
        ({"files": {"../outside": "0"}}, "damaged"),
        (None, "damaged"),
    ],
)
def test_a_record_that_cannot_be_used(
    change: dict[str, object] | None, phrase: str, small: Path, capsys: Capture
) -> None:
    record = json.loads((small / RECORD).read_bytes())
    (small / RECORD).write_text(json.dumps(record | change) if change else "<<<<<<< HEAD")
    refuses(small, phrase, capsys)


def test_a_lost_record_is_written_again(fresh: dict[str, bytes], tmp_path: Path) -> None:
    (tmp_path / "fresh" / RECORD).unlink()
    upgrade_project(tmp_path / "fresh")
    assert contents(tmp_path / "fresh") == fresh


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX permissions")
@pytest.mark.parametrize("folder", [".", "workflow/scripts"])
def test_a_read_only_folder(
    folder: str, small: Path, monkeypatch: pytest.MonkeyPatch, capsys: Capture
) -> None:
    (small / folder).chmod(0o555)
    if os.geteuid() == 0:  # root may write anywhere
        monkeypatch.setattr(os, "access", lambda path, _: bool(path.stat().st_mode & 0o200))
    refuses(small, "read-only. Nothing was changed", capsys)
    (small / folder).chmod(0o755)
