"""The mean yield curve, and moments over time of the risk premia."""

import math

import numpy as np

from macrofin.affine.bonds import Bonds
from macrofin.arrays import Array
from macrofin.papers.cw2020.inputs import MATURITIES
from macrofin.papers.cw2020.results import MeanCurve, YieldMoments

# The level and the slope of the yield curve, as weights on the yields at MATURITIES.
LEVEL_AND_SLOPE = {
    "level": np.full(len(MATURITIES), 1 / len(MATURITIES)),
    "slope": np.eye(len(MATURITIES))[-1] - np.eye(len(MATURITIES))[0],
}


def mean_curve(yields: Array) -> MeanCurve:
    """Return the time averages of `yields`, (T, maturities), and of their level and slope."""
    mean = yields.mean(axis=0)
    level, slope = mean @ LEVEL_AND_SLOPE["level"], mean @ LEVEL_AND_SLOPE["slope"]
    return MeanCurve(mean_yield=mean, level=level, slope=slope)


def yield_moments(bonds: Bonds, states: Array) -> YieldMoments:
    """Return the time-series moments of yields and risk premia, over `states`, (T, 4 + H).

    Each is given at `MATURITIES`. Rates are in percent a year, and Sharpe ratios are annualised.
    """
    premia = 1200 * bonds.term_premia(states, MATURITIES)
    returns = bonds.excess_returns(states, MATURITIES)
    sharpe = math.sqrt(12) * bonds.sharpe_ratios(states, MATURITIES)
    return YieldMoments(
        **vars(mean_curve(1200 * bonds.yields(states, MATURITIES))),
        mean_term_premium=premia.mean(axis=0),
        term_premium_volatility=premia.std(axis=0),
        mean_excess_return=1200 * returns.mean(axis=0),
        mean_sharpe_ratio=sharpe.mean(axis=0),
        sharpe_ratio_volatility=sharpe.std(axis=0),
    )
