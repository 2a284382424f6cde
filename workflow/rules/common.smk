"""Load the settings, and define the functions that all the rule files use.

src/macrofin/pipeline/__init__.py explains the terms: scenario, panel, estimate, result and plan.
"""

import functools
import os
import re
import sys
import time
from pathlib import Path

from macrofin.pipeline.interrupts import exit_on_interrupt

exit_on_interrupt()  # before the slow imports

from macrofin.comparison.scenario import with_comparison
from macrofin.data.failures import without_secrets
from macrofin.data.files import fingerprint
from macrofin.errors import MacrofinError, user_message
from macrofin.imports import module_file
from macrofin.papers.registry import PAPERS, PUBLISHED_PAPERS
from macrofin.pipeline.graph import PUBLISHED, Exhibit, Graph
from macrofin.pipeline.job import ERROR_PREFIX
from macrofin.pipeline.plan import Plan
from macrofin.pipeline.repeats import REPEAT_PREFIX
from macrofin.pipeline.scenario import load_scenarios
from macrofin.pipeline.settings import load_config
from macrofin.pipeline.stamps import code_stamp, file_stamp, mirror_stamp
from macrofin.validation import plain_warnings


def stop(message):
    """End the run as for any user's mistake: with one message and status 2."""
    print(f"{ERROR_PREFIX}{message}", file=sys.stderr)
    sys.exit(2)


def with_plain_errors(function):
    """Decorate a function, so that a user's mistake calls `stop` and gives no traceback."""

    @functools.wraps(function)
    def guarded(*arguments):
        try:
            with plain_warnings():
                return function(*arguments)
        except (MacrofinError, OSError) as error:
            if message := user_message(error):
                stop(message)
            raise

    return guarded


def builds():
    """Whether this process runs jobs: not a dry run, --touch, a report or a job on a cluster.

    Snakemake knows this only once it has read the rules, so call it from input functions or later.
    """
    executes = workflow.execution_settings is not None
    return executes and workflow.is_main_process and not (workflow.dryrun or workflow.touch)


PROJECT = Path(workflow.basedir)
SCRIPTS = PROJECT / "workflow" / "scripts"
if Path(str(workflow.current_basedir)).resolve() != (PROJECT / "workflow" / "rules").resolve():
    stop(
        "macrofin's workflow cannot be a module of a Snakefile in another folder. Include your "
        "rules in its own Snakefile instead."
    )
if not Path("config").is_dir() and (PROJECT / "config").is_dir():
    stop(
        f"The working directory, {Path.cwd()}, is not a macrofin project. Run snakemake in "
        f"{PROJECT}, or give that folder to --directory."
    )

STARTED = time.time()
# Not read by `configfile:`, so that a mistake in it gets the same plain message as any other.
CONFIG = with_plain_errors(load_config)(Path("config/config.yaml"), config)
# Snakemake prints and stores a rule's settings, and the mirror's URL may hold a password. So the
# jobs get it through the environment.
os.environ["MACROFIN_MIRROR"] = CONFIG.mirror or ""
config.update(CONFIG.model_dump(), mirror=CONFIG.mirror and without_secrets(CONFIG.mirror))
PLAN = Plan(
    CONFIG,
    with_comparison(with_plain_errors(load_scenarios)(Path("config/scenarios"), PAPERS)),
    may_download=builds,
)
SCENARIOS = PLAN.scenarios
MAIN_PAPER = next(iter(PAPERS))
CHECK_MESSAGE = Path("logs/check/message.txt")
ESTIMATE = "data_processed/{scenario}/estimates/{estimate}.json"


def one_of(names):
    """A wildcard constraint that matches exactly these names."""
    return "|".join(map(re.escape, names)) or "(?!)"


def scenarios_of(*papers):
    """The names of these papers' scenarios."""
    return [name for name, scenario in SCENARIOS.items() if scenario.paper in papers]


def any_scenario_of(*papers):
    """A wildcard constraint: these papers' scenarios, and the check's repeats of them."""
    return f"{REPEAT_PREFIX}?(?:{one_of(scenarios_of(*papers))})"


@functools.cache
def code(script, *modules):
    """An input that changes when a script does, or any module that it or `modules` import."""
    files = [SCRIPTS / f"{script}.py", *filter(None, map(module_file, modules))]
    return code_stamp(".".join([script, *modules]), *files)


def by_effort(test, standard, paper=None):
    """The value for the setting `effort`. With no value for `paper`, the standard one is used."""
    return {"test": test, "standard": standard, "paper": paper or standard}[CONFIG.effort]


def main_paper_first(wildcards):
    """A priority function: the main paper's jobs run first, then the other scenarios'."""
    return int(wildcards.get("scenario", MAIN_PAPER) == MAIN_PAPER)


def setting(name):
    """A parameter function: one setting of the job's scenario."""
    return lambda wildcards: getattr(SCENARIOS[wildcards.scenario], name)


def panel(name):
    """An input function: a panel, built from the sources that the job's scenario chooses."""
    return with_plain_errors(lambda wildcards: PLAN.file(wildcards.scenario, f"panels/{name}"))


def estimate(name):
    """An input function: an estimate from the data, or else from the archive."""
    return with_plain_errors(
        lambda wildcards: PLAN.file(wildcards.scenario, f"estimates/{name.format(**wildcards)}")
    )


def estimate_settings(name):
    """A parameter function: an estimate's sample and all else that an archived copy must match."""
    return lambda wildcards: PLAN.estimate_settings(wildcards.scenario, name.format(**wildcards))


wildcard_constraints:
    scenario=any_scenario_of(*(scenario.paper for scenario in SCENARIOS.values())),
    case=r"\w+",


# The limit in profiles/default counts this machine's processors, so not the jobs on a cluster.
resource_scopes:
    processors="local",
