"""Check a build against the committed archive, or rewrite the archive. See docs/check.md."""

from macrofin.errors import DataError, SettingsError
from macrofin.pipeline.archive import reference_file, require_effort
from macrofin.pipeline.check.items import SEEDS, items_to_check, unarchived
from macrofin.pipeline.repeats import Repeat
from macrofin.pipeline.scenario import COMPARISON

# The archived comparison covers every paper, so it is checked only if all of them are built.
CHECKED = [name for name in SCENARIOS if name != COMPARISON or set(PUBLISHED_PAPERS) <= set(SCENARIOS)]


@with_plain_errors
@functools.cache
def checked_items():
    require_effort(CONFIG.effort)
    return items_to_check(PLAN, CHECKED)


def files_of(items):
    return [file for item in items for file in (item.file, *(x.file for x in item.dependencies))]


def archived_exhibits():
    """The exhibits of the scenarios that have reference values."""
    return [x for x in checked_items() if not x.is_estimate and reference_file(x.scenario).exists()]


def require_data():
    if missing := PLAN.missing():
        raise DataError(f"The archive is refreshed only from data. {missing}")


@with_plain_errors
def files_to_archive(_):
    files = files_of(checked_items())
    require_data()
    return files


@with_plain_errors
def repeat_file(item, seed=None):
    """Return the item's file as rebuilt from the archived estimates, or with another `seed`."""
    scenario = Repeat(item.scenario, seed).name
    if item.is_estimate:
        return PLAN.file(scenario, item.name)
    return RECORD.format(scenario=scenario, name=item.name)


def rebuilds(_):
    titles = Path(checkpoints.find_moved_exhibits.get().output.titles).read_text("utf-8")
    return [repeat_file(item) for item in checked_items() if item.title in titles.split("\n")]


@with_plain_errors
def files_by_seed(_):
    items = [item for item in checked_items() if item.is_monte_carlo]
    require_data()
    return {x: [x.file, *(repeat_file(x, seed) for seed in range(1, SEEDS))] for x in items}


@with_plain_errors
def fresh_long_runs(_):
    if CONFIG.effort != "paper":
        raise SettingsError("refresh_long_runs needs the long runs. Add --config effort=paper.")
    files = [
        PLAN.find(name, f"estimates/{key}")
        for name, scenario in SCENARIOS.items()
        for key, estimate in scenario.estimates().items()
        if estimate.long_run
    ]
    require_data()
    return files


checkpoint find_moved_exhibits:
    """List the exhibits that changed data or Monte Carlo draws have moved, to rebuild them."""
    input:
        lambda _: files_of(checked_items()),
    output:
        titles="logs/check/to_replay.txt",
    log:
        "logs/find_moved_exhibits.log",
    params:
        checked=lambda _: checked_items(),
        always=STARTED,
    resources:
        processors=1,
    script:
        "../scripts/check/find_moved_exhibits.py"


rule check:
    """The reproducibility check: fail, naming what has moved, or is misprinted or mislabelled."""
    input:
        titles=rules.find_moved_exhibits.output.titles,
        rebuilds=rebuilds,
        printed=lambda _: [file for item in checked_items() for file in item.printed],
        results=lambda _: [file for item in checked_items() for file in item.results],
    log:
        "logs/check.log",
        message=CHECK_MESSAGE,
        moves="logs/check/moves.txt",
    params:
        checked=lambda _: checked_items(),
        scenarios=CHECKED,
        undrawn=lambda _: sorted(PLAN.undrawn),
        strict=CONFIG.strict,
        always=STARTED,
    resources:
        processors=1,
    script:
        "../scripts/check/check.py"


rule refresh_archive:
    """Archive this build's results. The files are not outputs, which Snakemake would delete."""
    input:
        files_to_archive,
    log:
        "logs/refresh_archive.log",
    params:
        checked=lambda _: checked_items(),
        effort=CONFIG.effort,
        always=STARTED,
    resources:
        processors=1,
    script:
        "../scripts/check/refresh_archive.py"


rule extend_archive:
    """Store the scenarios, exhibits and estimates that the archive lacks, and build nothing else."""
    input:
        lambda _: files_of(unarchived(checked_items())),
    log:
        "logs/extend_archive.log",
    params:
        checked=lambda _: unarchived(checked_items()),
        effort=CONFIG.effort,
        always=STARTED,
    resources:
        processors=1,
    script:
        "../scripts/check/extend_archive.py"


rule accept_labels:
    """Store the exhibits' headers, legends and other labels, and change no archived number."""
    input:
        lambda _: [item.file for item in archived_exhibits()],
    log:
        "logs/accept_labels.log",
    params:
        checked=lambda _: archived_exhibits(),
        always=STARTED,
    resources:
        processors=1,
    script:
        "../scripts/check/accept_labels.py"


rule refresh_margins:
    """Repeat MCMC and particle filters with other seeds, and store the Monte Carlo margins."""
    input:
        lambda _: [file for files in files_by_seed(_).values() for file in files],
    log:
        "logs/refresh_margins.log",
    params:
        repeats=lambda _: list(files_by_seed(_).items()),
        always=STARTED,
    resources:
        processors=1,
    script:
        "../scripts/check/refresh_margins.py"


rule refresh_long_runs:
    """Store the summaries of the MCMC runs that are too long for the standard effort."""
    input:
        estimates=fresh_long_runs,
    log:
        "logs/refresh_long_runs.log",
    params:
        always=STARTED,
    resources:
        processors=1,
    script:
        "../scripts/check/refresh_long_runs.py"
