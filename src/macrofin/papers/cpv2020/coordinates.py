"""The change of variables in which the global search runs.

The twelve estimated parameters can have several equilibria. A point in these twelve coordinates
determines both the parameters and one of their equilibria.

In the equilibrium that leaves out the root μ, the output gap is

    x_t = (θ2/μ) x_{t−1} + a π_t + b i_t.

The Euler equation (C.23) then fixes one combination of the slopes' two rows:

    (a + 1/γ) b_π + b b_i = (φ − θ1 − θ2/μ − μ,  μ a,  μ b + 1/γ).

So log μ, a, b and the orthogonal combination of the rows give the slopes and the equilibrium, with
no eigenvalue problem. A search over the slopes themselves stalls where two roots meet; in these
coordinates it passes smoothly to the other equilibrium.

The other coordinates are close to quantities that the data identify, which makes the objective
better conditioned. By index, a point holds:

- 0: log μ.
- 1, 2: a and b, divided by `LOADING_UNIT`.
- 3 to 5: the orthogonal combination of the rows of slopes. Its entries for π and i include their
  indirect effect through x.
- 6 to 11: the lower Cholesky factor of the covariance of the innovations to the output gap,
  inflation and the funds rate, including the trend, in the data's units.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.macro.reduced_form import (
    CORRELATIONS,
    SLOPES,
    VOLATILITIES,
    ReducedForm,
    shock_covariance,
)

ESTIMATED = SLOPES + VOLATILITIES + CORRELATIONS
LOADING_UNIT = 4.0  # dividing a and b by this gives percent of output per annual percent
UNIDENTIFIED_WITHOUT_LAG = (0, 3)  # the coordinates that change no moment if θ2 = 0
_ROWS, _COLUMNS = np.tril_indices(3)
_UNITS = np.array([[100], [400], [400]])  # to the data's units: output gap, inflation, funds rate
_TREND = np.outer([0, 1, 1], [0, 0, 1])  # their loadings on the shocks through trend inflation


class Models(NamedTuple):
    """The parameters and equilibria at m points, in quarterly decimals."""

    parameters: Array  # (m, 12) in the order of ESTIMATED
    omitted_root: Array  # (m,)
    transition: Array  # (m, 3, 3)
    impact: Array  # (m, 3, 3)
    factor: Array  # (m, 3, 3) lower Cholesky factor of the shocks' covariance


def to_models(block: ReducedForm, points: Array) -> Models:
    """Return the equilibria at `points`, (m, 12), stable or not. `block` gives the preferences."""
    root, loadings = np.exp(points[:, 0]), LOADING_UNIT * points[:, 1:3]
    inverse_gamma, lag = 1 / block.preferences.gamma, block.theta2 / root
    weights = loadings + np.array([inverse_gamma, 0])
    length = np.hypot(*weights.T)[:, None]
    fixed = np.column_stack([block.phi - block.theta1 - lag - root, root[:, None] * loadings])
    fixed[:, 2] += inverse_gamma
    along = weights / length
    slopes = along[:, :, None] * (fixed / length)[:, None]
    free = points[:, 3:6].copy()
    free[:, 0] /= LOADING_UNIT
    free[:, 1:] -= free[:, :1] * loadings
    slopes += _rotate_90_degrees(along)[:, :, None] * free[:, None]

    impact, observed = np.zeros((2, len(points), 3, 3))
    impact[:, 0, :2], impact[:, 1, 0], impact[:, 2, 1] = loadings, 1, 1
    transition = impact[:, :, :2] @ slopes
    transition[:, 0, 0] += lag
    observed[:, _ROWS, _COLUMNS] = points[:, 6:]
    gap, inflation, rate = np.moveaxis(observed / _UNITS, 1, 0)
    a, b = loadings[:, :1], loadings[:, 1:]
    trend = (a * inflation + b * rate - gap) / (a + b)
    factor = _cholesky_of_product(np.stack([inflation - trend, rate - trend, trend], axis=1))
    volatilities = np.sqrt(np.square(factor).sum(axis=2))
    unit = factor / volatilities[:, :, None]
    correlations = (unit @ unit.mT)[:, [0, 0, 1], [1, 2, 2]]
    parameters = np.column_stack([slopes.reshape(-1, 6), volatilities, correlations])
    return Models(parameters, root, transition, impact, factor)


def to_points(block: ReducedForm, parameters: Array) -> tuple[Array, Array]:
    """Convert `parameters`, (m, 12), to coordinates, with one point for each equilibrium.

    Return the n points, (n, 12), and their omitted roots, (n,). Rows whose correlations do not form
    a positive definite matrix are dropped.
    """
    parameters = parameters[np.linalg.eigvalsh(shock_covariance(parameters[:, 6:]))[:, 0] > 1e-18]
    found = block.equilibria(parameters[:, :6])
    loadings = found.impact[:, 0, :2]
    weights = loadings + np.array([1 / block.preferences.gamma, 0])
    across = _rotate_90_degrees(weights / np.hypot(*weights.T)[:, None])
    free = (across[:, :, None] * found.transition[:, 1:]).sum(axis=1)
    free[:, 1:] += free[:, :1] * loadings
    free[:, 0] *= LOADING_UNIT
    factor = np.linalg.cholesky(shock_covariance(parameters[found.point, 6:]))
    observed = _cholesky_of_product(_UNITS * (found.impact + _TREND) @ factor)
    columns = np.log(found.omitted_root), loadings / LOADING_UNIT, free
    return np.column_stack([*columns, observed[:, _ROWS, _COLUMNS]]), found.omitted_root


def to_point(block: ReducedForm) -> Array:
    """Return the point, (12,), of the block's own parameters and equilibrium."""
    points, roots = to_points(block, np.array([[getattr(block, name) for name in ESTIMATED]]))
    return points[np.abs(roots - block.omitted_root).argmin()]


def to_block(block: ReducedForm, point: Array) -> ReducedForm:
    """Return `block` with the parameters and the equilibrium of one point, (12,)."""
    model = to_models(block, point[None])
    values = dict(zip(ESTIMATED, model.parameters[0].tolist(), strict=True))
    return replace(block, omitted_root=float(model.omitted_root[0]), **values)


def _rotate_90_degrees(vectors: Array) -> Array:
    return vectors[:, ::-1] * [-1, 1]


def _cholesky_of_product(loadings: Array) -> Array:
    """Return the lower Cholesky factor of `loadings @ loadings.mT`, by a QR decomposition."""
    factor = np.asarray(np.linalg.qr(loadings.mT, mode="r")).mT
    return factor * np.sign(np.diagonal(factor, axis1=1, axis2=2))[:, None]
