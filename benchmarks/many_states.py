"""A converged solve with 20 states, against the same solve in release fc00225.

Run `python -m benchmarks.many_states` in a git clone. Each version runs in a process of its own,
with its own copy of the economy. Compilation time is excluded.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
RELEASE = "fc00225"
TARGET = 0.4
SOLVE = """
from benchmarks.timing import seconds

import json

from benchmarks.economies import economy_with_states
from macrofin import solve

economy = economy_with_states(20)
time, solution = seconds(lambda: solve(economy, "converged"), repeats=4)
print(json.dumps([time, solution.error.total, solution.price()["price_consumption"]]))
"""


def measure(name, project):
    """Print one version's line, and return its processor time."""
    environment = os.environ | {"PYTHONPATH": str(project / "src")}
    output = subprocess.check_output([sys.executable, "-c", SOLVE], cwd=project, env=environment)
    time, error, price = json.loads(output)
    print(f"{name:<10}{time:8.2f}{error:17.1e}{price:19.3f}", flush=True)
    return time


if __name__ == "__main__":
    print("Version    Seconds  Estimated error  Price-consumption")
    with tempfile.TemporaryDirectory() as folder:
        files = subprocess.check_output(["git", "archive", RELEASE, "src", "benchmarks"], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=files, cwd=folder, check=True)
        release = measure(RELEASE, Path(folder))
    ratio = measure("This one", ROOT) / release
    print(f"Ratio: {ratio:.2f}, against a target of {TARGET}.")
    sys.exit(ratio > TARGET)
