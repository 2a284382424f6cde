"""The committed archive: check a build against it, or write it anew."""


@plainly
def fresh_estimates(_):
    """For each estimate that can be archived, its fresh file and its archived one, if they exist."""
    PLAN.prepare(SCENARIOS)
    return {
        f"data_processed/{name}/estimates/{key}.json": PLAN.archived(name, key)
        for name, scenario in SCENARIOS.items()
        for key, estimate in scenario.estimates().items()
        if estimate.archive and PLAN.has_data(name, *estimate.panels)
    }


@plainly
def at_standard_effort(_):
    PLAN.require_standard_effort()
    return records(SCENARIOS)


rule check:
    """The reproducibility check: fail, naming the numbers, if any differs from the archive."""
    input:
        records=at_standard_effort,
        estimates=lambda _: list(fresh_estimates(_)),
    log:
        "logs/check.log",
    params:
        archived=fresh_estimates,
        always=STARTED,
    script:
        "../scripts/check.py"


rule refresh_archive:
    """Store this build's estimates and numbers. They are not outputs, so nothing deletes them."""
    input:
        records=at_standard_effort,
        estimates=lambda _: list(fresh_estimates(_)),
    log:
        "logs/refresh_archive.log",
    params:
        missing=lambda _: PLAN.missing(),
        always=STARTED,
    script:
        "../scripts/refresh_archive.py"
