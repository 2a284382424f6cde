"""Zero-coupon bond prices, computed maturity by maturity after the model is solved.

The recursion avoids adding an equation to the model for each maturity.
"""

from collections.abc import Sequence

import numpy as np

from macrofin.dsge import taylor
from macrofin.dsge.perturbation import Solution, arguments, next_state, nonlinear_terms_of
from macrofin.dsge.taylor import Taylor
from macrofin.errors import SettingsError


def log_prices(solution: Solution, maturities: Sequence[int]) -> dict[str, Taylor]:
    """Expand the log prices of zero-coupon bonds, p_n = ln E_t exp(m_{t+1} + p_{n−1,t+1}).

    Parameters
    ----------
    solution
        The solution of a model with at least one log discount factor m in its `discounts`.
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
        raise SettingsError("Pricing bonds needs a discount factor. Pass `discounts` to `Model`.")
    if min(maturities, default=0) < 1:
        raise SettingsError(f"Maturities must be 1 quarter or more, not {list(maturities)}.")
    discount, k = _log_discounts(solution), len(model.states)
    expected_discount = [taylor.expectation(term, size) for term in discount]
    # Take the expectation of next quarter's price before expanding it in today's z, which keeps
    # the arrays small. That expectation depends only on the states and σ.
    known, shocks = [*range(k), size - 1], slice(k, size - 1)
    states = [np.concatenate([term[model.states], 0 * term[:1]]) for term in solution.rule]
    states[1][-1, -1] = 1
    price = [np.zeros((len(model.discounts), *term.shape[1:])) for term in solution.rule]
    prices = {}
    for n in range(1, max(maturities) + 1):
        resale = taylor.compose(_expected(price, k), states)
        new = [m + p for m, p in zip(expected_discount, resale, strict=True)]
        # Jensen's term: half the variance of m + p. Higher cumulants are O(σ⁴).
        if solution.order > 1:
            exposure = discount[1][:, size:] + price[1][:, shocks]
            new[2][:, -1, -1] += np.square(exposure).sum(axis=1)
        if solution.order > 2:  # the exposure moves with the state, and so does the variance
            change = discount[2][:, :size, size:] + states[1].T @ price[2][:, known, shocks]
            taylor.add_risk_slopes(new[3], 2 * (change @ exposure[:, :, None])[..., 0])
        prices[n] = price = new
    return {
        name: [np.array([prices[n][i][row] for n in maturities]) for i in range(len(price))]
        for row, name in enumerate(model.discounts)
    }


def _expected(price: Taylor, states: int) -> Taylor:
    """Take the expectation of an expansion in z over its shocks.

    The result is an expansion in the first `states` arguments and σ. The shocks are σ times
    standard normals, so a squared shock adds to the term in σ². Odd powers of either drop out.
    """
    result = [price[0]]
    for term in price[1:]:
        order = term.ndim - 1
        result.append(np.zeros((len(term), *[states + 1] * order)))
        result[-1][:, *[slice(states)] * order] = term[:, *[slice(states)] * order]
    if len(price) > 2:
        result[2][:, -1, -1] = np.einsum("mii->m", price[2][:, states:, states:])
    if len(price) > 3:
        slopes = np.einsum("mxii->mx", price[3][:, :states, states:, states:])
        result[3][:, :-1, -1, -1] = result[3][:, -1, :-1, -1] = result[3][:, -1, -1, :-1] = slopes
    return result


def _log_discounts(solution: Solution) -> Taylor:
    """Expand the model's log stochastic discount factors in w = (z_t, σ u_{t+1})."""
    model, rule, outer = solution.model, solution.rule, solution.log_discounts
    formulas, size = model.log_discounts, rule[1].shape[1]
    inner, slopes = arguments(model, rule[: max(solution.order, 2)]), formulas.jacobian(outer)
    # Weight and sum the leads first, so that only one function per discount factor is composed.
    ahead, today, _, _ = model.blocks(slopes)
    leads = [np.tensordot(ahead, term[model.forward], axes=1) for term in rule]
    leads = taylor.compose(leads, next_state(model, rule))
    result = [outer[0], slopes @ inner[1]]
    for k in range(2, solution.order + 1):
        result.append(leads[k] + nonlinear_terms_of(formulas, outer, inner, k))
        result[k][:, *[slice(size)] * k] += np.tensordot(today, rule[k], axes=1)
    return result
