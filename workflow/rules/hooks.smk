"""What happens before the first job and after the last, and what the user is told."""

import logging
import shutil
import threading

from snakemake_logger_plugin_macrofin import QUIET

from macrofin.pipeline.archive import ARCHIVE
from macrofin.pipeline.interrupts import INTERRUPTED, SHELL_PREFIX, interrupted
from macrofin.pipeline.job import failures
from macrofin.pipeline.recovery import unlock_if_killed
from macrofin.pipeline.stamps import STAMPS, touch_if_changed
from macrofin.pipeline.targets import unknown_target
from macrofin.pipeline.workarounds import quote_interpreter, redate_future_files, stop_timer_leak

MIN_FREE_BYTES = 2_000_000  # below this the disk counts as full: a job's files may not fit
# Where the rules' inputs and outputs lie.
WATCHED_FOLDERS = (
    *("data_raw", "data_processed", "figures", "tables", "report", "logs/check"),
    *(ARCHIVE, SCRIPTS, STAMPS),
)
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


def hide_secrets(record):
    """A logging filter. Snakemake logs its command line, which may give the mirror's password."""
    for name in ("msg", "cmd"):
        if isinstance(text := getattr(record, name, None), str):
            setattr(record, name, without_secrets(text))
    return True


def explain_early_end(record):
    """A logging filter for the ways in which a run ends without `onsuccess` or `onerror`."""
    message = str(record.msg)
    if message.startswith("Nothing to be done") and builds():
        record.msg, record.for_user = f"{message}\n{PLAN.summary()}".strip(), True
    elif missing := re.search(r"No rule to produce (.+) \(if you use", message):
        stop(unknown_target(missing[1], known_targets()))
    elif missing := re.search(r"Missing input files for rule (\S+):.*affected files:(.*)", message, re.S):
        files = ", ".join(map(str.strip, missing[2].strip().splitlines()))
        stop(f"The rule {missing[1]} needs {files}, which does not exist and which no rule makes.")
    elif record.levelno >= logging.ERROR and (problem := file_system_problem()):
        if threading.current_thread() is threading.main_thread():
            stop(problem)
        return False  # in a job's thread; the main thread will report it
    return True


def file_system_problem():
    """The message for a full disk, or for a file-system error that Snakemake is handling."""
    if shutil.disk_usage(".").free < MIN_FREE_BYTES:
        return f"The disk that holds {Path.cwd()} is full. Free some space, and run again."
    error = sys.exception()
    while error and not isinstance(error, OSError):  # Snakemake wraps it in errors of its own
        error = error.__cause__ or error.__context__
    return user_message(error)


@with_plain_errors
def prepare_folder():
    """Bring the files' dates up to date, and remove the locks of a killed build."""
    for file in ARCHIVE.glob("*/estimates/*.json"):
        touch_if_changed(file)
    if workflow.output_settings.dryrun:
        return
    if problem := file_system_problem():
        stop(problem)
    redate_future_files(*map(Path, WATCHED_FOLDERS))
    if unlock_if_killed():
        tell_user("The last build was cut short. Its unfinished jobs will run again.")


if CONFIG.verbose:
    os.environ.pop(QUIET, None)
logging.raiseExceptions = False  # on a full disk, each line for the log would give a traceback
logger.addFilter(hide_secrets)
if workflow.is_main_process:  # and not a job on a cluster's node
    logger.addFilter(explain_early_end)
    prepare_folder()
if os.name == "posix":
    shell.prefix(SHELL_PREFIX)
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
    if interrupted.is_set():
        sys.exit(INTERRUPTED)
    logger.error(f"THE BUILD FAILED. Snakemake's log is {', '.join(log)}.")
    if messages := failures(Path("logs"), since=STARTED):
        logger.error(f"\n{messages}")
        sys.exit(2)
