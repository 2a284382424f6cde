"""Interruptions, file-system errors, wrong dates and secrets."""

import errno
import json
import os
import signal
import subprocess
import time
from dataclasses import replace

import pytest

from macrofin.errors import user_message
from macrofin.pipeline.job import Job, failures
from tests.workflow.harness import Project, edit

TABLE = "tables/pr2020/table_3.csv"  # made from one archived estimate


def test_a_table_follows_its_archived_estimate_whatever_the_dates(new: Project) -> None:
    tomorrow = time.time() + 86400
    for file in new.folder.rglob("*"):
        os.utime(file, (tomorrow, tomorrow))
    new.run(TABLE)
    estimate = new / "archive/pr2020/estimates/fomc.json"
    terms = json.loads(estimate.read_bytes())["values"]["stocks_on_funds"]["terms"]
    edit(estimate, repr(terms["funds_surprise"]["estimate"]), "-7.25")  # and dates it far back
    new.run(TABLE)
    assert "-7.25" in (new / TABLE).read_text(encoding="utf-8")
    assert not new.plan(TABLE)


def test_ctrl_c_ends_with_one_line_and_the_build_resumes(new: Project) -> None:
    script = new / "workflow/scripts/exhibits/write_table.py"
    edit(
        script,
        "\nfrom pathlib",
        "\nopen('started', 'w'); __import__('time').sleep(600)\nfrom pathlib",
    )
    with new.start(TABLE, start_new_session=True) as process:
        while process.poll() is None and not (new / "started").exists():
            time.sleep(0.01)
        os.killpg(process.pid, signal.SIGINT)
        output = process.communicate()[0].decode()
    assert process.returncode == 130
    assert output.endswith("Running 1 job.\nInterrupted. The same command resumes the build.\n")
    edit(script, "600", "0")
    new.run(TABLE)


def test_a_mirrors_password_is_nowhere(new: Project) -> None:
    mirror = "http://ann:hunter2@127.0.0.1:1"  # nothing listens there
    runs = [
        new.setting(MACROFIN_MIRROR=mirror).run(TABLE, "--dry-run"),
        new.run("refresh_data", TABLE, "--verbose", "--config", f"mirror={mirror}"),
    ]
    assert runs[0].jobs["download_source"] and runs[1].jobs["refresh_data"]
    files = [file for file in new.folder.rglob("*") if file.is_file()]
    assert not any("hunter2" in run.output for run in runs)
    assert [file for file in files if b"hunter2" in file.read_bytes()] == []


@pytest.mark.parametrize(
    ("folder", "mode"), [(".", 0o555), ("tables", 0o555), ("config/scenarios", 0o000)]
)
def test_a_folder_without_permission(new: Project, folder: str, mode: int) -> None:
    (new / folder).mkdir(exist_ok=True)
    (new / folder).chmod(mode)
    # Without these two capabilities, root is bound by permissions too.
    as_user = ("setpriv", "--bounding-set=-dac_override,-dac_read_search")
    run = replace(new, prefix=as_user if os.geteuid() == 0 else ()).attempt(TABLE)
    (new / folder).chmod(0o755)
    run.ends_plainly("Permission denied")


def test_a_disk_that_fills_during_a_job(new: Project) -> None:
    """The job fills a small file system, in a mount namespace that ends with the build."""
    unshare = ["unshare", "--mount", "--map-root-user", "sh", "-c"]
    mount = "mkdir -p small && mount -t tmpfs -o size=20m tmpfs small"
    if subprocess.run([*unshare, mount], cwd=new.folder, capture_output=True).returncode:
        pytest.skip("needs a mount namespace")
    fill = "    __import__('os').system('head -c 30M /dev/zero >ballast 2>/dev/null')\n    texts ="
    edit(new / "workflow/scripts/exhibits/write_table.py", "    texts =", fill)
    build = f'{mount} && cp -r Snakefile workflow profiles config archive small && cd small && "$@"'
    run = replace(new, prefix=(*unshare, build, "sh")).attempt(TABLE)
    run.ends_plainly("is full. Free some space")


def test_names_that_snakemake_cannot_use(new: Project) -> None:
    new.attempt(f"tables/{'a' * 300}.tex").ends_plainly()
    new.write("config/scenarios/a<b>c.yaml", "label: Mine")
    new.attempt(TABLE).ends_plainly("a<b>c.yaml", "Rename it")


def test_the_workflow_as_a_module_is_refused(new: Project) -> None:
    new.write("other/Snakefile", 'module m:\n    snakefile: "../Snakefile"\nuse rule * from m\n')
    new.attempt("--snakefile", "other/Snakefile").ends_plainly("cannot be a module")


def test_a_job_reports_a_full_disk_as_the_users_problem_and_a_bug_as_a_bug(tmp_path) -> None:
    with pytest.raises(SystemExit, match="2"), Job(tmp_path / "job.log"):
        raise OSError(errno.ENOSPC, "No space left on device", "table.tex")
    assert "No space left on device: table.tex. Free some space" in failures(tmp_path, since=0)
    assert user_message(FileNotFoundError(errno.ENOENT, "No such file")) is None
