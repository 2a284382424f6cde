"""What happens before the first job and after the last, and what the user is told."""

import os

from snakemake_logger_plugin_macrofin import QUIET

from macrofin.pipeline.job import failures
from macrofin.pipeline.recovery import unlock_if_killed
from macrofin.pipeline.targets import unknown_target
from macrofin.pipeline.workarounds import quote_interpreter, stop_timer_leak

MAIN_PAPER_READY = (
    f"Ready: the exhibits of {PAPERS[MAIN_PAPER].title}, in figures/{MAIN_PAPER}/ and "
    f"tables/{MAIN_PAPER}/. The rest of the build goes on."
)


def tell_user(message):
    """Log a message that the quiet terminal shows too."""
    if message:
        logger.info(message, extra={"for_user": True})


def was_written_now(file):
    return file.exists() and file.stat().st_mtime >= STARTED


def known_targets():
    plain_rules = [rule for rule in workflow.rules if not rule.has_wildcards()]
    exhibits = [(scenario, name) for scenario in SCENARIOS for name in PLAN.exhibits(scenario)]
    return [
        *(rule.name for rule in plain_rules),
        *(str(file) for rule in plain_rules for file in rule.output),
        *(file for exhibit in exhibits for file in exhibit_files(*exhibit)),
        *(f"tables/{s}/{name}" for s in SCENARIOS for name in ("provenance.json", "macros.tex")),
    ]


def explain_early_end(record):
    """A logging filter for the two ways in which a run ends without `onsuccess` or `onerror`."""
    message = str(record.msg)
    if message.startswith("Nothing to be done") and builds():
        record.msg, record.for_user = f"{message}\n{PLAN.summary()}".strip(), True
    elif missing := re.search(r"No rule to produce (.+) \(if you use", message):
        stop(unknown_target(missing[1], known_targets()))
    return True


if CONFIG.verbose:
    os.environ.pop(QUIET, None)
if workflow.is_main_process:  # and not a job on a cluster's node
    logger.addFilter(explain_early_end)
    if not workflow.output_settings.dryrun and unlock_if_killed():
        tell_user("The last build was cut short. Its unfinished jobs will run again.")
quote_interpreter()


onstart:
    stop_timer_leak(workflow)
    logger.info("", extra={"milestones": {f"tables/{MAIN_PAPER}/macros.tex": MAIN_PAPER_READY}})


onsuccess:
    tell_user(PLAN.summary())
    if was_written_now(page := Path("report/index.html")):
        tell_user(f"The report is at {page.resolve()}")
    if was_written_now(CHECK_MESSAGE):
        tell_user(CHECK_MESSAGE.read_text(encoding="utf-8"))


onerror:
    logger.error(f"THE BUILD FAILED. Snakemake's log is {', '.join(log)}.")
    if messages := failures(Path("logs"), since=STARTED):
        logger.error(f"\n{messages}")
        sys.exit(2)
