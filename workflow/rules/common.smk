"""Check the settings once, and define what the rules share."""

import functools
import re
import sys
import time
from pathlib import Path

from macrofin.comparison.scenario import with_comparison
from macrofin.data.files import fingerprint
from macrofin.errors import MacrofinError
from macrofin.papers.registry import PAPERS, PUBLISHED_PAPERS
from macrofin.pipeline.dependencies import imported_files, module_file
from macrofin.pipeline.graph import PUBLISHED, Exhibit, Graph
from macrofin.pipeline.interpreter import quoted_interpreter
from macrofin.pipeline.job import ERROR_MARK
from macrofin.pipeline.plan import Plan
from macrofin.pipeline.repeats import REPEAT_PREFIX
from macrofin.pipeline.scenario import load_scenarios
from macrofin.pipeline.settings import load_config
from macrofin.pipeline.stamps import code_stamp, mirror_stamp
from macrofin.validation import plain_warnings


def with_plain_errors(function):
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
# Not read by `configfile:`, so that a fault in it gets the same plain message as any other.
CONFIG = with_plain_errors(load_config)(Path("config/config.yaml"), config)
config.update(CONFIG.model_dump())
PLAN = Plan(CONFIG, with_comparison(with_plain_errors(load_scenarios)(Path("config/scenarios"), PAPERS)))
SCENARIOS = PLAN.scenarios
CHECK_MESSAGE = Path("logs/check/message.txt")
ESTIMATE = "data_processed/{scenario}/estimates/{estimate}.json"
SCRIPTS = Path(workflow.basedir) / "workflow" / "scripts"

# Snakemake gives this path to the shell as it is, which fails if it has a space.
if Path(sys.executable).exists():
    sys.executable = quoted_interpreter(sys.executable)


def one_of(names):
    """A wildcard constraint that matches exactly these names."""
    return "|".join(map(re.escape, names)) or "(?!)"


def scenarios_of(*papers):
    return [name for name, scenario in SCENARIOS.items() if scenario.paper in papers]


def any_scenario_of(*papers):
    """A wildcard constraint: these papers' scenarios, and the check's repeats of them."""
    return f"{REPEAT_PREFIX}?(?:{one_of(scenarios_of(*papers))})"


@functools.cache
def code(script, *modules):
    """An input that changes when a script does, or any module that it or `modules` import."""
    files = imported_files(SCRIPTS / f"{script}.py", *filter(None, map(module_file, modules)))
    return code_stamp(".".join([script, *modules]), *files)


def by_effort(test, standard, paper=None):
    return {"test": test, "standard": standard, "paper": paper or standard}[CONFIG.effort]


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
