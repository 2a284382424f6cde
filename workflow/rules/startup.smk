"""What happens between reading the rules and running the jobs, and after them."""

import os

from snakemake.output_index import OutputIndex
from snakemake.utils import available_cpu_count

from macrofin.errors import SettingsError
from macrofin.pipeline.job import QUIET_JOBS, failures
from macrofin.pipeline.recovery import recover
from macrofin.pipeline.targets import unknown_target
from macrofin.pipeline.terminal import Progress

MAIN_PAPER = next(iter(PAPERS))
MAIN_PAPER_READY = (
    f"Ready: the exhibits of {PAPERS[MAIN_PAPER].title}, in figures/{MAIN_PAPER}/ and "
    f"tables/{MAIN_PAPER}/. The rest of the build goes on."
)
progress = None  # unless Snakemake gives its own account


def known_targets():
    plain_rules = [rule for rule in workflow.rules if not rule.has_wildcards()]
    exhibits = [(scenario, name) for scenario in SCENARIOS for name in PLAN.exhibits(scenario)]
    return [
        *(rule.name for rule in plain_rules),
        *(str(file) for rule in plain_rules for file in rule.output),
        *(file for exhibit in exhibits for file in exhibit_files(*exhibit)),
        *(f"tables/{s}/{name}" for s in SCENARIOS for name in ("provenance.json", "macros.tex")),
    ]


@with_plain_errors
def check_targets(targets):
    if not (paths := [target for target in targets if not workflow.is_rule(target)]):
        return
    outputs = OutputIndex(workflow.rules)
    for target in paths:
        file = os.path.relpath(target)
        if not outputs.match_producers(file) and not os.path.exists(file):
            raise SettingsError(unknown_target(target, known_targets()))


def schedule_main_paper_first():
    """A target with priority is built even if nobody asked for it, so see that somebody did."""
    wanted = workflow.dag_settings
    everything = not wanted.targets or {"all", "pdf", MAIN_PAPER} & set(wanted.targets)
    if everything and MAIN_PAPER in SCENARIOS and not (wanted.until or wanted.omit_from):
        settings = workflow.scheduling_settings
        settings.prioritytargets = settings.prioritytargets or {f"{MAIN_PAPER}_only"}


def one_job_for_each_processor():
    """More would only take turns, and empty each other's caches, which costs up to a third more."""
    workflow.global_resources.setdefault("processors", available_cpu_count())
    for each in workflow.rules:
        # The writer of a pipe or a service must run beside its reader, and shares that processor.
        if not any(file.flags.keys() & {"pipe", "service"} for file in each.output):
            each.resources.setdefault("processors", 1)


def terminal_handler():
    """Snakemake's handler for the terminal, unless the user has asked for some other output."""
    asked = workflow.output_settings
    if CONFIG.verbose or asked.verbose or asked.quiet or asked.printshellcmds or asked.dryrun:
        return None
    return next((h for h in logger.handlers if h.name == "DefaultStreamHandler"), None)


def show_progress():
    global progress
    if handler := terminal_handler():
        progress = Progress(handler, {f"{MAIN_PAPER}_only": MAIN_PAPER_READY}, say_closing_words)
        logger.removeHandler(handler)
        logger.addHandler(progress)
        os.environ[QUIET_JOBS] = "1"


def say_closing_words():
    lines = [progress.summary()] if progress and progress.done else []
    lines.append(PLAN.summary())
    page = Path("report/index.html")
    if page.exists() and page.stat().st_mtime >= STARTED:
        lines.append(f"The report is at {page.resolve()}")
    if CHECK_MESSAGE.exists() and CHECK_MESSAGE.stat().st_mtime >= STARTED:
        lines.append(CHECK_MESSAGE.read_text(encoding="utf-8"))
    if progress:
        progress.say("")
    for line in filter(None, lines):
        print(line, file=sys.stderr)


def start():
    runs_jobs = workflow.execution_settings is not None and not (workflow.dryrun or workflow.touch)
    PLAN.dry_run = not (runs_jobs and workflow.is_main_process)  # a cluster's job fetches nothing
    if not workflow.is_main_process:
        return
    check_targets(workflow.dag_settings.targets)
    if not runs_jobs:
        return
    if recover():
        print("The last build was cut short. Its unfinished jobs will run again.", file=sys.stderr)
    if workflow.local_exec:
        # Snakemake's limit on submissions starts a timer for each job, and each timer starts another.
        # Late in a build they keep half a core busy, and a local run has no need of them.
        workflow.scheduling_settings.max_jobs_per_timespan = None
        one_job_for_each_processor()
    schedule_main_paper_first()
    show_progress()


# Snakemake learns its targets and its mode only after it has read the rules, and has no hook for
# that moment. This is the method that every command calls next.
def prepare_dag(*arguments, snakemakes_own=workflow._prepare_dag, **keywords):
    start()
    return snakemakes_own(*arguments, **keywords)


workflow._prepare_dag = prepare_dag

# Its opening lines about the machine come before that.
if handler := terminal_handler():
    handler.addFilter(lambda record: not str(record.msg).startswith("Assuming unrestricted"))
    handler.addFilter(lambda record: getattr(record, "event", None) != "workflow_started")


onsuccess:
    say_closing_words()


onerror:
    if progress:
        progress.say(f"THE BUILD FAILED. Snakemake's account is in {', '.join(log)}.")
    if messages := failures(Path("logs"), since=STARTED):
        print(f"\n{messages}", file=sys.stderr)
        sys.exit(2)
