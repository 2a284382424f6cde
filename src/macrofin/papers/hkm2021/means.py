"""The extended model's exact mean inflation, rates and premia, and each shock's part in them.

At second order a mean is its steady state plus a term in each shock's variance, so the parts add
up, with no interaction. Third-order terms are odd, and add nothing.
"""

from dataclasses import asdict, replace

import numpy as np

from macrofin.dsge import bonds, pruning
from macrofin.dsge.perturbation import Solution
from macrofin.papers.hkm2021.model import solve
from macrofin.papers.hkm2021.parameters import Parameters
from macrofin.papers.hkm2021.results import Means, MeansByShock
from macrofin.papers.hkm2021.simulation import LONG

# Each one's standard deviation. The payout shock is not priced, and moves no mean.
SHOCKS = {"technology": "sigma_a", "spending": "sigma_g", "policy": "sigma_i", "tax": "sigma_tau"}


def mean_inflation(p: Parameters) -> float:
    """Return mean inflation in annual percent. In the steady state it is zero."""
    solution = solve(p, order=2)
    return 400 * float(pruning.means(solution, solution.rows("pi"))[0])


def decompose_means(p: Parameters) -> MeansByShock:
    """Solve the model with no shock, with each alone, and with all."""
    calm = replace(p, sigma_a=0, sigma_g=0, sigma_i=0, sigma_tau=0)
    steady, shocks = exact_means(calm), {}
    for shock, size in SHOCKS.items():
        alone = asdict(exact_means(replace(calm, **{size: getattr(p, size)})))
        shocks[shock] = Means(**{name: x - getattr(steady, name) for name, x in alone.items()})
    return MeansByShock(steady_state=steady, shocks=shocks, total=exact_means(p))


def exact_means(p: Parameters) -> Means:
    """Return the means, with the premia defined as in Table A1."""
    solution = solve(p, order=2)
    inflation, short, real = 400 * pruning.means(solution, solution.rows("pi", "r", "r_f"))
    prices = bonds.log_prices(solution, [LONG])
    nominal, neutral = (pruning.means(solution, prices[k])[0] for k in ("nominal", "risk_neutral"))
    return Means(
        inflation=float(inflation),
        short_rate=float(short),
        real_rate=float(real),
        # Rounded, so that the premium is exactly zero without shocks.
        term_premium=round(float(400 * (neutral - nominal) / LONG), 11) + 0.0,
        equity=400 * p.leverage * _equity_premium(p, solution),
    )


def _equity_premium(p: Parameters, solution: Solution) -> float:
    """Minus the covariance of the unlevered return with the log discount factor, per quarter."""
    names, states = solution.model.variables, len(solution.model.states)
    level = dict(zip(names, np.exp(solution.rule[0]), strict=True))
    impact = dict(zip(names, solution.rule[1][:, states:-1], strict=True))
    dividend = level["c"] * impact["c"] + level["g"] * impact["g"]
    dividend -= level["w"] * level["n"] * (impact["w"] + impact["n"])
    price_of_risk = p.sigma * impact["c_o"] / (1 - p.habit_o) + p.ez * impact["v"]
    return float(price_of_risk @ (impact["p"] + dividend / level["p"]))
