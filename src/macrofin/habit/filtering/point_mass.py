"""A Rao-Blackwellised point-mass filter and smoother for ŝ.

The volatility of returns is informative about the level of ŝ, and a Gaussian filter cannot use that
information. So the distribution of ŝ is kept as probabilities on a grid. Given ŝ, the other states
are linear and Gaussian, and a Kalman filter tracks them: each grid point has its own mean, and all
share one covariance matrix. Each quarter has four steps, none of which uses random numbers:

1. Predict the linear states.
2. Update them with the macro data.
3. Branch each grid point into Gauss-Hermite nodes for the consumption surprise, and weight the
   nodes by the likelihood of the stock return and the bond yield.
4. Project the nodes back onto the grid.

Arrays are (sample, point, ...), so that many simulated samples are filtered at once. N is the
number of linear states.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse, special

from macrofin.arrays import Array
from macrofin.habit.filtering.state_space import MACRO, OBSERVED, StateSpace
from macrofin.habit.simulation import BURN_IN

POINTS, NODES = 400, 7  # needed by the smoother; 50 and 3 would suffice for the filter
BURN_IN_NODES = 15  # with no return observed, the surprise spreads ŝ over many grid points
OUTLIER = 3.0  # macro forecast errors beyond this many standard deviations are downweighted
MISSING_VARIANCE = 1e12  # a missing value gets this error variance, and so no weight
NEGLIGIBLE = 1e-100  # a floor on probabilities, which keeps logarithms and ratios finite


@dataclass(frozen=True, kw_only=True, eq=False)
class Posterior:
    """The posterior of ŝ in each quarter of each sample. Arrays are (sample, T, point)."""

    surplus: Array  # the value of ŝ at each point
    states: Array  # (..., n) the mean of Y at each point, from the data up to that quarter
    filtered: Array  # probabilities, from the data up to that quarter
    smoothed: Array  # probabilities, from all the data
    log_likelihood: Array  # (sample,) up to a constant, with returns unlevered

    def mean(self, *, smoothed: bool = True) -> Array:
        """Return the mean of ŝ, (sample, T)."""
        return ((self.smoothed if smoothed else self.filtered) * self.surplus).sum(axis=-1)

    def quantile(self, level: float) -> Array:
        """Return a quantile of smoothed ŝ, (sample, T)."""
        below = self.smoothed.cumsum(axis=-1) - self.smoothed / 2
        return np.vectorize(np.interp, signature="(),(k),(k)->()")(level, below, self.surplus)


@dataclass(frozen=True, kw_only=True, eq=False)
class _Belief:
    """The filter's current distribution: a mixture of normals, with one for each grid point."""

    surplus: Array  # (sample, point)
    log_weight: Array  # (sample, point); the weights add up to the likelihood so far
    mean: Array  # (sample, point, N) of the linear states
    covariance: Array  # (sample, N, N) of the linear states, common to all points

    @property
    def probability(self) -> Array:
        return special.softmax(self.log_weight, axis=1)


def infer_surplus(
    model: StateSpace, data: Array, *, points: int = POINTS, nodes: int = NODES
) -> Posterior:
    """Filter and smooth ŝ, which starts from its unconditional distribution.

    Parameters
    ----------
    model
        The result of `state_space`.
    data
        (sample, T, 5), the series of `OBSERVED` in the model's timing. NaN is a missing value.
    points, nodes
        The number of grid points for ŝ up to one half, and the number of quadrature nodes.

    Returns
    -------
    Posterior
        Filtered and smoothed probabilities. The smoother treats the grid point as a Markov chain.
    """
    # Even steps in √(1 − 2ŝ), in which shocks have about the same size everywhere.
    grid = np.append((1 - np.linspace(4.5, 0, points) ** 2) / 2, 0.5 + 0.01 * 2.0 ** np.arange(6))
    start = _unconditional(model, grid)
    belief = _Belief(**{name: x.repeat(len(data), axis=0) for name, x in vars(start).items()})
    n = len(model.economy.dynamics.states)
    surplus, states, filtered, backward_steps = [], [], [], []
    for quarter in model.observed(data).swapaxes(0, 1):
        belief, backward = _step(model, belief, quarter, grid, nodes)
        surplus.append(belief.surplus)
        states.append(belief.mean[..., :n] / 100)
        filtered.append(belief.probability)
        backward_steps.append(backward)
    smoothed = [filtered[-1]]
    for backward in backward_steps[:0:-1]:
        smoothed.append((backward.T @ smoothed[-1].ravel()).reshape(len(data), -1))
    return Posterior(
        surplus=np.stack(surplus, axis=1),
        states=np.stack(states, axis=1),
        filtered=np.stack(filtered, axis=1),
        smoothed=np.stack(smoothed[::-1], axis=1),
        log_likelihood=special.logsumexp(belief.log_weight, axis=1),
    )


