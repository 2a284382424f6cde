"""Check the settings once, and define what the rules share."""

import functools
import re
import sys
import time
from pathlib import Path

from macrofin.errors import MacrofinError
from macrofin.pipeline.dependencies import imported_files, module_file
from macrofin.pipeline.job import ERROR_MARK
from macrofin.pipeline.plan import Plan
from macrofin.pipeline.scenario import load_scenarios
from macrofin.pipeline.settings import load_config
from macrofin.validation import plain_warnings


def plainly(function):
    """End with one message and status 2 where a user's mistake would give a traceback."""

    @functools.wraps(function)
    def guarded(*arguments):
        try:
            with plain_warnings():
                return function(*arguments)
        except MacrofinError as error:
            print(f"{ERROR_MARK}{error}", file=sys.stderr)
            sys.exit(2)

    return guarded


STARTED = time.time()
CONFIG = plainly(load_config)(config)
SCENARIOS = plainly(load_scenarios)(Path("config/scenarios"))
PLAN = Plan(CONFIG, SCENARIOS)
SCRIPTS = Path(workflow.basedir) / "workflow" / "scripts"

# Snakemake's records say which settings made each result. If they are lost, this file is lost with
# them, and its new date makes everything run again rather than pass for up to date.
RECORDS = Path(".snakemake/records_since")
if not RECORDS.exists():
    RECORDS.parent.mkdir(exist_ok=True)
    RECORDS.write_text(str(STARTED))


def one_of(names):
    """A wildcard constraint that matches exactly these names."""
    return "|".join(map(re.escape, names)) or "(?!)"


def scenarios_of(*papers):
    return [name for name, scenario in SCENARIOS.items() if scenario.paper in papers]


def code(script, *functions):
    """The files that a script runs, with those of the "module:name" functions that it is given."""
    modules = [module_file(function) for function in functions]
    return [str(RECORDS), *map(str, imported_files(SCRIPTS / f"{script}.py", *modules))]


def by_effort(test, standard, paper=None):
    return {"test": test, "standard": standard, "paper": paper or standard}[CONFIG.effort]


def setting(name):
    """A parameter function: one setting of the job's scenario."""
    return lambda wildcards: getattr(SCENARIOS[wildcards.scenario], name)


def needed(need):
    """An input function: a panel, or an estimate from the data or else from the archive."""
    return plainly(lambda wildcards: PLAN.file(wildcards.scenario, need.format(**wildcards)))


wildcard_constraints:
    scenario=one_of(SCENARIOS),
    case=r"\w+",


onsuccess:
    if summary := PLAN.summary():
        print(summary, file=sys.stderr)
    report_page = Path("report/index.html")
    if report_page.exists() and report_page.stat().st_mtime >= STARTED:
        print(f"The report is at {report_page.resolve()}", file=sys.stderr)


onerror:
    # Snakemake's account of a failed job is long, so repeat our own messages after it.
    recent = [path for path in Path("logs").rglob("*.log") if path.stat().st_mtime >= STARTED]
    texts = [path.read_text(encoding="utf-8") for path in recent]
    if messages := {text[text.index(ERROR_MARK) :] for text in texts if ERROR_MARK in text}:
        print("\n" + "".join(sorted(messages)), end="", file=sys.stderr)
        sys.exit(2)
