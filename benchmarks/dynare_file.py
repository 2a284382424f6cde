"""Reading and solving a Dynare file, against Dynare under Octave; and memory with 100 states.

Run `python -m benchmarks.dynare_file`, with Debian's `dynare` and `octave`. Each side is a new
process, so start-up counts. The model is sectors.mod.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import benchmarks.timing  # noqa: F401

MODEL = Path(__file__).with_name("sectors.mod")
CALIBRATION = """
model: dynare
file: model.mod
consumption_growth: log(trend_growth * c / c(-1))
inflation: log(pi)
nominal_rate: log(i)
"""
SOLVE = "import macrofin; macrofin.load_calibration('model.yaml').economy()"
PRICE = """
import macrofin
solution = macrofin.solve(macrofin.load_calibration("model.yaml").economy())
assert "equity_premium" in macrofin.moments(solution, runs=2).index
"""
MAX_GIGABYTES = 2


def run(command, folder):
    """Return the processor seconds and the peak gigabytes of a command, with its children."""
    with (log := Path(folder, "log")).open("w") as output:
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(log.read_text())
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 2**20


def write_model(folder, sectors):
    Path(folder, "model.mod").write_text(f"@#define sectors = {sectors}\n{MODEL.read_text()}")
    Path(folder, "model.yaml").write_text(CALIBRATION)


if __name__ == "__main__":
    dynare = ["octave", "--no-gui", "--quiet", "--eval", "warning off; dynare model nolog"]
    with tempfile.TemporaryDirectory() as folder:
        write_model(folder, sectors=5)
        commands = [sys.executable, "-c", SOLVE], dynare
        times = [[run(command, folder)[0] for command in commands] for _ in range(15)]
        ours, theirs = map(statistics.median, zip(*times, strict=True))
        write_model(folder, sectors=24)
        seconds, gigabytes = run([sys.executable, "-c", PRICE], folder)
    print(f"25 states: {ours:.2f} s, and Dynare {theirs:.2f} s. Ratio: {ours / theirs:.2f}.")
    print(f"101 states, priced and simulated: {gigabytes:.2f} GB, in {seconds:.0f} s.")
    sys.exit(ours > theirs or gigabytes > MAX_GIGABYTES)