def _unconditional(model: StateSpace, grid: Array) -> _Belief:
    """Approximate the unconditional distribution: filter `BURN_IN` quarters with no data."""
    belief = _Belief(
        surplus=np.zeros((1, len(grid))),
        log_weight=np.zeros((1, len(grid))),
        mean=np.zeros((1, len(grid), len(model.prior))),
        covariance=model.prior[None],
    )
    for _ in range(BURN_IN):
        belief, _ = _step(model, belief, np.full((1, len(OBSERVED)), np.nan), grid, BURN_IN_NODES)
    return replace(belief, log_weight=np.log(belief.probability))


def _step(
    model: StateSpace, belief: _Belief, quarter: Array, grid: Array, nodes: int
) -> tuple[_Belief, sparse.csc_array]:
    """Advance the filter by one quarter, whose data are (sample, 5).

    Also return the backward probabilities P(last quarter's point | this quarter's point), which the
    smoother needs.
    """
    transition_matrix = model.transition
    forecast = replace(
        belief,
        mean=belief.mean @ transition_matrix.T,
        covariance=transition_matrix @ belief.covariance @ transition_matrix.T + model.noise,
    )
    updated = _update_with_macro(model, forecast, quarter[:, : len(MACRO)])
    return _project_on_grid(
        updated, _update_with_markets(model, updated, quarter[:, len(MACRO) :], nodes), grid
    )


