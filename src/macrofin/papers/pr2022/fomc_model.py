"""The regressions on simulated FOMC days, for Tables 4, 6 and 7 and Figure 5."""

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.empirics.least_squares import slopes
from macrofin.habit.announcements import PARTS, Announcements, quantile_rows
from macrofin.habit.news import warn_of_excess_news
from macrofin.habit.pricing.claims import BONDS
from macrofin.habit.runs import Averages, average_over_runs
from macrofin.habit.simulation import lever
from macrofin.habit.solution import Solution
from macrofin.papers.pr2022.results import DECILES, INDUSTRY_BETAS


def average_regressions(solution: Solution, news_bp: float, runs: int, seed: int) -> Averages:
    """Average `regressions` over `runs` simulations.

    `news_bp` is the standard deviation of the announced part of the policy shock, in basis points
    at an annual rate.
    """
    economy = solution.economy
    news_sd = economy.dynamics.by_shock("news", {"policy": news_bp / 40_000})
    warn_of_excess_news(economy.dynamics, news_sd, "fomc_bp")

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        return regressions(solution, Announcements.draw(economy, news_sd, rng))

    return average_over_runs(one_run, runs, seed)


def regressions(solution: Solution, days: Announcements) -> dict[str, float]:
    """Return the regression slopes of one simulation, in percent per percentage point of surprise.

    The names of the slopes start with:

    - `stock_`, `by_sign_`: stock returns on the funds surprise, also by its sign (Table 4).
    - `decile_`: the same within deciles of surplus consumption (Figure 5).
    - `by_state_`: the market and the industries, with a dummy for low surplus (Table 6).
    - `nominal_`, `real_`: 10-year yields on each of the three surprises (Table 7).

    As in the authors' code, surplus consumption ŝ is measured after the announcement.
    """
    funds, surplus = days.rate_surprise(), days.after.surplus
    claim, delta = days.claim_return(solution.prices), solution.economy.equity_share
    overall, neutral = 100 * lever(claim, delta), days.stock_return(solution.risk_neutral)
    deciles = dict(zip(DECILES, quantile_rows(surplus, len(DECILES)), strict=True))

    estimates = {}
    for part, stock in zip(PARTS, (overall, neutral, overall - neutral), strict=True):
        estimates[f"stock_{part}"] = _slope(stock, funds)
        estimates |= _with_dummy(f"by_sign_{part}", stock, funds, funds > 0)
        estimates |= {f"decile_{n}_{part}": _slope(stock[x], funds[x]) for n, x in deciles.items()}
    for name, beta in {"market": 1.0, **INDUSTRY_BETAS}.items():
        stock = 100 * lever(claim, delta / beta)
        estimates |= _with_dummy(f"by_state_{name}", stock, funds, surplus < np.median(surplus))

    surprises = {
        "funds": funds,
        "futures": days.rate_surprise(quarters_ahead=1),
        "nakamura_steinsson": days.yield_change(solution.prices, "nominal", 4),
    }
    for part, prices in (("overall", solution.prices), ("risk_neutral", solution.risk_neutral)):
        for bond in BONDS:
            change = days.yield_change(prices, bond, 40)
            estimates |= {
                f"{bond}_{part}_on_{name}": _slope(change, x) for name, x in surprises.items()
            }
    return estimates


def _slope(outcome: Array, surprise: Array) -> float:
    return float(slopes(outcome, surprise[:, None])[0])


def _with_dummy(
    name: str, outcome: Array, surprise: Array, dummy: NDArray[np.bool]
) -> dict[str, float]:
    """Regress on the surprise, the dummy and their product. Return the first and last slopes."""
    slope, _, product = slopes(outcome, np.column_stack([surprise, dummy, surprise * dummy]))
    return {f"{name}_surprise": slope, f"{name}_product": product}
