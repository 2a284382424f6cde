"""The logger plugin, fed the records that Snakemake logs."""

import logging
import sys

import pytest
from snakemake.settings.types import OutputSettings
from snakemake_interface_logger_plugins.common import LogEvent

from macrofin.pipeline.job import failures
from snakemake_logger_plugin_macrofin import QUIET, LogHandler


@pytest.fixture
def plugin(monkeypatch):
    """Return a function that makes the plugin, and in turn returns one that logs to it."""
    monkeypatch.setenv(QUIET, "restored after the test")

    def make(**flags):
        handler = LogHandler(OutputSettings(**flags), None)
        return lambda event=None, **fields: handler.handle(
            logging.makeLogRecord({"levelno": logging.INFO, "event": event, **fields})
        )

    return make


@pytest.mark.parametrize("is_terminal", [False, True])
def test_a_long_build_takes_few_lines(plugin, tmp_path, capsys, monkeypatch, is_terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    (job_log := tmp_path / "job.log").write_text("Warning: Short sample.\nFinished")
    log = plugin()
    log(LogEvent.WORKFLOW_STARTED, msg="Workflow has started!")
    log(LogEvent.RUN_INFO, stats={"total": 1000})
    log(milestones={"tables/a/table_5.csv": "Ready.", "tables/a/table_999.csv": "Too late."})
    for job in range(1000):
        output = [f"tables/a/table_{job}.csv"]
        log(LogEvent.JOB_INFO, jobid=job, output=output, log=[str(job_log)])
        log(msg="Select jobs to execute...")
        log(LogEvent.JOB_FINISHED, job_id=job)
        log(LogEvent.PROGRESS, done=job + 1, total=1000)
    log(msg="The report is here.", for_user=True)
    shown = capsys.readouterr().err
    assert shown.count("\n") == (6 if is_terminal else 26)
    assert shown.count("Warning: Short sample.") == shown.count("Ready.") == 1
    assert "1000 of 1000 jobs (100%) done" in shown
    assert "\n  1000 tables in tables/a/\n" in shown
    assert shown.endswith("The report is here.\n")


@pytest.mark.parametrize("reason", [None, "SLURM-job '8' failed, SLURM status is: 'TIMEOUT'."])
def test_a_failure_comes_with_the_clusters_reason(plugin, capsys, reason):
    log = plugin()
    log(LogEvent.WORKFLOW_STARTED)
    log(LogEvent.JOB_ERROR, jobid=3, rule_name="search", log=["logs/search.log"], rule_msg=reason)
    first, *rest = capsys.readouterr().err.splitlines()
    assert first == "FAILED: search. See logs/search.log."
    assert rest == ([f"  {reason}"] if reason else [])


def test_a_command_that_builds_nothing_keeps_its_output(plugin, capsys):
    plugin()(msg="Unlocked working directory.")
    assert capsys.readouterr().err == "Unlocked working directory.\n"


def test_a_flag_for_snakemakes_own_output_silences_the_plugin(plugin, capsys):
    plugin(printshellcmds=True)(msg="A warning", levelno=logging.WARNING)
    assert capsys.readouterr().err == ""


def test_a_bug_does_not_pass_for_a_users_mistake(tmp_path):
    (tmp_path / "bug.log").write_text("Traceback (most recent call last):\nKeyError: 'x'\n")
    assert failures(tmp_path, since=0) == ""
