"""The user's own rules: every custom/*.smk. See docs/own-project.md."""

from macrofin.pipeline.own_scripts import CUSTOM

SHIPPED_RULES = {rule.name for rule in workflow.rules}
# All rule files share one namespace, in which the user's could replace a function or a constant.
SHIPPED_NAMES = {name: x for name, x in globals().items() if callable(x) or name.isupper()}

for own_file in sorted((PROJECT / CUSTOM).glob("[!.]*.smk")):
    try:

        include: f"../../{CUSTOM}/{own_file.name}"

    except SyntaxError as error:  # for which Snakemake may print a traceback of its own
        stop(f"{CUSTOM / own_file.name}, near line {error.lineno}: {error.msg}")
    if taken := [name for name, value in SHIPPED_NAMES.items() if globals()[name] is not value]:
        SHIPPED_NAMES["stop"](
            f"{CUSTOM / own_file.name} defines {taken[0]}, which macrofin's rules use. Rename it."
        )


OWN_RULES = [rule for rule in workflow.rules if rule.name not in SHIPPED_RULES]


def files_named_by_user():
    """The files of data_raw/ that the user's exhibits and rules name as inputs."""
    paths = []
    for name, scenario in SCENARIOS.items():
        paths += [path for own in scenario.exhibits.values() for path in own.paths(name).values()]
        inputs = (x for rule in OWN_RULES for x in rule.input if not callable(x))
        paths += [str(path).replace("{scenario}", name) for path in inputs]
    return [file for file in raw_files(paths) if file.is_file()]


PLAN.named_files += files_named_by_user()
