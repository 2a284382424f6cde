"""Perturbation solution of a model: its decision rules y_t = g(z_t), to third order.

The arguments are z_t = (states at t−1, shocks at t, σ). The perturbation parameter σ scales future
shocks: it is 0 in the deterministic steady state and 1 in the model. Once the lower orders are
known, the k-th derivatives of E_t f = 0 are linear in the k-th derivatives of g (Schmitt-Grohé and
Uribe, 2004), so each order above the first takes only linear equations.

Before the expectation is taken, functions also depend on next quarter's shocks. Their arguments are
then w = (z_t, σ u_{t+1}). In shapes, z and w stand for the lengths of these vectors.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from macrofin.arrays import Array
from macrofin.dsge import taylor
from macrofin.dsge.derivatives import Derivatives
from macrofin.dsge.first_order import state_slopes
from macrofin.dsge.model import Model
from macrofin.dsge.taylor import Taylor
from macrofin.errors import EquilibriumError, NumericsError, SettingsError
from macrofin.validation import unknown_name

STEADY_STATE_TOLERANCE = 1e-8  # for a residual, relative to the equation's largest derivative
MAX_DOUBLINGS = 60


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution:
    """A model of n variables, solved at one set of parameters."""

    model: Model
    rule: Taylor  # the decision rules in z, with the shapes (n,), (n, z), (n, z, z), ...
    log_discounts: Taylor  # the discount factors, expanded as `model.log_discounts` returns them
    today: Array  # (n, n): the equations' derivatives in y_t, directly and through the states
    ahead: Array  # (n, forward): their derivatives in y_{t+1}
    risk: Array  # (n, shocks): their second derivatives in next quarter's shocks; 0 at order 1

    @property
    def order(self) -> int:
        """The order of the approximation: 1, 2 or 3."""
        return len(self.rule) - 1

    def rows(self, *names: str) -> Taylor:
        """Select the decision rules of some variables.

        Parameters
        ----------
        *names
            The variables' names.

        Returns
        -------
        Taylor
            Their steady state, (names,), and their derivatives in z, (names, z), and so on.
        """
        for name in names:
            if name not in self.model.variables:
                raise SettingsError(unknown_name("variable", name, self.model.variables))
        return [term[[self.model.variables.index(name) for name in names]] for term in self.rule]


def solve(model: Model, values: Mapping[str, float], order: int | None = None) -> Solution:
    """Solve a model by perturbation around its steady state.

    Parameters
    ----------
    model
        The differentiated equations.
    values
        Every variable's steady state and every parameter, by name, in the equations' units.
    order
        From 1 to the model's own order, which is the default.

    Returns
    -------
    Solution
        `rule[k]` holds the k-th derivatives of the n variables in z, not divided by k!. The shapes
        are (n,), (n, z), (n, z, z) and (n, z, z, z), where z counts the states, the shocks and σ.

    Raises
    ------
    EquilibriumError
        If `values` is not a steady state. Its subclass `DeterminacyError` says that there is no
        unique stable solution.
    """
    order = model.order if order is None else order
    if order not in range(1, model.order + 1):
        raise SettingsError(f"This model can be solved to orders 1 to {model.order}, not {order}.")
    point, parameters = model.point(values)
    equations = model.equations(point, parameters)
    _check_steady_state(equations)

    ahead, direct, lags, impacts = model.blocks(model.equations.jacobian(equations))
    slopes = state_slopes(ahead, direct, lags, model.forward, model.states)
    today = direct.copy()
    today[:, model.states] += ahead @ slopes[model.forward]
    inverse, n = np.asarray(np.linalg.inv(today), float), len(today)
    first = np.hstack([slopes, -inverse @ impacts, np.zeros((n, 1))])
    rule = [point[len(model.forward) :][:n], first]

    size, risk = first.shape[1], np.zeros(impacts.shape)
    feedback, motion = inverse @ ahead, first[model.states, :-1]
    known = np.arange(len(model.states), size - 1)  # the positions of the shocks in z

    def solve_block(residual: Array) -> Array:
        target = -np.tensordot(inverse, residual, axes=1)
        return _solve_sylvester(target, feedback, model.forward, motion)

    for k in range(2, order + 1):
        # The residual of order k if the rule had no terms of that order.
        leads = taylor.nonlinear_terms([g[model.forward] for g in rule], next_state(model, rule), k)
        residual = nonlinear_terms_of(model.equations, equations, arguments(model, rule), k)
        residual += np.tensordot(ahead, leads, axes=1)
        expected = taylor.expectation(residual, size)

        certain = (slice(None), *[slice(-1)] * k)  # the derivatives that do not involve σ
        term = np.zeros(expected.shape)
        term[certain] = solve_block(expected[certain])
        # The new terms in squared shocks have a nonzero expectation, so they enter the terms in σ².
        convexity = term[model.forward][..., known, known]
        if k == 2:
            risk = np.einsum("nii->ni", residual[:, size:, size:]) + ahead @ convexity
            constants = _risk_constants(
                today, ahead, model.forward, risk.sum(axis=1)[None], np.eye(1)
            )
            term[:, -1, -1] = constants[0]
        else:
            through_states = ahead @ convexity[:, : len(motion)].sum(axis=2) @ motion
            risk_slopes = solve_block(expected[:, :-1, -1, -1] + through_states)
            taylor.add_risk_slopes(term, np.hstack([risk_slopes, np.zeros((n, 1))]))
        rule.append(term)

    discounts = model.log_discounts(point, parameters) if model.discounts else []
    return Solution(
        model=model, rule=rule, log_discounts=discounts, today=today, ahead=ahead, risk=risk
    )


def switching_constants(solution: Solution, variances: Array, transition: Array) -> Array:
    """Compute the second-order constants g_σσ when the shocks' variances switch between regimes.

    Parameters
    ----------
    solution
        A solution of order 2 or more.
    variances
        (regimes, shocks): the variances of next quarter's shocks, given today's regime. Without
        switching they are all 1.
    transition
        (regimes, regimes): the probability of going from the row to the column.

    Returns
    -------
    Array
        (regimes, variables), not divided by 2. No other term depends on the regime.
    """
    if solution.order < 2:
        raise SettingsError("Variances have no effect at first order. Solve to order 2.")
    forward, risks = solution.model.forward, variances @ solution.risk.T
    return _risk_constants(solution.today, solution.ahead, forward, risks, transition)


def next_state(model: Model, rule: Taylor) -> Taylor:
    """Expand next quarter's arguments z_{t+1} in w = (z_t, σ u_{t+1}).

    Parameters
    ----------
    model
        The model that `rule` solves.
    rule
        The decision rules of all its variables in z, to any order.

    Returns
    -------
    Taylor
        With the shapes (z,), (z, w), and so on to the order of `rule`.
    """
    k, size = len(model.states), rule[1].shape[1]
    result = [_pad_to_w(term[model.states], len(model.shocks), rows=size) for term in rule]
    result[1][k:-1, size:] = np.eye(len(model.shocks))
    result[1][-1, size - 1] = 1
    return result


def arguments(model: Model, rule: Taylor) -> Taylor:
    """Expand the equations' arguments (y_{t+1}, y_t, y_{t−1}, u_t) in w.

    Parameters
    ----------
    model
        The model that `rule` solves.
    rule
        The decision rules of all its variables in z, to any order.

    Returns
    -------
    Taylor
        With the shapes (arguments,), (arguments, w), and so on to the order of `rule`.
    """
    leads = taylor.compose([term[model.forward] for term in rule], next_state(model, rule))
    n, given = len(rule[0]), rule[1].shape[1] - 1
    rest = [_pad_to_w(term, len(model.shocks), rows=n + given) for term in rule]
    rest[1][n:, :given] = np.eye(given)
    return taylor.stack(leads, rest)


def nonlinear_terms_of(
    formulas: Derivatives, expansion: Taylor, inner: Taylor, order: int
) -> Array:
    """Apply `taylor.nonlinear_terms` to expressions that each use a subset of the arguments.

    Parameters
    ----------
    formulas, expansion
        The m expressions, and their expansion at the steady state.
    inner
        All the arguments expanded in w, from `arguments`.
    order
        2 or 3.

    Returns
    -------
    Array
        (m, w, w) or (m, w, w, w): the derivative of that order, less its term in the expressions'
        first derivatives.
    """
    return taylor.nonlinear_terms(
        expansion, [term[formulas.columns] for term in inner[:order]], order
    )


def _risk_constants(
    today: Array, ahead: Array, forward: list[int], risks: Array, transition: Array
) -> Array:
    """Solve for the constants g_σσ, by which risk shifts the decision rules in each regime.

    They solve today @ k[i] + ahead @ Σ_j transition[i, j] k[j, forward] + risks[i] = 0, where i is
    today's regime and j the next. `risks` and the result k are (regimes, variables).
    """
    inverse = np.linalg.inv(today)
    direct, feedback = -risks @ inverse.T, inverse @ ahead
    # Only the variables with a lead couple the regimes, so solve for those first.
    size = len(transition) * len(forward)
    coupling = (transition[:, None, :, None] * feedback[forward][:, None]).reshape(size, size)
    leads = np.linalg.solve(np.eye(size) + coupling, direct[:, forward].ravel())
    return direct - transition @ leads.reshape(len(transition), -1) @ feedback.T


def _pad_to_w(term: Array, shocks: int, rows: int) -> Array:
    """Turn derivatives in z into derivatives in w, and extend them to `rows` functions.

    The new rows, and the derivatives in next quarter's shocks, are zero.
    """
    result = np.zeros((rows, *(length + shocks for length in term.shape[1:])))
    result[tuple(map(slice, term.shape))] = term
    return result


def _solve_sylvester(target: Array, feedback: Array, forward: list[int], motion: Array) -> Array:
    """Solve the generalised Sylvester equation for a higher-order term X, by doubling.

    The equation is X + feedback @ X[forward, states, ...] @ (motion ⊗ ... ⊗ motion) = target.
    `feedback` is (variables, forward), and `motion`, (states, states + shocks), is the states'
    first-order law of motion. The block of X that appears in both terms is the sum of a geometric
    series, and each iteration doubles the number of terms summed.
    """
    k = len(motion)
    block = target[forward][(slice(None), *[slice(k)] * (target.ndim - 1))]
    left, right = -feedback[forward], motion[:, :k]
    for _ in range(MAX_DOUBLINGS):
        step = np.tensordot(left, taylor.transform(block, right), axes=1)
        block = block + step
        if np.abs(step).max(initial=0) <= 1e-16 * np.abs(block).max(initial=0):
            return target - np.tensordot(feedback, taylor.transform(block, motion), axes=1)
        left, right = left @ left, right @ right
    raise NumericsError("The higher-order terms do not converge: the model has a unit root.")


def _check_steady_state(equations: Taylor) -> None:
    """Raise `EquilibriumError` unless all derivatives are finite and all residuals near zero."""
    for term in equations:
        if not (finite := np.isfinite(term).reshape(len(term), -1).all(axis=1)).all():
            raise EquilibriumError(
                f"Equation {finite.argmin() + 1} or a derivative of it is not defined at the "
                "steady state."
            )
    errors = np.abs(equations[0]) / np.maximum(np.abs(equations[1]).max(axis=1), 1)
    if errors[worst := errors.argmax()] > STEADY_STATE_TOLERANCE:
        raise EquilibriumError(
            f"The values given are not a steady state: equation {worst + 1} is off by "
            f"{equations[0][worst]:.3g}."
        )
