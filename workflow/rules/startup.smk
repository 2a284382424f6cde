"""What happens between reading the rules and planning the jobs."""

import os

from macrofin.errors import SettingsError
from macrofin.pipeline.recovery import recover
from macrofin.pipeline.targets import exhibit_files, unknown_target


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
    for target in targets:
        file = os.path.relpath(target)
        made = workflow.is_rule(target) or any(rule.is_producer(file) for rule in workflow.rules)
        if not made and not os.path.exists(file):
            raise SettingsError(unknown_target(target, known_targets()))


def start():
    runs_jobs = workflow.execution_settings is not None and not (workflow.dryrun or workflow.touch)
    PLAN.dry_run = not runs_jobs
    if not workflow.is_main_process:
        return
    check_targets(workflow.dag_settings.targets)
    if runs_jobs and recover():
        print("The last build was cut short. Its unfinished jobs will run again.", file=sys.stderr)


# Snakemake learns its targets and its mode only after it has read the rules, and has no hook for
# that moment. This is the method that every command calls next.
def prepare_dag(*arguments, snakemakes_own=workflow._prepare_dag, **keywords):
    start()
    return snakemakes_own(*arguments, **keywords)


workflow._prepare_dag = prepare_dag
