"""Time a third-order solution at new parameter values, against Dynare.

Run `python -m benchmarks.perturbation` from the project's folder; it needs Debian's `dynare` and
`octave`. Both sides compute the steady state and the decision rules of the extended model of
Horvath, Kaszab and Marsal. `--bonds` adds 40 quarters of bond prices under two discount factors,
which takes Dynare several minutes.

Reading and differentiating the model are not timed. Each time is the minimum processor time.
"""

from benchmarks.timing import seconds  # isort: skip

import sys

import numpy as np

from macrofin.dsge import bonds
from macrofin.papers.hkm2021.model import solve
from macrofin.papers.hkm2021.parameters import Parameters
from tests.dsge.dynare.make_fixtures import run_dynare

SHARES = (0.26, 0.28, 0.30, 0.32, 0.34)
AGAIN = f"""
options_.threads.k_order_perturbation = 1; times = [];
for value = {list(SHARES)}
  set_param_value('share', value);
  start = cputime; [dr, info] = resol(0, M_, options_, oo_); times(end + 1) = cputime - start;
  assert(info(1) == 0);
end
risk = dr.ghs2(strcmp(M_.endo_names(dr.order_var), 'r'));
save('-v7', 'out.mat', 'times', 'risk');
"""
AS_IN_THE_MODEL_FILE = {"phi": 1.5, "adjustment": 0.4, "tau_y": 0.02, "sigma_tau": 0.001}


def ours(share, quarters):
    solution = solve(Parameters(share=share, **AS_IN_THE_MODEL_FILE))
    if quarters:
        bonds.log_prices(solution, range(1, quarters + 1))
    return solution.rows("r")[2][0, -1, -1]


if __name__ == "__main__":
    ours(SHARES[0], 0)  # the set-up
    print(f"{'Milliseconds':<22}{'Dynare':>10}{'Ours':>10}{'Ratio':>10}")
    cases = {"23 equations": 0} | ({"With 80 bond prices": 40} if "--bonds" in sys.argv else {})
    for label, quarters in cases.items():
        dynare = run_dynare("participation", f"-DORDER=3 -DCONSTANT=0 -DBONDS={quarters}", AGAIN)
        times, risks = zip(
            *(seconds(lambda s=s, n=quarters: ours(s, n)) for s in SHARES), strict=True
        )
        assert np.isclose(risks[-1], dynare["risk"], rtol=1e-6, atol=0), "the two sides differ"
        theirs, own = 1e3 * min(dynare["times"]), 1e3 * min(times)
        print(f"{label:<22}{theirs:10.1f}{own:10.1f}{theirs / own:10.1f}", flush=True)
