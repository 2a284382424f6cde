"""This model's statistics for the comparison across papers."""

from typing import Any

import numpy as np
import pandas as pd

from macrofin.comparison.quantities import BONDS, CURVE, entry
from macrofin.comparison.statistics import summarise
from macrofin.dsge.switching.moments import means
from macrofin.dsge.switching.paths import Paths, simulate
from macrofin.papers.at2023.likelihood import structural
from macrofin.papers.at2023.model import LAGGED, SHOCKS, Economy, solve
from macrofin.papers.at2023.parameters import ANNUAL, PERCENT
from macrofin.papers.at2023.results import Posterior

REMARK = (
    "Our implementation, at our posterior's centre. Its short rate is fitted to the funds rate, "
    "and its stock is an unlevered claim to profits."
)
QUARTERS = 250  # of each path


def compare(posterior: Posterior, paths: int, seed: int) -> dict[str, Any]:
    """Return the quantities of `comparison.quantities`, at the posterior's centre.

    The mean yields and the mean equity premium are analytic. The other statistics come from `paths`
    pruned simulations of `QUARTERS` quarters each.
    """
    p = structural(posterior.point())
    economy = solve(p)
    dynamics = economy.dynamics
    simulated = simulate(dynamics, QUARTERS + 1, paths, np.random.default_rng(seed))
    numbers = summarise(quarterly_series(economy, p.growth, simulated))
    short, *curve = ANNUAL * means(dynamics, economy.bonds([1, *(4 * n for n in CURVE)]).yields)
    numbers |= {f"slope_{n}y": long - short for n, long in zip(CURVE, curve, strict=True)}
    (premium,) = ANNUAL * means(dynamics, economy.rows("premium"))
    numbers |= {"equity_premium": premium, "equity_sharpe": premium / numbers["equity_volatility"]}
    return entry(numbers | {"short_rate": short, "leverage": 1.0}, remark=REMARK)


def quarterly_series(economy: Economy, growth: float, paths: Paths) -> pd.DataFrame:
    """Return the simulated yields and returns in the form that `summarise` takes.

    There is a row for each quarter of each path, except the first quarter. Rates, yields and term
    premia are in percent a year, and log excess returns in percent a quarter. `growth` is the mean
    quarterly log growth of the trend.
    """
    rate, inflation, price, dividend = np.moveaxis(
        paths.of(economy.rows("i", "pi", "p", "dividend")), -1, 0
    )
    trend = growth + paths.first[..., len(LAGGED) + SHOCKS.index("growth")]
    payoff = np.logaddexp(price, dividend) + trend + inflation
    series = {
        "short_rate": ANNUAL * rate[1:],
        "stock": PERCENT * (payoff[1:] - price[:-1] - rate[:-1]),
    }
    for n in CURVE:
        bonds = economy.bonds([4 * n, 4 * n - 1])
        bought, sold = np.moveaxis(paths.of(bonds.yields), -1, 0)
        series[f"yield_{n}y"] = ANNUAL * bought[1:]
        if n in BONDS:
            premium = (bonds.yields.constant - bonds.forecasts.constant)[paths.regimes[1:], 0]
            series[f"term_premium_{n}y"] = ANNUAL * premium
            gain = 4 * n * bought[:-1] - (4 * n - 1) * sold[1:]
            series[f"bond_{n}y"] = PERCENT * (gain - rate[:-1])
    return pd.DataFrame({name: x.ravel() for name, x in series.items()})