def _update_with_macro(model: StateSpace, belief: _Belief, macro: Array) -> _Belief:
    """Do the Kalman update with the macro data, (sample, 3), downweighting outliers.

    Beyond `OUTLIER` standard deviations, a forecast error's variance is inflated in proportion to
    the fourth power of that error.
    """
    design = model.design[: len(MACRO)]
    errors = np.nan_to_num(macro[:, None] - belief.mean @ design.T)
    variance = (design @ belief.covariance * design).sum(axis=-1)
    squares = (belief.probability[:, None] @ errors)[:, 0] ** 2 / variance
    outlier_variance = variance * (np.maximum(squares / OUTLIER**2, 1) ** 2 - 1)
    update = _Update.of(
        belief.covariance, design, np.where(np.isnan(macro), MISSING_VARIANCE, outlier_variance)
    )
    return replace(
        belief,
        log_weight=belief.log_weight + update.log_density(errors),
        mean=belief.mean + errors @ update.gain,
        covariance=update.covariance,
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class _Update:
    """The gain and covariances of a Kalman update with m observations, which need no data."""

    precision: Array  # (sample, m, m) the inverse covariance of the forecast errors
    gain: Array  # (sample, m, N)
    covariance: Array  # (sample, N, N) of the states, after the update

    @classmethod
    def of(cls, covariance: Array, design: Array, extra_variance: Array) -> "_Update":
        cross = design @ covariance
        variance = cross @ design.T + extra_variance[..., None] * np.eye(len(design))
        precision = np.linalg.inv(variance).astype(float)
        gain = precision @ cross
        after = covariance - cross.swapaxes(1, 2) @ gain
        return cls(precision=precision, gain=gain, covariance=(after + after.swapaxes(1, 2)) / 2)

    def log_density(self, errors: Array) -> Array:
        """Return the normal log density of forecast errors, (sample, any, m), up to a constant."""
        squares = np.einsum("sam,sam->sa", errors @ self.precision, errors)
        return (np.linalg.slogdet(self.precision)[1][:, None] - squares) / 2


@dataclass(frozen=True, kw_only=True, eq=False)
class _Branches:
    """Each point's quadrature nodes. Arrays are (sample, point, node, ...)."""

    surplus: Array
    log_weight: Array
    errors: Array  # (..., 3) in the forecasts of the return, the yield and the surprise
    update: _Update


def _update_with_markets(
    model: StateSpace, belief: _Belief, markets: Array, nodes: int
) -> _Branches:
    """Weight quadrature nodes for the consumption surprise by the market data, (sample, 2).

    Given the surprise, the stock return and the bond yield are Gaussian.
    """
    economy, design = model.economy, model.design[len(MACRO) :]
    missing = np.pad(np.isnan(markets), [(0, 0), (0, 1)])
    update = _Update.of(belief.covariance, design, MISSING_VARIANCE * missing)
    stock, bond_yield = np.nan_to_num(markets).T[..., None, None]
    forecast = (belief.mean @ design.T)[:, :, None]
    stock = stock + np.interp(belief.surplus, model.surplus, model.log_purchase_price)[..., None]
    stock -= forecast[..., 0]
    slope = economy.sensitivity(belief.surplus)[..., None] / 100
    expected = (economy.preferences.theta0 * belief.surplus + belief.mean @ model.drift)[..., None]
    expected += slope * forecast[..., 2]

    def stock_error(news: Array) -> Array:
        return stock - np.interp(expected + slope * news, model.surplus, model.log_payoff)

    # The return almost determines the surprise, which in a crash lies far from its forecast. So the
    # quadrature is adaptive: Gauss-Newton steps find the posterior mode and s.d. of the surprise.
    precision = np.linalg.inv(np.linalg.inv(update.precision)[:, ::2, ::2])  # without the yield
    (on_stock, across), (_, on_news) = precision.transpose(1, 2, 0)[..., None, None]
    centre, spread = np.zeros_like(stock), np.full_like(stock, 100 * economy.dynamics.sigma_c)
    for _ in range(3):
        up, down = stock_error(centre + spread), stock_error(centre - spread)
        error, derivative = (up + down) / 2, (up - down) / (2 * spread)
        spread = (on_stock * derivative**2 + 2 * across * derivative + on_news) ** -0.5
        gradient = (on_stock * derivative + across) * error + (
            across * derivative + on_news
        ) * centre
        centre = centre - spread**2 * gradient

    standard, weights = np.polynomial.hermite_e.hermegauss(nodes)
    news = centre + spread * standard
    surplus = expected + slope * news
    yield_error = (
        bond_yield - forecast[..., 1] - np.interp(surplus, model.surplus, model.bond_yield)
    )
    errors = np.stack([stock_error(news), yield_error, news], axis=-1)
    log_weight = update.log_density(errors.reshape(len(errors), -1, 3)).reshape(news.shape)
    log_weight += belief.log_weight[..., None] + np.log(spread)
    log_weight += np.log(weights / weights.sum()) + standard**2 / 2
    return _Branches(surplus=surplus, log_weight=log_weight, errors=errors, update=update)


def _project_on_grid(
    belief: _Belief, branches: _Branches, grid: Array
) -> tuple[_Belief, sparse.csc_array]:
    """Project the quadrature nodes onto the grid, preserving means and covariances.

    Each node's weight is split between the two grid points next to it. Also return the backward
    probabilities described in `_step`.
    """
    samples, points, nodes = branches.surplus.shape
    scale = branches.log_weight.max(axis=(1, 2), keepdims=True)
    weight = np.exp(np.maximum(branches.log_weight - scale, np.log(NEGLIGIBLE)))
    surplus = branches.surplus.clip(grid[0], grid[-1])
    position = np.interp(surplus, grid, np.arange(points))
    below = np.minimum(position.astype(np.int32), points - 2)
    upper = weight * (position - below)
    below += points * np.arange(samples, dtype=np.int32)[:, None, None]
    rows = np.stack([below, below + 1], axis=-1).ravel()
    shares = np.stack([weight - upper, upper], axis=-1).ravel()
    total = np.bincount(rows, shares, samples * points) + NEGLIGIBLE**2
    shares /= total[rows]

    def averaging(entries: int) -> sparse.csc_array:
        starts = np.arange(0, len(rows) + 1, entries, dtype=np.int32)
        return sparse.csc_array((shares, rows, starts), shape=(len(total), len(starts) - 1))

    over_nodes, over_points, gain = averaging(2), averaging(2 * nodes), branches.update.gain
    errors = (over_nodes @ branches.errors.reshape(-1, 3)).reshape(samples, points, 3)
    mean = (over_points @ belief.mean.reshape(samples * points, -1)).reshape(belief.mean.shape)
    mean += errors @ gain
    # Placing the mass at the grid point would overstate the variance of ŝ, and placing it at the
    # nodes' mean would understate it by as much. The midpoint of the two preserves the variance.
    centroid = (over_nodes @ surplus.ravel()).reshape(samples, points)
    mass: Array = total.reshape(samples, points).astype(float)
    centroid = np.where(mass > NEGLIGIBLE**1.5, centroid, grid)  # some points get no node

    # Add the variance among the means that merge at one point to the common covariance.
    weighted = weight[..., None] * branches.errors
    flat = (samples, -1, 3)
    among_errors = weighted.reshape(flat).swapaxes(1, 2) @ branches.errors.reshape(flat)
    cross = belief.mean.swapaxes(1, 2) @ np.einsum("spnm->spm", weighted) @ gain
    between_means = _second_moments(belief.mean, weight.sum(axis=2)) - _second_moments(mean, mass)
    between_means += cross + cross.swapaxes(1, 2) + gain.swapaxes(1, 2) @ among_errors @ gain
    merged = _Belief(
        surplus=(grid + centroid) / 2,
        log_weight=np.log(mass) + scale[..., 0],
        mean=mean,
        covariance=branches.update.covariance + between_means / mass.sum(axis=1)[:, None, None],
    )
    return merged, over_points


def _second_moments(mean: Array, weight: Array) -> Array:
    return (weight[..., None] * mean).swapaxes(1, 2) @ mean
