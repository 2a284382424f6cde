"""The extended model's unconditional mean inflation, rates and premia, decomposed by shock.

In a second-order approximation, a mean is its steady-state value plus one term proportional to each
shock's variance, so the contributions add up exactly. Third-order terms are odd in the shocks and
have mean zero. No simulation is needed.
"""

from dataclasses import asdict, replace

import numpy as np

from macrofin.dsge import bonds, pruning
from macrofin.dsge.perturbation import Solution
from macrofin.papers.hkm2021.model import solve
from macrofin.papers.hkm2021.parameters import Parameters
from macrofin.papers.hkm2021.results import Means, MeansByShock
from macrofin.papers.hkm2021.simulation import LONG_MATURITY

# The parameter that is each shock's standard deviation. The payout shock is omitted, because it is
# not priced and affects no mean.
SHOCKS = {"technology": "sigma_a", "spending": "sigma_g", "policy": "sigma_i", "tax": "sigma_tau"}


def mean_inflation(p: Parameters) -> float:
    """Return mean inflation in annual percent. In the steady state it is zero."""
    solution = solve(p, order=2)
    return 400 * float(pruning.means(solution, solution.rows("pi"))[0])


def decompose_means(p: Parameters) -> MeansByShock:
    """Return each shock's contribution to the means, by solving the model with that shock alone."""
    no_shocks = replace(p, sigma_a=0, sigma_g=0, sigma_i=0, sigma_tau=0)
    steady, shocks = exact_means(no_shocks), {}
    for shock, size in SHOCKS.items():
        alone = asdict(exact_means(replace(no_shocks, **{size: getattr(p, size)})))
        shocks[shock] = Means(**{name: x - getattr(steady, name) for name, x in alone.items()})
    return MeansByShock(steady_state=steady, shocks=shocks, total=exact_means(p))


def exact_means(p: Parameters) -> Means:
    """Return the second-order means in annual percent, with premia defined as in Table A1."""
    solution = solve(p, order=2)
    inflation, short, real = 400 * pruning.means(solution, solution.rows("pi", "r", "r_f"))
    prices = bonds.log_prices(solution, [LONG_MATURITY])
    nominal, neutral = (pruning.means(solution, prices[k])[0] for k in ("nominal", "risk_neutral"))
    return Means(
        inflation=float(inflation),
        short_rate=float(short),
        real_rate=float(real),
        # Rounded, so that the premium is exactly zero without shocks.
        term_premium=round(float(400 * (neutral - nominal) / LONG_MATURITY), 11) + 0.0,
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
