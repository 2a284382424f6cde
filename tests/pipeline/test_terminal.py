"""The progress display, fed the records that Snakemake logs."""

import logging
import subprocess
import sys

import pytest

from macrofin.pipeline.terminal import Progress
from macrofin.project import create_project


def build(progress, jobs):
    def log(event, **fields):
        progress.handle(logging.makeLogRecord({"levelno": logging.INFO, "event": event, **fields}))

    log("run_info", stats={"total": len(jobs)})
    for number, (rule, output, logs) in enumerate(jobs):
        log("job_info", jobid=number, rule_name=rule, output=output, log=logs)
    for number in range(len(jobs)):
        log("job_finished", job_id=number)
        log("progress", done=number + 1, total=len(jobs))


@pytest.mark.parametrize("is_terminal", [False, True])
def test_a_long_build_takes_few_lines(tmp_path, capsys, monkeypatch, is_terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    (log := tmp_path / "job.log").write_text("Warning: Short sample.\nFinished")
    tables = [("write_table", [f"tables/a/table_{n}.csv"], [str(log)]) for n in range(999)]
    progress = Progress(logging.NullHandler(), {"main": "Ready."}, lambda: None)
    build(progress, [("main", [], []), *tables])
    shown = capsys.readouterr().err
    assert shown.count("\n") == (3 if is_terminal else 23)
    assert shown.count("Warning: Short sample.") == shown.count("Ready.") == 1
    assert "1000 of 1000 jobs (100%) done" in shown
    assert progress.summary().endswith("\n  999 tables in tables/a/")


@pytest.mark.parametrize("reason", [None, "SLURM-job '8' failed, SLURM status is: 'TIMEOUT'."])
def test_a_failure_comes_with_the_clusters_reason(capsys, reason):
    progress = Progress(logging.NullHandler(), {}, lambda: None)
    error = {"event": "job_error", "jobid": 3, "rule_name": "search", "log": ["logs/search.log"]}
    progress.handle(logging.makeLogRecord({"levelno": logging.ERROR, "rule_msg": reason, **error}))
    first, *rest = capsys.readouterr().err.splitlines()
    assert first == "FAILED: search. See logs/search.log."
    assert rest == ([f"  {reason}"] if reason else [])


def test_reading_the_rules_loads_no_heavy_library(tmp_path):
    create_project(tmp_path)
    code = (
        "import sys, snakemake.cli\n"
        "try: snakemake.cli.main(['--list-rules'])\n"
        "except SystemExit as end: print(end.code, *sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    status, *modules = output.splitlines()[-1].split()
    heavy = {"pandas", "numba", "scipy.linalg", "scipy.stats", "matplotlib", "sympy"}
    assert (status, heavy & set(modules)) == ("0", set())
