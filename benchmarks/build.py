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
    """Copy the release, or the checkout as it is but with the release's scenarios alone."""
    folder.mkdir()
    if release:
        files = subprocess.check_output(["git", "archive", RELEASE], cwd=CHECKOUT)
        subprocess.run(["tar", "-x"], input=files, cwd=folder, check=True)
    else:
        for part in map(CHECKOUT.joinpath, PARTS):
            (shutil.copytree if part.is_dir() else shutil.copy)(part, folder / part.name)
        listing = ["git", "ls-tree", "--name-only", f"{RELEASE}:config/scenarios"]
        released = subprocess.check_output(listing, cwd=CHECKOUT, text=True).split()
        for path in folder.glob("config/scenarios/*"):
            if path.name not in released:
                path.unlink()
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
    """Build `target` on both sides, and return our project.

    Ours is built before and after the release, so that a steady drift in speed cancels.
    """
    release = project(scratch / f"release_{target}", release=True)
    folders = [project(scratch / f"{target}_{when}") for when in ("before", "after")]
    before, _, _ = snakemake(folders[0], target)
    theirs, _, _ = snakemake(release, target)
    after, wall, output = snakemake(folders[1], target)
    ratio = (before + after) / 2 / theirs
    print(f"snakemake {target}, cold: {before:.0f} and {after:.0f} s against {theirs:.0f} s")
    print(f"  a ratio of {ratio:.2f}; {wall / 60:.1f} minutes, {len(output.splitlines())} lines")
    return folders[1]


def edit_loop(scratch, built):
    (small := scratch / "one_rule").mkdir(exist_ok=True)
    (small / "Snakefile").write_text('rule all:\n    output: "done"\n    shell: "touch done"\n')
    snakemake(small)
    figure, times = "figures/pr2020/figure_5.pdf", []
    for _ in range(9):
        times.append([snakemake(small)[0], snakemake(built)[0]])
    for row in times:
        (built / figure).unlink()
        row.append(snakemake(built, figure)[0])
    one_rule, nothing, redraw = map(min, zip(*times, strict=True))
    scenarios = len(list(built.glob("config/scenarios/*.yaml")))
    print(f"With {scenarios} scenarios, over a Snakefile with one rule ({one_rule:.2f} s):")
    print(f"  nothing to do {nothing / one_rule:.2f}, one figure again {redraw / one_rule:.2f}")


def add_later_scenarios(built):
    shutil.copytree(CHECKOUT / "config", built / "config", dirs_exist_ok=True)
    used, wall, _ = snakemake(built)
    print(f"The scenarios that the release lacks add {used:.0f} s; {wall / 60:.1f} minutes")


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
            add_later_scenarios(built)
            edit_loop(scratch, built)


if __name__ == "__main__":
    main(sys.argv[1:] or ["loop", "pr2020", "all"])
