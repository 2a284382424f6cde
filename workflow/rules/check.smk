"""The committed archive: check a build against it, or write it anew. See docs/check.md."""

from macrofin.errors import DataError, SettingsError
from macrofin.pipeline.archive import require_effort
from macrofin.pipeline.check.subjects import SEEDS, subjects, unarchived
from macrofin.pipeline.repeats import Repeat
from macrofin.pipeline.scenario import COMPARISON

# The archived comparison has every paper in it, and says nothing of one that lacks some.
CHECKED = [name for name in SCENARIOS if name != COMPARISON or set(PUBLISHED_PAPERS) <= set(SCENARIOS)]


@with_plain_errors
@functools.cache
def checked_subjects():
    require_effort(CONFIG.effort)
    return subjects(PLAN, CHECKED)


def files_of(found):
    return [file for s in found for file in (s.file, *(basis.file for basis in s.bases))]


def require_data():
    if missing := PLAN.missing():
        raise DataError(f"The archive is refreshed only from data. {missing}")


@with_plain_errors
def files_to_archive(_):
    files = files_of(checked_subjects())
    require_data()
    return files


@with_plain_errors
def repeated(subject, seed=None):
    """The file of a subject that is made from the archived estimates, or under another seed."""
    scenario = Repeat(subject.scenario, seed).name
    if subject.is_estimate:
        return PLAN.file(scenario, subject.name)
    return RECORD.format(scenario=scenario, name=subject.name)


def replays(_):
    titles = Path(checkpoints.find_moved_exhibits.get().output.titles).read_text("utf-8")
    return [repeated(s) for s in checked_subjects() if s.title in titles.split("\n")]


@with_plain_errors
def under_all_seeds(_):
    found = [subject for subject in checked_subjects() if subject.has_chains]
    require_data()
    return {s: [s.file, *(repeated(s, seed) for seed in range(1, SEEDS))] for s in found}


@with_plain_errors
def fresh_long_runs(_):
    if CONFIG.effort != "paper":
        raise SettingsError("Only long runs are archived as such. Add --config effort=paper.")
    files = [
        PLAN.find(name, f"estimates/{key}")
        for name, scenario in SCENARIOS.items()
        for key, estimate in scenario.estimates().items()
        if estimate.long_run
    ]
    require_data()
    return files


checkpoint find_moved_exhibits:
    """The exhibits that other data or other chains have moved. Only they need a replay."""
    input:
        lambda _: files_of(checked_subjects()),
    output:
        titles="logs/check/to_replay.txt",
    log:
        "logs/find_moved_exhibits.log",
    params:
        subjects=lambda _: checked_subjects(),
        always=STARTED,
    script:
        "../scripts/check/find_moved_exhibits.py"


rule check:
    """The reproducibility check: fail, naming the numbers, if any is beyond its margin."""
    input:
        titles=rules.find_moved_exhibits.output.titles,
        replays=replays,
    log:
        "logs/check.log",
        message=CHECK_MESSAGE,
        moves="logs/check/moves.txt",
    params:
        subjects=lambda _: checked_subjects(),
        scenarios=CHECKED,
        undrawn=lambda _: sorted(PLAN.undrawn),
        strict=CONFIG.strict,
        always=STARTED,
    script:
        "../scripts/check/check.py"


rule refresh_archive:
    """Store this build's estimates and numbers. They are not outputs, so nothing deletes them."""
    input:
        files_to_archive,
    log:
        "logs/refresh_archive.log",
    params:
        subjects=lambda _: checked_subjects(),
        effort=CONFIG.effort,
        always=STARTED,
    script:
        "../scripts/check/refresh_archive.py"


rule extend_archive:
    """Store the exhibits and estimates that the archive lacks, and build nothing else."""
    input:
        lambda _: files_of(unarchived(checked_subjects())),
    log:
        "logs/extend_archive.log",
    params:
        subjects=lambda _: unarchived(checked_subjects()),
        always=STARTED,
    script:
        "../scripts/check/extend_archive.py"


rule refresh_margins:
    """Run the chains and particle filters under other seeds, and store how far each number moves."""
    input:
        lambda _: [file for files in under_all_seeds(_).values() for file in files],
    log:
        "logs/refresh_margins.log",
    params:
        repeats=lambda _: list(under_all_seeds(_).items()),
        always=STARTED,
    script:
        "../scripts/check/refresh_margins.py"


rule refresh_long_runs:
    """Store the summaries of the chains that are too long for the standard effort."""
    input:
        estimates=fresh_long_runs,
    log:
        "logs/refresh_long_runs.log",
    params:
        always=STARTED,
    script:
        "../scripts/check/refresh_long_runs.py"
