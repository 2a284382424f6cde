"""The committed archive: check a build against it, or write it anew."""

from macrofin.errors import DataError, SettingsError
from macrofin.pipeline.archive import require_effort

# The archived comparison has every paper in it, and says nothing of one that lacks some.
PARTIAL = [COMPARISON] if COMPARISON in SCENARIOS and set(PAPERS) - set(SCENARIOS) else []


@plainly
def fresh_estimates(_):
    """Each estimate that is computed from data and can be archived, with its archived copy."""
    PLAN.prepare(SCENARIOS)
    return {
        PLAN.file(name, f"estimates/{key}"): PLAN.archived(name, key)
        for name, scenario in SCENARIOS.items()
        for key, estimate in scenario.estimates().items()
        if estimate.archive and not estimate.long_run and PLAN.has_data(name, *estimate.panels)
    }


@plainly
def fresh_long_runs(_):
    if CONFIG.effort != "paper":
        raise SettingsError("Only long runs are archived as such. Add --config effort=paper.")
    files = [
        PLAN.find(name, f"estimates/{key}")
        for name, scenario in SCENARIOS.items()
        for key, estimate in scenario.estimates().items()
        if estimate.long_run
    ]
    if missing := PLAN.missing():
        raise DataError(f"The archive is refreshed only from data. {missing}")
    return files


@plainly
def records_to_check(_):
    require_effort(CONFIG.effort)
    return records([name for name in SCENARIOS if name not in PARTIAL])


@plainly
def records_to_archive(_):
    found = records_to_check(_)
    if missing := PLAN.missing():
        raise DataError(f"The archive is refreshed only from data. {missing}")
    return found


rule check:
    """The reproducibility check: fail, naming the numbers, if any differs from the archive."""
    input:
        records=records_to_check,
        estimates=lambda _: list(fresh_estimates(_)),
    log:
        "logs/check.log",
    params:
        archived=fresh_estimates,
        partial=PARTIAL,
        always=STARTED,
    script:
        "../scripts/check.py"


rule refresh_archive:
    """Store this build's estimates and numbers. They are not outputs, so nothing deletes them."""
    input:
        records=records_to_archive,
        estimates=lambda _: list(fresh_estimates(_)),
    log:
        "logs/refresh_archive.log",
    params:
        effort=CONFIG.effort,
        always=STARTED,
    script:
        "../scripts/refresh_archive.py"


rule refresh_long_runs:
    """Store the summaries of the chains that are too long for the standard effort."""
    input:
        estimates=fresh_long_runs,
    log:
        "logs/refresh_long_runs.log",
    params:
        always=STARTED,
    script:
        "../scripts/refresh_long_runs.py"
