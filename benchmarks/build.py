"""The workflow's processor time, against that of release 0.2.0.

Run `python -m benchmarks.build [TARGET]...` in a clone, with MACROFIN_MIRROR set. The targets are
pr2020_only and all, unless you name others. Each build has its own folder and an empty cache of
kernels, and runs as `snakemake --cores 8`. The release gets an environment with its own pins.
"""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CHECKOUT, RELEASE = Path(__file__).parents[1], "40d48e3"
PARTS = ("Snakefile", "workflow", "profiles", "config", "archive", "src")
FIGURE = "figures/pr2020/figure_5.pdf"


def install_release(folder):
    folder.mkdir()
    files = subprocess.check_output(["git", "archive", RELEASE], cwd=CHECKOUT)
    subprocess.run(["tar", "-x"], input=files, cwd=folder, check=True)
    subprocess.run(["make", "setup"], cwd=folder, check=True, capture_output=True)
    return folder


def snakemake(python, folder, target):
    """Return the processor seconds of Snakemake and its jobs, and the seconds on the clock."""
    environment = os.environ | {
        "PYTHONPATH": str(folder / "src"),
        "NUMBA_CACHE_DIR": str(folder / "cache"),
        "MACROFIN_OFFLINE": "1",
    }
    command = [python, "-m", "snakemake", target, "--cores", "8"]
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
    run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if run.returncode:
        sys.exit(run.stderr[-3000:])
    used = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return used, time.monotonic() - started


def measure(python, source, target):
    """Build `target` in a copy of `source`. Return the processor seconds of three tasks."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for part in map(source.joinpath, PARTS):
            (shutil.copytree if part.is_dir() else shutil.copy)(part, folder / part.name)
        subprocess.run([python, "-m", "compileall", "-q", folder / "src"], check=True)
        cold, clock = snakemake(python, folder, target)
        print(f"  {source.name}: {cold:.0f} s, and {clock / 60:.1f} minutes on the clock")
        idle = min(snakemake(python, folder, target)[0] for _ in range(3))
        (folder / FIGURE).unlink()
        redraw, _ = snakemake(python, folder, FIGURE)
    return {"from a cold cache": cold, "nothing to do": idle, "one figure again": redraw}


def main(targets):
    with tempfile.TemporaryDirectory() as scratch:
        release = install_release(Path(scratch, "release"))
        for target in targets:
            print(f"snakemake {target}")
            theirs = measure(release / ".venv/bin/python", release, target)
            ours = measure(sys.executable, CHECKOUT, target)
            for task, seconds in ours.items():
                ratio = seconds / theirs[task]
                print(f"  {task}: {seconds:.1f} s against {theirs[task]:.1f} s, or {ratio:.2f}")


if __name__ == "__main__":
    main(sys.argv[1:] or ["pr2020_only", "all"])
