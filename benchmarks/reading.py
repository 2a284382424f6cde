"""How the time and memory of reading grow with a file's size: `python benchmarks/reading.py`.

The file is made up, with the shape of the Board's nominal yield curve. Each size is read in a
new process, so that one's peak memory does not hide the other's.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from macrofin.data.readers import read

ROWS, COLUMNS, FACTOR, REPEATS = 16_700, 99, 10, 3
ALLOWED = 12  # the largest ratio of time and of memory, when the file grows by FACTOR


def write_curve(path: Path, rows: int) -> None:
    rng = np.random.default_rng(0)
    days = np.busday_offset("1961-06-14", np.arange(rows))
    yields = [",".join(f"{y:.7f}" for y in rng.uniform(1, 9, COLUMNS)) for _ in range(1000)]
    with path.open("w") as file:
        file.write("Date," + ",".join(f"SVENY{n + 1:02}" for n in range(COLUMNS)) + "\n")
        file.writelines(f"{day},{yields[i % 1000]}\n" for i, day in enumerate(days))


def peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def measure(path: Path) -> tuple[float, float]:
    """Return the processor seconds and the megabytes that reading adds to a fresh process."""
    before, start = peak_megabytes(), time.process_time()
    read("gsw", path)
    return time.process_time() - start, peak_megabytes() - before


def main() -> None:
    costs = []
    processes = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as folder, processes.Pool(1, maxtasksperchild=1) as pool:
        path = Path(folder) / "feds200628.csv"
        for rows in (ROWS, FACTOR * ROWS):
            write_curve(path, rows)
            seconds, memory = np.min([pool.apply(measure, (path,)) for _ in range(REPEATS)], axis=0)
            print(f"{path.stat().st_size / 1e6:5.0f} MB file: {seconds:5.1f} s, {memory:5.0f} MB")
            costs.append(np.array([seconds, memory]))
    ratios = costs[1] / costs[0]
    print(f"{FACTOR} times the size: {ratios[0]:.1f} times the time, {ratios[1]:.1f} the memory")
    if ratios.max() > ALLOWED:
        sys.exit(f"Reading should take at most {ALLOWED} times as much.")


if __name__ == "__main__":
    main()
