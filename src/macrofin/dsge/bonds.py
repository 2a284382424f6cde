"""Zero-coupon bonds by recursion on a solved model, so that they add nothing to its equations."""

from collections.abc import Sequence

import numpy as np

from macrofin.dsge import taylor
from macrofin.dsge.perturbation import Solution, arguments, curvature_of, next_state
from macrofin.dsge.taylor import Taylor
from macrofin.errors import SettingsError


def log_prices(solution: Solution, maturities: Sequence[int]) -> dict[str, Taylor]:
    """Expand the log prices of zero-coupon bonds, p_n = ln E_t exp(m_{t+1} + p_{n−1,t+1}).

    Parameters
    ----------
    solution
        Of a model with at least one log discount factor m in its `discounts`.
    maturities
        In quarters, each 1 or more.

    Returns
    -------
    dict[str, Taylor]
        For each discount factor, the log price of one unit at maturity, to the order of the
        solution and in its arguments z. The terms have the shapes (maturities,), (maturities, z),
        and so on. The yield in percent a year is −400 p_n / n.
    """
    model, size = solution.model, solution.rule[1].shape[1]
    if not model.discounts:
        raise SettingsError("The model has no discount factor with which to price bonds.")
    if min(maturities, default=0) < 1:
        raise SettingsError(f"Maturities must be 1 quarter or more, not {list(maturities)}.")
    discounts, tomorrow = _log_discounts(solution), next_state(model, solution.rule)
    price = [np.zeros((len(model.discounts), *term.shape[1:])) for term in solution.rule]
    prices = {}
    for n in range(1, max(maturities) + 1):
        payoff = [m + p for m, p in zip(discounts, taylor.compose(price, tomorrow), strict=True)]
        prices[n] = price = taylor.log_expected_exp(payoff, size)
    return {
        name: [np.array([prices[n][k][row] for n in maturities]) for k in range(len(price))]
        for row, name in enumerate(model.discounts)
    }


def _log_discounts(solution: Solution) -> Taylor:
    """Expand the model's log discount factors in w."""
    formulas, outer = solution.model.log_discounts, solution.log_discounts
    inner, slopes = arguments(solution.model, solution.rule), formulas.jacobian(outer)
    result = [outer[0], slopes @ inner[1]]
    for k in range(2, solution.order + 1):
        result.append(taylor.combine(slopes, inner[k]) + curvature_of(formulas, outer, inner, k))
    return result
