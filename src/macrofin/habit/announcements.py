"""Asset prices around FOMC announcements, Pflueger and Rinaldi's section 3.6 and Appendix C.7."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from macrofin.arrays import Array
from macrofin.empirics.least_squares import slopes
from macrofin.habit.moments import average_moments
from macrofin.habit.pricing.claims import Bond, Prices
from macrofin.habit.runs import Averages, average_over_runs
from macrofin.habit.simulation import (
    BURN_IN,
    RUN_LENGTH,
    Path,
    lever,
    path_from_shocks,
)
from macrofin.habit.solution import Solution

PARTS = ("overall", "risk_neutral", "risk_premium")


def policy_news(short_term_bp: float, long_term_bp: float) -> Array:
    """Return `news_sd` for the New Keynesian shocks, from basis points a year."""
    return np.array([0, 0, short_term_bp, long_term_bp]) / 40_000


def simulate_announcements(
    solution: Solution, news_sd: Array, rng: np.random.Generator, quarters: int = RUN_LENGTH
) -> dict[str, Array]:
    """Return changes around each quarter's announcement: returns in %, rates in annual %.

    `news_sd`, (k,), holds the standard deviations of the shocks announced. They are drawn
    independently of the rest of the quarter's shocks, which must be uncorrelated. News that exceeds
    a shock's whole volatility is unanticipated, as in Table A1.
    """
    economy = solution.economy
    d = economy.dynamics
    # Eq. (A175) subtracts standard deviations where it means variances.
    earlier_sd = np.sqrt((np.diag(d.shock_covariance) - news_sd**2).clip(0))
    earlier, news = rng.standard_normal((2, quarters, len(news_sd))) * [[earlier_sd], [news_sd]]
    after = path_from_shocks(economy, earlier + news, BURN_IN)
    news = news[BURN_IN:]
    consumption_news = news @ d.consumption_shock
    before = replace(
        after,
        states=after.states - news @ d.impact.T,
        surplus=after.surplus - economy.sensitivity(np.roll(after.surplus, 1)) * consumption_news,
    )

    def yield_change(prices: Prices, bond: Bond, maturity: int) -> Array:
        new, old = (path.bond_yield(prices, bond, maturity) for path in (after, before))
        change = new - old
        return 400 * (change + news @ d.trend_shock if bond == "nominal" else change)

    columns = {
        "surplus_before": before.surplus,
        "funds_surprise": 400 * news @ (d.nominal_rate @ d.impact + d.trend_shock),
    }
    for part, prices in (("overall", solution.prices), ("risk_neutral", solution.risk_neutral)):
        columns[f"stock_{part}"] = stock_jump(before, after, prices, consumption_news)
        columns[f"real_5y_{part}"] = yield_change(prices, "real", 20)
        columns[f"real_10y_{part}"] = real = yield_change(prices, "real", 40)
        columns[f"breakeven_{part}"] = yield_change(prices, "nominal", 40) - real
    columns["stock_risk_premium"] = columns["stock_overall"] - columns["stock_risk_neutral"]
    # The first quarter has no earlier ŝ.
    return {name: column[1:] for name, column in columns.items()}


def stock_jump(before: Path, after: Path, prices: Prices, consumption_news: Array) -> Array:
    """Levered log return in percent over an instant with no dividend, eqs. (A193) and (A194)."""
    revaluation = np.log(after.price_consumption(prices) / before.price_consumption(prices))
    return 100 * lever(consumption_news + revaluation, after.economy.preferences.delta)


def stock_slopes(changes: Mapping[str, Array], breakeven: str = "overall") -> dict[str, float]:
    """Regress each part of the stock return on the funds surprise and breakeven, eq. (A232)."""
    regressors = np.array([changes["funds_surprise"], changes[f"breakeven_{breakeven}"]]).T
    estimates = slopes(np.array([changes[f"stock_{part}"] for part in PARTS]).T, regressors)
    return {
        f"{part}_on_{name}": float(estimates[row, column])
        for column, part in enumerate(PARTS)
        for row, name in enumerate(("funds", "breakeven"))
    }


def announcement_slopes(changes: Mapping[str, Array]) -> dict[str, float]:
    """Return the model's regressions in Tables 4 and A2."""
    result = stock_slopes(changes)
    for name, slope in stock_slopes(changes, breakeven="risk_neutral").items():
        result[f"{name}_given_risk_neutral_breakeven"] = slope
    for name in (
        "real_5y_overall",
        "real_5y_risk_neutral",
        "real_10y_overall",
        "real_10y_risk_neutral",
    ):
        on_funds = slopes(changes[name], changes["funds_surprise"][:, None])
        result[f"{name}_on_funds"] = on_funds.item()
    return result


def announcement_moments(solution: Solution, news_sd: Array, runs: int, seed: int) -> Averages:
    """Return `announcement_slopes` and the quarterly `moments`; see `average_over_runs`."""

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        return announcement_slopes(simulate_announcements(solution, news_sd, rng))

    announced = average_over_runs(one_run, runs, seed)
    quarterly = average_moments(solution, bond_quarters=40, runs=runs, seed=seed)
    return {column: announced[column] | quarterly[column] for column in announced}


def slopes_by_decile(changes: Mapping[str, Array]) -> dict[str, float]:
    """Return the regressions of Figure 5, within deciles 1 to 10 of ŝ before the announcement."""
    order = np.argsort(changes["surplus_before"], kind="stable")
    deciles = np.split(order, (len(order) - 1) * np.arange(1, 10) // 10 + 1)
    return {
        f"{name}_{number}": slope
        for number, rows in enumerate(deciles, start=1)
        for name, slope in stock_slopes({key: changes[key][rows] for key in changes}).items()
    }
