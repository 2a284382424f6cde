"""Solve the model files beside this script with Dynare, and store its numbers as fixtures.

Needs Debian's `dynare` and `octave`. Run `python -m tests.dsge.dynare.make_fixtures`.
"""

import itertools
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from scipy.io import loadmat

HERE = Path(__file__).parent
CASES = {
    "growth": ("growth", ""),
    "varying_debt": ("participation", "-DCONSTANT=0 -DBONDS=40"),
    "constant_debt": ("participation", "-DCONSTANT=1 -DBONDS=0"),
}
# Dynare's name for each block of derivatives: in states x, shocks u and the scale of risk s.
BLOCKS = {1: ["x", "u"], 2: ["xx", "xu", "uu", "s2"], 3: ["xxx", "xxu", "xuu", "uuu", "xss", "uss"]}
EXPORT = """
dr = oo_.dr; names = M_.endo_names(dr.order_var); steady = dr.ys(dr.order_var);
states = names(M_.nstatic + (1:M_.nspred)); shocks = M_.exo_names;
draws = 2 * sin((1:12)' .^ 2 * (1:M_.exo_nbr));
rest = simult_(M_, options_, dr.ys, dr, [zeros(3000, M_.exo_nbr); draws], options_.order);
simulated = rest(dr.order_var, end-11:end);
average = steady; if options_.order == 2, average = oo_.mean(dr.order_var); end
parameters = M_.param_names; values = M_.params; release = dynare_version();
save('-v7', 'out.mat', 'dr', 'names', 'steady', 'states', 'shocks', 'draws', 'simulated', ...
     'average', 'parameters', 'values', 'release');
"""


def run_dynare(model: str, options: str, afterwards: str) -> dict:
    """Run a model file, then Octave code that must save out.mat, and return what that holds."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(HERE / f"{model}.mod", folder)
        Path(folder, "job.m").write_text(f"dynare {model} {options} nolog\n{afterwards}")
        done = subprocess.run(
            ["octave", "--no-gui", "--quiet", "job.m"], cwd=folder, capture_output=True, text=True
        )
        if not Path(folder, "out.mat").exists():
            raise SystemExit(f"Dynare failed on {model}.mod:\n{done.stdout}{done.stderr}")
        return loadmat(Path(folder, "out.mat"), simplify_cells=True)


def fixture(model: str, options: str) -> dict[str, np.ndarray]:
    """Take each order from a run at that order. Symmetric derivatives are stored once."""
    stored = {}
    for order, blocks in BLOCKS.items():
        out = run_dynare(model, f"-DORDER={order} {options}", EXPORT)
        names, sizes = list(out["names"]), {"x": len(out["states"]), "u": np.size(out["shocks"])}
        kept = [i for i, name in enumerate(names) if not re.search(r"[a-z](?!40)\d+$", name)]
        for block in blocks:
            kinds = block.rstrip("s2")
            tensor = out["dr"][f"gh{block}"].reshape(len(names), *(sizes[kind] for kind in kinds))
            columns = [tensor[kept][:, *index] for index in distinct(kinds, sizes)]
            stored[block] = np.column_stack(columns)
        stored[f"path{order}"] = out["simulated"][kept]
        if order == 2:
            stored["means"] = out["average"][kept]
    texts = ("states", "shocks", "parameters", "release")
    stored |= {key: np.atleast_1d(out[key]).astype(str) for key in texts}
    stored |= {"names": out["names"][kept].astype(str), "steady": out["steady"][kept]}
    return stored | {"values": out["values"], "draws": out["draws"].reshape(12, -1)}


def regimes_fixture() -> dict[str, np.ndarray]:
    """Amisano and Tristani's model at second order, with derivatives in the lags and the shocks."""
    out = run_dynare("regimes", "", EXPORT)
    names, rules = list(out["names"]), out["dr"]
    kept = [i for i, name in enumerate(names) if not re.search(r"[A-Z](?!12)\d+$", name)]
    stored = {block: rules[f"gh{block}"][kept] for block in (*BLOCKS[1], *BLOCKS[2])}
    stored |= {key: out[key].astype(str) for key in ("states", "shocks")}
    stored |= {key: out[key][kept] for key in ("steady", "average")}
    return stored | {"names": out["names"][kept].astype(str)}


def distinct(kinds: str, sizes: dict[str, int]) -> list[tuple[int, ...]]:
    """The indices of a block such as "xxu" that differ by more than their order."""
    groups = [
        itertools.combinations_with_replacement(range(sizes[kind]), kinds.count(kind))
        for kind in "xu"
    ]
    return [states + shocks for states, shocks in itertools.product(*groups)]


if __name__ == "__main__":
    np.savez_compressed(HERE / "regimes.npz", **regimes_fixture())
    for case, arguments in CASES.items():
        np.savez_compressed(HERE / f"{case}.npz", **fixture(*arguments))
        print(f"Wrote {case}.npz", flush=True)
