"""A project's README, .gitignore and requirements, and projects made by `init --bare`."""

import json
import shutil
import subprocess

import pytest

from macrofin.cli import main
from macrofin.project import create_project, upgrade, upgrade_project
from macrofin.project.record import RECORD
from macrofin.project.shipped import STARTERS, shipped_files
from tests.upgrade.projects import contents, offline, write

OWN = dict.fromkeys(STARTERS, b"mine")


def examples(project):
    return [x for x in contents(project) if x.startswith(("config/scenarios/", "archive"))]


@pytest.fixture
def bare(tmp_path):
    assert main(["init", "--bare", str(tmp_path / "bare")]) == 0
    return tmp_path / "bare"


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_git_takes_the_project_but_no_data_or_output(bare):
    own = ["custom/tables.py", "archive/mine/reference.json", "replication/README.md"]
    wanted = {*contents(bare), *own}
    ignored = ["data_raw/crsp.csv", "data_raw/downloaded/a/b.csv", "data_processed/a/b.csv"]
    ignored += ["tables/a/b.tex", "figures/a/b.pdf", "report/a", "logs/a", ".snakemake/a"]
    write(bare, dict.fromkeys([*own, *ignored], b""))
    subprocess.run(["git", "init", "--quiet"], cwd=bare, check=True)
    command = ["git", "ls-files", "--others", "--exclude-per-directory=.gitignore"]
    assert set(subprocess.check_output(command, cwd=bare, text=True).splitlines()) == wanted


def test_init_keeps_the_files_of_an_existing_repository(tmp_path, capsys):
    write(tmp_path, OWN)
    assert main(["init", str(tmp_path)]) == 0
    assert contents(tmp_path).items() >= OWN.items()
    assert "the new one is .gitignore.new" in capsys.readouterr().out
    assert b"/data_raw/*" in (tmp_path / ".gitignore.new").read_bytes()
    assert "Nothing to do" in upgrade_project(tmp_path)


def test_upgrade_adds_what_is_missing_and_keeps_the_users(second_project):
    write(second_project, {"README.md": b"mine"})
    for _ in range(2):
        upgrade_project(second_project)
        assert (second_project / "README.md").read_bytes() == b"mine"
        for name in (".gitignore", "requirements.txt"):
            assert (second_project / name).read_bytes() == shipped_files()[name]
            (second_project / name).unlink()


def test_a_bare_project_stays_bare_under_a_later_release(bare, monkeypatch):
    assert not examples(bare)
    own = dict.fromkeys(["custom/rules.smk", "config/scenarios/pr2020.yaml"], b"mine")
    write(bare, own)
    added = ["Snakefile", "config/scenarios/later.yaml", "archive/later/reference.json"]
    later = shipped_files() | dict.fromkeys(added, b"later")
    monkeypatch.setattr(upgrade, "shipped_files", lambda: later)
    assert "you had changed" not in upgrade_project(bare)
    assert contents(bare).items() >= (own | {"Snakefile": b"later"}).items()
    assert examples(bare) == ["config/scenarios/pr2020.yaml"]
    assert "Nothing to do" in upgrade_project(bare)


def test_a_bare_project_stays_bare_when_its_record_is_lost(bare):
    before = contents(bare)
    (bare / RECORD).unlink()
    upgrade_project(bare)
    assert contents(bare) == before


def test_an_interrupted_bare_init_is_completed_as_bare(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("macrofin.project.changes._remove_empty_folders", interrupt)
        create_project(tmp_path, bare=True)
    assert "unfinished" in json.loads((tmp_path / RECORD).read_bytes())
    upgrade_project(tmp_path)
    assert not examples(tmp_path)


def test_a_project_with_no_scenario_says_what_to_write(bare):
    project = offline(bare)
    run = project.attempt()
    run.ends_plainly("no scenario", "'paper: own_model' and 'calibration: pr2020'")
    assert len(run.output.splitlines()) <= 2
    project.write("config/scenarios/mine.yaml", "paper: own_model\ncalibration: pr2020\n")
    assert project.plan("mine")["write_table"]
