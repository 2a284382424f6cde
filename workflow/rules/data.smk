"""Publishers, the mirror or the user's files -> panels."""

from macrofin.data.catalogue import SOURCES
from macrofin.data.locate import in_mirror
from macrofin.pipeline.plan import DATA_RAW, PANEL, source_at


@with_plain_errors
def panel_files(wildcards):
    return {role: str(at.path) for role, at in PLAN.sources(**wildcards).items()}


def users_files(wildcards):
    """Their checksums, as a parameter, catch a file replaced by an older-dated one."""
    locations = PLAN.sources(**wildcards).values()
    return [fingerprint(at.path) for at in locations if at.origin == "user"]


def mirrored_file(wildcards):
    original = in_mirror(source_at(wildcards.file), CONFIG.mirror) if CONFIG.mirror else ""
    return mirror_stamp(wildcards.file, original, DATA_RAW / "downloaded" / wildcards.file)


rule download_source:
    """Copy one file from the mirror, or fetch it from its publisher."""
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
    resources:
        # These say how to get the file, not what it is, so they should not rerun the job.
        mirror=CONFIG.mirror or "",
        offline=str(CONFIG.offline),
    script:
        "../scripts/data/download_source.py"


rule refresh_data:
    """Fetch again every file that was downloaded before. The next build uses the new copies."""
    log:
        "logs/refresh_data.log",
    params:
        mirror=CONFIG.mirror,
        offline=CONFIG.offline,
        always=STARTED,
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
    script:
        "../scripts/data/build_panel.py"
