"""Simulate the extended model's pruned third-order solution, for the series of Table A1."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from macrofin.arrays import Array
from macrofin.dsge import bonds, pruning, taylor
from macrofin.papers.hkm2021.model import model, solve
from macrofin.papers.hkm2021.moments import hp_cycle
from macrofin.papers.hkm2021.parameters import Parameters

LONG_MATURITY = 40  # the long bond's maturity, in quarters
BURN_IN = 200  # quarters dropped from the start of a simulation
_CACHE_SIZE = 32  # simulations that a `simulator` caches: more than one Jacobian needs
_MACRO = ("c", "i", "n", "w", "y", "g", "pi", "r", "r_f", "p", "tau")
_QUANTITIES = {
    **{"y": "output", "i": "investment", "w": "real_wage"},
    **{f"c{kind}": f"consumption{kind}" for kind in ("", "_o", "_r")},
    **{f"n{kind}": f"hours{kind}" for kind in ("", "_o", "_r")},
}


def draw_shocks(quarters: int, seed: int) -> Array:
    """Draw standard normal shocks, (BURN_IN + quarters, 5): the model's, then the payout shock.

    They are standardised, so that their sample mean is exactly zero and their sample covariance the
    identity matrix.
    """
    draws = np.random.default_rng(seed).standard_normal(
        (BURN_IN + quarters, len(model().shocks) + 1)
    )
    draws -= draws.mean(axis=0)
    return draws @ np.linalg.inv(np.linalg.cholesky(np.cov(draws.T))).T


def simulated_series(p: Parameters, shocks: Array) -> dict[str, Array]:
    """Return the series of `moments.MOMENTS`, each (2, quarters), in the units of Table A1.

    The two rows are antithetic paths: the second reverses the sign of every shock of the first.
    This removes nearly all simulation noise from the mean premia, which are small relative to the
    volatility of returns.
    """
    return simulator(shocks)(p)


def simulator(shocks: Array) -> Callable[[Parameters], dict[str, Array]]:
    """Return `simulated_series` as a cached function of the parameters, with fixed `shocks`.

    The payout shock affects only the return on equity, so a change in `sigma_d` needs no new
    solution, and nor does a recently evaluated point. Calls share the cached arrays, so callers
    must not modify them.
    """
    without_payout = functools.lru_cache(_CACHE_SIZE)(functools.partial(_series, shocks=shocks))
    payout = np.outer([1, -1], shocks[BURN_IN:, -1])

    def series(p: Parameters) -> dict[str, Array]:
        found = without_payout(replace(p, sigma_d=0.0))
        return found | {"equity": 400 * (found["equity"] + p.sigma_d * payout)}  # (A16)

    return series


def _series(p: Parameters, shocks: Array) -> dict[str, Array]:
    """Like `simulated_series`, but `equity` is a quarterly decimal without the payout shock."""
    solution = solve(p)
    prices = bonds.log_prices(solution, [LONG_MATURITY - 1, LONG_MATURITY])
    outputs = taylor.stack(solution.rows(*_MACRO), prices["nominal"], prices["risk_neutral"])
    paths = pruning.simulate_antithetic(solution, outputs, shocks[:, :-1])
    names = [*_MACRO, "resale", "bond", "_", "neutral_bond"]
    past, now = (
        dict(zip(names, paths[..., dates], strict=True))
        for dates in (slice(BURN_IN - 1, -1), slice(BURN_IN, None))
    )
    revenue = [x["tau"] * np.exp(x["w"] + x["n"] - solution.rows("y")[0]) for x in (past, now)]
    rates = {
        "dc": now["c"] - past["c"],
        "di": now["i"] - past["i"],
        "dy": now["y"] - past["y"],
        "dtax": revenue[1] - revenue[0],
        "inflation": now["pi"],
        "short_rate": now["r"],
        "real_rate": past["r"] - now["pi"],  # ex post, as in the data
        "yield_10y": -now["bond"] / LONG_MATURITY,
        "term_premium": (now["neutral_bond"] - now["bond"]) / LONG_MATURITY,
        "slope": -now["bond"] / LONG_MATURITY - now["r"],
        "bond": now["resale"] - past["bond"] - past["r"],
    }
    levels = {"investment": now["i"], "hours": now["n"], "real_wage": now["w"]}
    cycles = hp_cycle(np.vstack(list(levels.values())))
    return {
        **{name: 400 * rate for name, rate in rates.items()},
        "equity": p.leverage * excess_return(past, now),
        **dict(zip(levels, np.split(100 * cycles, len(levels)), strict=True)),
    }


def nonlinearity(p: Parameters, shocks: Array) -> float:
    """Return the volatility of the higher-order terms, relative to the first order's.

    It is the largest such ratio among output, inflation and the short rate. Above 1, the expansion
    cannot be trusted.
    """
    solution = solve(p)
    _, first, second, third = pruning.parts(solution, solution.rows("y", "pi", "r"), shocks[:, :-1])
    return float(((second + third).std(axis=1) / first.std(axis=1)).max())


def mean_yields(p: Parameters, maturities: Sequence[int]) -> Array:
    """Return the exact mean nominal yields, in annual percent, at `maturities` in quarters."""
    solution = solve(p, order=2)
    prices = bonds.log_prices(solution, maturities)["nominal"]
    return -400 * pruning.means(solution, prices) / np.array(maturities)


def policy_responses(p: Parameters, innovation: float, quarters: int) -> dict[str, Array]:
    """Return the impulse responses to an `innovation` in the policy rule (A11).

    They start from the risky steady state, and each is (1 + quarters,). The innovation and the
    rates are in annual percent. Quantities, and the quarter's excess return on levered equity, are
    in percent.
    """
    solution, names = solve(p), model().variables
    shocks = np.zeros((quarters + 2, len(model().shocks)))  # the first quarter has no shock
    shocks[1, model().shocks.index("policy")] = innovation / 400 / p.sigma_i
    path = pruning.simulate(solution, solution.rule, shocks)
    past, now = (dict(zip(names, x, strict=True)) for x in (path[:, :-1], path[:, 1:]))
    steady = dict(zip(names, path[:, :1], strict=True))
    return {
        **{label: 100 * (now[name] - steady[name]) for name, label in _QUANTITIES.items()},
        "inflation": 400 * (now["pi"] - steady["pi"]),
        "funds_rate": 400 * (now["r"] - steady["r"]),
        "equity": 100 * p.leverage * (excess_return(past, now) - excess_return(steady, steady)),
    }


def excess_return(past: dict[str, Array], now: dict[str, Array]) -> Array:
    """Return unlevered equity's real return less the real short rate, as a quarterly decimal."""
    # By the resource constraint, output less investment and price adjustment costs is C + G.
    dividend = np.exp(now["c"]) + np.exp(now["g"]) - np.exp(now["w"] + now["n"])
    return (np.exp(now["p"]) + dividend) / np.exp(past["p"]) - np.exp(past["r_f"])
