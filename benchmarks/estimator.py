"""The cost of one evaluation in an estimation, and of a whole fit beside Dynare's.

Run `python -m benchmarks.estimator`. The first part needs no data: its targets are given. The
second needs Dynare and Octave with its package optim, and is skipped without Octave.
"""

from benchmarks.timing import seconds  # isort: skip

import resource
import shutil
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import yaml
from scipy.io import savemat

from macrofin import load_calibration, moments, simulate, solve
from macrofin.papers.own_model.estimation.estimator import Estimator
from macrofin.papers.own_model.scenario import OwnModelScenario

MODELS = Path("config/models")
QUARTERS = 73
EVALUATIONS = 20
# The parameters of the fit to macro moments: bounds, and a start away from the truth.
FITTED = {
    "rho_i": (0.5, 0.97, 0.8),
    "stderr.demand": (0.001, 0.01, 0.005),
    "stderr.phillips_curve": (0.0003, 0.004, 0.002),
}
# Dynare matches products, so it gets the variances and first autocovariances of the same series.
DYNARE_COMMANDS = """
varobs x dc r;
estimated_params;
rho_i, 0.8, 0.5, 0.97;
stderr demand, 0.005, 0.001, 0.01;
stderr phillips_curve, 0.002, 0.0003, 0.004;
end;
matched_moments;
x*x; x*x(-1); dc*dc; dc*dc(-1); r*r; r*r(-1);
end;
method_of_moments(mom_method=SMM, datafile='data.mat', order=1, simulation_multiple=100,
    burnin=100, weighting_matrix=['DIAGONAL'], mode_compute=13, nograph);
"""
OUR_FIT = """
import macrofin, pandas
parameters = {{x: {{"bounds": v[:2], "start": v[2]}} for x, v in {fitted}.items()}}
moments = [f"{{x}}_{{y}}" for x in ("output_gap", "growth", "rate") for y in ("volatility", "ar1")]
data = pandas.read_csv("data.csv").set_axis(["output_gap", "growth", "rate"], axis=1) * 100
print(macrofin.estimate("model.yaml", parameters, moments, starts=1, data=data).parameters)
"""


def evaluation(calibration):
    """Return the seconds of one evaluation of pr2020_joint's moments, and of solve and moments."""
    joint = yaml.safe_load(Path("config/scenarios/pr2020_joint.yaml").read_text(encoding="utf-8"))
    targets = {name: {"value": 0, "se": 1} for name in joint["estimate"]["moments"]}
    scenario = OwnModelScenario(
        paper="own_model",
        calibration=calibration,
        sample=joint["sample"],
        news={x: {"bp": 3, "moves": "shock"} for x in ("short_term_policy", "long_term_policy")},
        regressors=["funds", "breakeven"],
        estimate={"parameters": {"rho_i": [0.5, 0.97]}, "moments": targets},
    )
    estimator = Estimator(calibration=scenario.baseline, specification=scenario.specification())
    samples = estimator.samples(100)

    def evaluate():
        return [estimator.model_moments([0.9 + 1e-6 * n], samples) for n in range(EVALUATIONS)]

    chained, _ = seconds(lambda: moments(solve(scenario.baseline.economy(), "converged")), 3)
    return seconds(evaluate, repeats=3)[0] / EVALUATIONS, chained


def child_seconds(command, folder):
    """Return the processor time of a command, start-up included, and what it printed."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, output


def whole_fits(folder):
    """Fit the same file to the same simulated data with both programs, each in a new process."""
    source = (MODELS / "sticky_wages.mod").read_text(encoding="utf-8").partition("stoch_simul")[0]
    # Dynare's estimator needs a stationary model, so both get a mean-reverting target.
    source = source.replace("pi_star = pi_star(-1) + ", "pi_star = 0.9 * pi_star(-1) + ")
    (folder / "model.mod").write_text(source + DYNARE_COMMANDS, encoding="utf-8")
    content = yaml.safe_load((MODELS / "sticky_wages.yaml").read_text(encoding="utf-8"))
    series = {"output_gap": "100 * x", "growth": "100 * dc", "rate": "100 * r"}
    (folder / "model.yaml").write_text(
        yaml.safe_dump(content | {"file": "model.mod", "series": series})
    )
    with warnings.catch_warnings(action="ignore"):  # that method_of_moments is not run
        data = simulate(solve(load_calibration(folder / "model.yaml").economy()), QUARTERS)
    data = (data[list(series)] / 100).set_axis(["x", "dc", "r"], axis=1)
    data.to_csv(folder / "data.csv", index=False)
    savemat(folder / "data.mat", data.to_dict("list"), oned_as="column")
    ours = [sys.executable, "-c", OUR_FIT.format(fitted=FITTED)]
    child_seconds(ours, folder)  # fills numba's cache
    dynare = ["octave", "--no-gui", "--eval", "dynare model.mod"]
    return child_seconds(ours, folder), child_seconds(dynare, folder)


if __name__ == "__main__":
    print("Model                            Evaluation, ms  Solve and moments, ms  Ratio")
    for calibration in ("pr2020", str(MODELS / "sticky_wages.yaml")):
        one, chained = evaluation(calibration)
        print(f"{calibration:<33}{1000 * one:14.1f}{1000 * chained:23.0f}{chained / one:7.1f}")
    if shutil.which("octave"):
        with tempfile.TemporaryDirectory() as folder:
            (ours, estimates), (dynare, output) = whole_fits(Path(folder))
        print(estimates, "Dynare ends with:", *output.splitlines()[-25:], sep="\n")
        print(f"A whole fit: {ours:.1f} s, and {dynare:.1f} s in Dynare: {ours / dynare:.2f}")
