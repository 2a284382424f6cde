"""The extended model's counterparts of the data, from its pruned third-order solution."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from macrofin.arrays import Array
from macrofin.dsge import bonds, pruning, taylor
from macrofin.papers.hkm2021.model import model, solve
from macrofin.papers.hkm2021.moments import hp_cycle
from macrofin.papers.hkm2021.parameters import Parameters

LONG = 40  # quarters
BURN_IN = 200
_RECENT = 32  # points that a simulator remembers: more than one Jacobian takes
_MACRO = ("c", "i", "n", "w", "y", "g", "pi", "r", "r_f", "p", "tau")
_QUANTITIES = {
    **{"y": "output", "i": "investment", "w": "real_wage"},
    **{f"c{kind}": f"consumption{kind}" for kind in ("", "_o", "_r")},
    **{f"n{kind}": f"hours{kind}" for kind in ("", "_o", "_r")},
}


def draw_shocks(quarters: int, seed: int) -> Array:
    """Draw the model's shocks, then the payout shock, with exact means and covariance."""
    draws = np.random.default_rng(seed).standard_normal(
        (BURN_IN + quarters, len(model().shocks) + 1)
    )
    draws -= draws.mean(axis=0)
    return draws @ np.linalg.inv(np.linalg.cholesky(np.cov(draws.T))).T


def simulated_series(p: Parameters, shocks: Array) -> dict[str, Array]:
    """Return the series of `moments.MOMENTS`, each (2, quarters), in the table's units.

    The second path reverses every shock of the first. That removes nearly all noise from the mean
    premia, which are small beside the returns' swings.
    """
    return simulator(shocks)(p)


def simulator(shocks: Array) -> Callable[[Parameters], dict[str, Array]]:
    """Return `simulated_series` as a function of the parameters alone, for a search.

    The payout shock moves nothing but the return on equity, so a step in its size, like a return to
    a recent point, needs no new solution. Calls share their arrays, which must not be changed.
    """
    without_payout = functools.lru_cache(_RECENT)(functools.partial(_series, shocks=shocks))
    payout = np.outer([1, -1], shocks[BURN_IN:, -1])

    def series(p: Parameters) -> dict[str, Array]:
        found = without_payout(replace(p, sigma_d=0.0))
        return found | {"equity": 400 * (found["equity"] + p.sigma_d * payout)}  # (A16)

    return series


def _series(p: Parameters, shocks: Array) -> dict[str, Array]:
    """Equity's return is still a quarterly decimal here, and lacks the payout shock."""
    solution = solve(p)
    prices = bonds.log_prices(solution, [LONG - 1, LONG])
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
        "yield_10y": -now["bond"] / LONG,
        "term_premium": (now["neutral_bond"] - now["bond"]) / LONG,
        "slope": -now["bond"] / LONG - now["r"],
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
    """Return responses to an `innovation` in the rule (A11), from the risky steady state.

    The innovation and the rates are in annual percent. Quantities, and the quarter's excess return
    on levered equity, are in percent.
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
    # Output less investment and the cost of changing prices is what households and the state buy.
    dividend = np.exp(now["c"]) + np.exp(now["g"]) - np.exp(now["w"] + now["n"])
    return (np.exp(now["p"]) + dividend) / np.exp(past["p"]) - np.exp(past["r_f"])
