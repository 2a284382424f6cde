"""Simulate the model's moments in Campbell, Pflueger and Viceira (2020).

Equation numbers refer to the paper's appendix.
"""

import itertools

import numpy as np

from macrofin.arrays import Array
from macrofin.empirics import asset_moments
from macrofin.habit.dividends import AUTHORS_DEBT_SHARE, SMOOTHING, log_price_dividend
from macrofin.habit.runs import Averages, average_over_runs
from macrofin.habit.simulation import Path, draw_path, tabulate_path
from macrofin.habit.solution import Solution
from macrofin.papers.cpv2020.correlations import output_gap_correlations

BOND_QUARTERS = 20
DEFINITIONS = {  # stored with the moments, for the tables' notes
    "bond_quarters": BOND_QUARTERS,
    "dividend_quarters": SMOOTHING,
    "authors_debt_share": AUTHORS_DEBT_SHARE,
}
NEWS = ("cash_flow", "real_rate", "risk_premium", "total")


def comovement_moments(solution: Solution, runs: int, seed: int) -> Averages:
    """Simulate the model columns of Tables 2 to 5 and G.1 to G.3.

    Parameters
    ----------
    solution
        One period's solved model.
    runs, seed
        The number of independent simulations, and the seed of their draws.

    Returns
    -------
    dict
        The `mean` of each moment over the runs, in the tables' units, and the standard deviation
        of one run's value, `run_sd`.
    """
    d = solution.economy.dynamics
    analytic = output_gap_correlations(d.transition, d.impact, d.shock_covariance)

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        path = draw_path(solution.economy, rng)
        series = tabulate_path(path, solution.prices, BOND_QUARTERS)
        price = path.price_consumption(solution.prices)
        series["yield_spread"] = series["nominal_yield"] - series["funds_rate"]
        series["log_price_dividend"] = log_price_dividend(path, price, consistent=False)
        consistent = series.copy()
        consistent["log_price_dividend"] = log_price_dividend(path, price, consistent=True)
        real_spread = series["real_yield"] - series["real_rate"]
        return {
            **asset_moments.return_moments(series),
            **asset_moments.spread_moments(series),
            **asset_moments.output_gap_predictability(series),
            **asset_moments.price_dividend_moments(series),
            **{
                f"consistent_{name}": value
                for name, value in asset_moments.price_dividend_moments(consistent).items()
            },
            **asset_moments.macro_moments(series),
            **asset_moments.consumption_moments(series["consumption_growth"]),
            **{name: float(value) for name, value in analytic.items()},
            "real_spread_mean": real_spread.mean(),
            "real_spread_volatility": real_spread.std(ddof=1),
            "nominal_rate_error_bp": 40_000 * nominal_rate_error(path).std(ddof=1),
            **_pairwise(decompose_returns(solution, path, series)),
        }

    return average_over_runs(one_run, runs, seed)


def nominal_rate_error(path: Path) -> Array:
    """Return the exact one-quarter nominal yield less its Fisher approximation, eq. (D.66).

    The difference is a Jensen's inequality term and an inflation risk premium. It is in quarterly
    decimals, with one value for each date of `path`.
    """
    d = path.economy.dynamics
    inflation = d.inflation @ d.impact + d.trend_shock
    with_consumption = inflation @ d.shock_covariance @ d.consumption_shock / d.sigma_c
    convexity = inflation @ d.shock_covariance @ inflation / 2
    return -convexity - path.economy.price_of_risk(path.surplus) * with_consumption


def decompose_returns(solution: Solution, path: Path, series: dict[str, Array]) -> dict[str, Array]:
    """Split excess returns on stocks and nominal bonds into the kinds of `NEWS`, Appendix D.3.4.

    Cash-flow and real-rate news add up to the risk-neutral return, and risk-premium news is the
    rest. `series` is the result of `tabulate_path` for `path`. The result has keys such as
    "stock_cash_flow", each with a series in percent a quarter.
    """
    d = solution.economy.dynamics
    neutral = tabulate_path(path, solution.risk_neutral, BOND_QUARTERS)
    price = path.price_consumption(solution.risk_neutral)
    # The Campbell-Shiller linearisation constant. As printed, eq. (D.108) lacks the minus sign, and
    # takes the ratio of the price to one quarter's dividend.
    rho = 1 / (1 + np.exp(-np.nanmean(log_price_dividend(path, price, consistent=False))) / 4)
    discounted_rates = np.linalg.solve((np.eye(len(d.states)) - rho * d.transition).T, d.real_rate)
    real_rate_news = {
        "stock": -100 * rho * path.shocks[1:] @ (discounted_rates @ d.impact),  # eq. (D.110)
        "bond": neutral["real_bond"],  # eq. (D.117)
    }
    parts = {}
    for asset, column in (("stock", "stock"), ("bond", "nominal_bond")):
        parts[f"{asset}_cash_flow"] = neutral[column] - real_rate_news[asset]
        parts[f"{asset}_real_rate"] = real_rate_news[asset]
        parts[f"{asset}_risk_premium"] = series[column] - neutral[column]
        parts[f"{asset}_total"] = series[column]
    return parts


def _pairwise(parts: dict[str, Array]) -> dict[str, float]:
    """Return each pair's covariance and correlation, keyed as in `ModelMoments.news_moment`."""
    covariance = np.cov(list(parts.values()))
    deviations = np.sqrt(np.diag(covariance))
    correlation = (covariance / deviations[:, None] / deviations).clip(-1, 1)
    result = {}
    for (i, first), (j, second) in itertools.combinations_with_replacement(enumerate(parts), 2):
        result[f"covariance_{first}_{second}"] = covariance[i, j]
        result[f"correlation_{first}_{second}"] = correlation[i, j]
    return result
