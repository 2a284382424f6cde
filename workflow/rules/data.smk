"""Publishers, the mirror or the user's files -> panels."""

from macrofin.data.catalogue import SOURCES
from macrofin.pipeline.plan import DATA_RAW, OWN_PANEL, PANEL, source_at


@with_plain_errors
def panel_files(wildcards):
    """The data files behind a panel, by their role in it."""
    return {role: str(at.path) for role, at in PLAN.sources(**wildcards).items()}


def users_files(wildcards):
    """Checksums of the user's files. As a parameter they catch a replacement with an older date."""
    locations = PLAN.sources(**wildcards).values()
    return [fingerprint(at.path) for at in locations if at.origin == "user"]


@with_plain_errors
def mirrored_file(wildcards):
    """A stamp that changes when the mirror has a new version of the file."""
    new = PLAN.replacement(source_at(wildcards.file))
    return mirror_stamp(wildcards.file, new, DATA_RAW / "downloaded" / wildcards.file)


rule download_source:
    """Install one file from the mirror or its publisher. The plan has usually downloaded it."""
    input:
        mirrored_file,
    output:
        # update() keeps a good earlier copy in place while the job runs, and if it fails.
        file=update("data_raw/downloaded/{file}"),
        origin=update("data_raw/downloaded/{file}.origin"),
    log:
        "logs/download_source/{file}.log",
    wildcard_constraints:
        file=one_of(source.path for source in SOURCES.values()),
    params:
        source=lambda wildcards: source_at(wildcards.file).key,
    priority: main_paper_first
    resources:
        processors=1,
        # These say how to get the file, not what it is, so they should not rerun the job.
        offline=str(CONFIG.offline),
        allow_shorter=str(CONFIG.allow_shorter),
        started=str(STARTED),
    script:
        "../scripts/data/download_source.py"


rule refresh_data:
    """Fetch again every file that was downloaded before. The next build uses the new copies."""
    log:
        "logs/refresh_data.log",
    params:
        offline=CONFIG.offline,
        allow_shorter=CONFIG.allow_shorter,
        always=STARTED,
    resources:
        processors=1,
    script:
        "../scripts/data/refresh_data.py"


rule build_panel:
    """One tidy panel, with the origin, checksum and dates of the files behind it."""
    input:
        unpack(panel_files),
        code=code("data/build_panel"),
    output:
        panel=f"{PANEL}.csv",
        provenance=f"{PANEL}.json",
    log:
        "logs/build_panel/{vintage}-{surprises}-{stocks}/{panel}.log",
    params:
        users_files=users_files,
    priority: main_paper_first
    resources:
        processors=1,
    script:
        "../scripts/data/build_panel.py"


def own_files(wildcards):
    """The files of a scenario's `own_data`. Their checksums catch a copy with an older date."""
    own = SCENARIOS[wildcards.scenario].own_files()
    return own.file_settings() | {"checksum": fingerprint(own.path(wildcards.kind))}


rule build_own_panel:
    """The quarterly panel or the panel of events, from the files of a scenario's `own_data`."""
    input:
        code=code("data/build_own_panel"),
    output:
        panel=f"{OWN_PANEL}.csv",
        provenance=f"{OWN_PANEL}.json",
    log:
        "logs/build_own_panel/{scenario}/{kind}.log",
    wildcard_constraints:
        kind="quarterly|events",
    params:
        files=own_files,
    resources:
        processors=1,
    script:
        "../scripts/data/build_own_panel.py"
