"""The workflow's processor time, against a Snakefile with one rule and against release 0.1.0.

Run `python -m benchmarks.build [loop] [pr2020] [all]` in a clone, with MACROFIN_MIRROR set. Each
build has its own folder and an empty cache of kernels, and runs as `snakemake --cores 8`.
"""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CHECKOUT, RELEASE = Path(__file__).parents[1], "fc00225"
PARTS = ("Snakefile", "workflow", "profiles", "config", "archive", "src")


def project(folder, release=False):
    """Copy the checkout as it is, or the release."""
    folder.mkdir()
    if release:
        files = subprocess.check_output(["git", "archive", RELEASE], cwd=CHECKOUT)
        subprocess.run(["tar", "-x"], input=files, cwd=folder, check=True)
    else:
        for part in map(CHECKOUT.joinpath, PARTS):
            (shutil.copytree if part.is_dir() else shutil.copy)(part, folder / part.name)
    subprocess.run([sys.executable, "-m", "compileall", "-q", folder / "src"], check=True)
    return folder


def snakemake(folder, *targets):
    """Return the processor seconds of Snakemake and its jobs, the wall seconds, and the output."""
    environment = os.environ | {
        "PYTHONPATH": str(folder / "src"),
        "NUMBA_CACHE_DIR": str(folder / "cache"),
        "MACROFIN_OFFLINE": "1",
    }
    command = [sys.executable, "-m", "snakemake", *targets, "--cores", "8"]
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
    run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if run.returncode:
        sys.exit(run.stderr[-3000:])
    used = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return used, time.monotonic() - started, run.stdout + run.stderr


def against_the_release(scratch, target):
    """Build `target` on both sides, with the release's scenarios, and return our project.

    Ours is built before and after the release, so that a steady drift in speed cancels.
    """
    release = project(scratch / f"release_{target}", release=True)
    folders = [project(scratch / f"{target}_{when}") for when in ("before", "after")]
    for path in (path for folder in folders for path in folder.glob("config/scenarios/*")):
        if not (release / "config/scenarios" / path.name).exists():
            path.unlink()
    before, _, _ = snakemake(folders[0], target)
    theirs, _, _ = snakemake(release, target)
    after, wall, output = snakemake(folders[1], target)
    ratio = (before + after) / 2 / theirs
    print(f"snakemake {target}, cold: {before:.0f} and {after:.0f} s against {theirs:.0f} s")
    print(f"  a ratio of {ratio:.2f}; {wall / 60:.1f} minutes, {len(output.splitlines())} lines")
    return folders[1]


def edit_loop(scratch, built):
    (small := scratch / "one_rule").mkdir()
    (small / "Snakefile").write_text('rule all:\n    output: "done"\n    shell: "touch done"\n')
    snakemake(small)
    figure, times = "figures/pr2020/figure_5.pdf", []
    for _ in range(5):
        times.append([snakemake(small)[0], snakemake(built)[0]])
    for row in times:
        (built / figure).unlink()
        row.append(snakemake(built, figure)[0])
    one_rule, nothing, redraw = map(min, zip(*times, strict=True))
    print(f"A Snakefile with one rule: {one_rule:.2f} s")
    print(f"Nothing to do: {nothing / one_rule:.2f}. One figure again: {redraw / one_rule:.2f}")


def main(parts):
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if "pr2020" in parts:
            against_the_release(scratch, "pr2020")
        if "all" in parts:
            built = against_the_release(scratch, "all")
        elif "loop" in parts:
            snakemake(built := project(scratch / "all"))
        if "loop" in parts:
            edit_loop(scratch, built)


if __name__ == "__main__":
    main(sys.argv[1:] or ["loop", "pr2020", "all"])
