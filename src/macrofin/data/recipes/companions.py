"""Panels of Creal and Wu (cw), Horvath, Kaszab and Marsal (hkm), and Amisano and Tristani (at).

All use the current releases of the data, whatever the setting `vintage` is.
"""

import numpy as np
import pandas as pd

from macrofin.data import aggregate
from macrofin.data.recipes.inputs import Inputs
from macrofin.data.recipes.returns import (
    bill_yield,
    bond_return,
    next_quarter,
    quarterly_stock_return,
)

_ZERO_YIELDS = {f"yield_{12 * years}": f"SVENY{years:02}" for years in range(1, 6)}
_LOG_LEVELS = {
    "output": "GDPC1",
    "consumption": "PCECC96",
    "investment": "GPDIC1",
    "government": "GCEC1",
    "hours": "HOANBS",
    "real_wage": "COMPRNFB",
    "real_money": "M2REAL",
    "price_level": "PCECTPI",
    "commodity_prices": "PPIACO",
}


def cw_macro(inputs: Inputs) -> pd.DataFrame:
    """Creal and Wu's macroeconomic series: log changes, in percent a month.

    consumption_growth  real nondurables plus real services, per capita
    inflation           consumer prices (CPI)
    """
    prices = inputs.table("prices")
    real = (
        inputs.series("nondurables") / prices["DNDGRG3M086SBEA"]
        + inputs.series("services") / prices["DSERRG3M086SBEA"]
    )
    levels = pd.DataFrame(
        {"consumption_growth": real / inputs.series("population"), "inflation": prices["CPIAUCSL"]}
    )
    return 100 * np.log(levels.asfreq("MS")).diff()


def cw_yields(inputs: Inputs) -> pd.DataFrame:
    """Zero-coupon yields at the month's end, continuously compounded, in percent a year.

    `yield_3` is the three-month bill's; `yield_12` to `yield_60` are Gürkaynak, Sack and Wright's.
    A row carries the first day of its month, and the panel starts when their curve does.
    """
    curve = inputs.columns("nominal_yields", _ZERO_YIELDS.values())
    zeros = {name: aggregate.last_day(curve[column], "M") for name, column in _ZERO_YIELDS.items()}
    yields = pd.DataFrame({"yield_3": bill_yield(inputs, "M"), **zeros}).sort_index()
    return yields.to_timestamp().asfreq("MS").loc[curve.index[0].replace(day=1) :]


def hkm(inputs: Inputs) -> pd.DataFrame:
    """Horvath, Kaszab and Marsal's quarterly series, for Table A1 and a VAR. None is detrended.

    100 times the log of a total; subtract `population` for per capita values:
        output, consumption, investment, government
                              real GDP, and its private consumption, gross private investment and
                              government purchases
        hours, real_wage      hours and real compensation per hour in nonfarm business
        real_money            M2 over consumer prices
        price_level           the price index of consumption (PCE)
        commodity_prices      producer prices of all commodities
        population            civilians aged 16 and over, mean of the three months
    Percent a year:
        inflation             4 times the change in `price_level`
        funds_rate            effective funds rate, mean over the quarter
        short_rate            log yield of the three-month bill at the quarter's end
        real_rate             `short_rate` less the next quarter's `inflation`: ex post
        yield_10y             ACM's fitted zero-coupon yield at the quarter's end, from 1961Q2
        par_yield_10y         constant-maturity yield, mean over the quarter; covers 1960
        slope                 `yield_10y` less `short_rate`
        term_premium          ACM's 10-year premium at the quarter's end, from 1961Q2
    Percent a quarter, log returns less a quarter of the previous `short_rate`:
        bond_excess_return    10-year zero-coupon bond, sold at the interpolated 9.75-year yield;
                              from 1961Q3
        equity_excess_return  the stock market, with dividends
        shiller_excess_return the S&P composite, from the quarter's mean price and dividend; absent
                              if the user's own returns replace the published ones
    Percent:
        unemployment          of the labour force
        debt_ratio            federal debt over a year's GDP, from 1966Q1
    """
    economy = inputs.table("economy").apply(aggregate.by_quarter)
    curve = inputs.table("term_structure").apply(aggregate.last_month)
    levels = {name: 100 * np.log(economy[column]) for name, column in _LOG_LEVELS.items()}
    inflation = 4 * levels["price_level"].diff()
    short, long = bill_yield(inputs), curve["ACMY10"]
    riskless = next_quarter(short) / 4
    sale_yield = 0.75 * long + 0.25 * curve["ACMY09"]
    frame = pd.DataFrame(
        {
            **levels,
            "population": 100 * np.log(aggregate.sum_of_months(inputs.series("population")) / 3),
            "inflation": inflation,
            "funds_rate": economy["FEDFUNDS"],
            "short_rate": short,
            "real_rate": short - inflation.shift(-1),
            "yield_10y": long,
            "par_yield_10y": economy["GS10"],
            "slope": long - short,
            "term_premium": curve["ACMTP10"],
            "bond_excess_return": bond_return(10, long, sale_yield) - riskless,
            "equity_excess_return": quarterly_stock_return(inputs) - riskless,
            "unemployment": economy["UNRATE"],
            "debt_ratio": economy["GFDEGDQ188S"],
        }
    )
    if "stock_prices" in inputs.sources:
        frame["shiller_excess_return"] = _averaged_return(inputs.table("stock_prices")) - riskless
    return frame[frame.index >= economy.index[0]]


def _averaged_return(shiller: pd.DataFrame) -> pd.Series:
    """Return the log stock return in percent a quarter, from quarterly means of Shiller's prices.

    His dividends are at an annual rate, so a fourth of them is paid in a quarter.
    """
    price, dividend = (aggregate.sum_of_months(shiller[column]) / 3 for column in ("P", "D"))
    return 100 * np.log((price + dividend / 4) / next_quarter(price))


def at(inputs: Inputs) -> pd.DataFrame:
    """Amisano and Tristani's six observables, quarterly, as logs in percent a year.

    inflation                          of the deflator, nominal over real consumption
    consumption_growth, output_growth  real, per civilian aged 16 and over
    funds_rate                         mean over the quarter, converted to continuous compounding
    yield_3y, yield_10y                zero-coupon, mean over the quarter; the latter from 1971Q3
    """
    consumption = inputs.quarterly("consumption")
    population = aggregate.sum_of_months(inputs.series("population")) / 3
    levels = {
        "inflation": inputs.quarterly("spending") / consumption,
        "consumption_growth": consumption / population,
        "output_growth": inputs.quarterly("gdp") / population,
    }
    curve = inputs.columns("nominal_yields", ["SVENY03", "SVENY10"])
    yield_3y = aggregate.mean_of_days(curve["SVENY03"])
    funds_rate = aggregate.sum_of_months(inputs.series("funds_rate")) / 3
    return pd.DataFrame(
        {
            **{name: 400 * np.log(level).diff() for name, level in levels.items()},
            "funds_rate": 400 * np.log1p(funds_rate / 400),
            "yield_3y": yield_3y,
            # Add the mean slope, because the 10-year yield starts in the middle of 1971Q3.
            "yield_10y": yield_3y + aggregate.mean_of_days(curve["SVENY10"] - curve["SVENY03"]),
        }
    )
