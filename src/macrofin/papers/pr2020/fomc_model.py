"""The model's regressions on FOMC dates, Pflueger and Rinaldi's section 3.6 and Appendix C.7."""

from collections.abc import Mapping

import numpy as np

from macrofin.arrays import Array
from macrofin.empirics.least_squares import slopes
from macrofin.habit.announcements import PARTS, Announcements, quantile_rows
from macrofin.habit.moments import average_moments
from macrofin.habit.runs import Averages, average_over_runs
from macrofin.habit.simulation import RUN_LENGTH
from macrofin.habit.solution import Solution


def policy_news(short_term_bp: float, long_term_bp: float) -> Array:
    """Return the standard deviations of the four shocks' news on FOMC dates, (4,).

    The arguments are in basis points a year, and the result is in quarterly decimals. There is no
    news about the demand and Phillips curve shocks.
    """
    return np.array([0, 0, short_term_bp, long_term_bp]) / 40_000


def simulate_announcements(
    solution: Solution, news_sd: Array, rng: np.random.Generator, quarters: int = RUN_LENGTH
) -> dict[str, Array]:
    """Simulate one FOMC announcement a quarter, and return the changes in asset prices around it.

    `news_sd`, (k,), holds the standard deviations of the news about each shock, as from
    `policy_news`. The result has one array for each series, with a value for each announcement.
    Stock returns are in percent, and changes in rates in annual percent. `surplus_before` is ŝ, log
    surplus consumption less its steady state, just before the news.
    """
    days = Announcements.draw(solution.economy, news_sd, rng, quarters)
    columns = {"surplus_before": days.before.surplus, "funds_surprise": days.rate_surprise()}
    for part, prices in (("overall", solution.prices), ("risk_neutral", solution.risk_neutral)):
        columns[f"stock_{part}"] = days.stock_return(prices)
        columns[f"real_5y_{part}"] = days.yield_change(prices, "real", 20)
        columns[f"real_10y_{part}"] = real = days.yield_change(prices, "real", 40)
        columns[f"breakeven_{part}"] = days.yield_change(prices, "nominal", 40) - real
    columns["stock_risk_premium"] = columns["stock_overall"] - columns["stock_risk_neutral"]
    return columns


def stock_slopes(changes: Mapping[str, Array], breakeven: str = "overall") -> dict[str, float]:
    """Regress each part of the stock return on the funds surprise and the breakeven, eq. (A232).

    `changes` comes from `simulate_announcements`. `breakeven` selects the "overall" or the
    "risk_neutral" breakeven change. The result has keys such as "risk_premium_on_funds".
    """
    regressors = np.array([changes["funds_surprise"], changes[f"breakeven_{breakeven}"]]).T
    estimates = slopes(np.array([changes[f"stock_{part}"] for part in PARTS]).T, regressors)
    return {
        f"{part}_on_{name}": float(estimates[row, column])
        for column, part in enumerate(PARTS)
        for row, name in enumerate(("funds", "breakeven"))
    }


def announcement_slopes(changes: Mapping[str, Array]) -> dict[str, float]:
    """Return the model's slopes in Tables 4 and A2, from the result of `simulate_announcements`."""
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
    """Average the FOMC-day slopes and the moments of quarterly returns over `runs` simulations.

    The result has the `mean` of each, and its standard deviation across runs, `run_sd`.
    """

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        return announcement_slopes(simulate_announcements(solution, news_sd, rng))

    announced = average_over_runs(one_run, runs, seed)
    quarterly = average_moments(solution, bond_quarters=40, runs=runs, seed=seed)
    return {column: announced[column] | quarterly[column] for column in announced}


def slopes_by_decile(changes: Mapping[str, Array]) -> dict[str, float]:
    """Return `stock_slopes` within each decile of surplus consumption, for Figure 5.

    Deciles are of ŝ just before the announcement, and each key ends in its decile, 1 to 10.
    """
    deciles = quantile_rows(changes["surplus_before"], 10)
    return {
        f"{name}_{number}": slope
        for number, rows in enumerate(deciles, start=1)
        for name, slope in stock_slopes({key: changes[key][rows] for key in changes}).items()
    }
