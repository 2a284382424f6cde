"""Particle Gibbs against vectorised NumPy, and how its time grows with its size.

Run `python -m benchmarks.particle_gibbs` from the project's folder. Both versions draw the trends
and four volatility factors given the parameters, step (G.6), on data simulated from Table S2. The
NumPy version works on all particles and all factors at once, and draws its uniforms in advance.
"""

from benchmarks.timing import seconds  # isort: skip

import numpy as np
from scipy.special import ive

from macrofin.affine.particle_gibbs import draw_states
from macrofin.affine.process import StateProcess
from macrofin.papers.cw2020.inputs import CALIBRATIONS

THETA = np.array([given.mean for given in CALIBRATIONS["four_factor"].values()])
THETA[-3:] = 6.64e-7, 0.98, 3.4e-9  # nu = 3.9, not the printed 391: no high orders for SciPy
PROCESS = StateProcess.from_theta(THETA)
MONTHS, PARTICLES = 665, 100


def numpy_trend(h, y, rng):
    """Forward filtering and backward sampling; only the filter's loop cannot be vectorised."""
    phi, mu = PROCESS.phi_g[2:, 2:], PROCESS.mu_g[2:]
    shocks = PROCESS.shock_covariance(h.T)
    mean, variance, steps = PROCESS.mean_g[2:], PROCESS.covariance()[2:4, 2:4], []
    for t, observed in enumerate(y):
        gain = variance @ np.linalg.inv(variance + shocks[t, :2, :2])
        now, spread = mean + gain @ (observed - mean), variance - gain @ variance
        mean, variance = mu + phi @ now, phi @ spread @ phi.T + shocks[t, 2:4, 2:4]
        steps.append((now, spread, mean, variance))
    now, spread, ahead, spread_ahead = map(np.array, zip(*steps, strict=True))
    back = spread @ phi.T @ np.linalg.inv(spread_ahead)
    noise = np.linalg.cholesky(spread - back @ phi @ spread) @ rng.normal(size=(len(y), 2, 1))
    x = np.vstack([now + (noise - back @ ahead[..., None])[..., 0], mean])
    x[-1] += np.linalg.cholesky(variance) @ rng.normal(size=2)
    for t in reversed(range(len(y))):
        x[t] += back[t] @ x[t + 1]
    return x


def cumulative(log_weights):
    sums = np.exp(log_weights - log_weights.max(axis=1, keepdims=True)).cumsum(axis=1)
    return sums / sums[:, -1:]


def numpy_states(theta, h, y, particles, rng):
    """Appendix I.1.2, with the same arguments as `draw_states`."""
    x, months = numpy_trend(h, y, rng), len(y)
    shocks = np.hstack([y - x[:-1], x[1:] - PROCESS.mu_g[2:] - x[:-1] @ PROCESS.phi_g[2:, 2:].T])
    shocks[:, 3] -= theta[6] * shocks[:, 2]
    nu, phi, sigma = (a[:, None] for a in (PROCESS.nu, PROCESS.phi_h, PROCESS.sigma_h))
    shape, rows = (months + 1, 4, particles), np.arange(4)[:, None]
    cloud, log_weights, uniforms = np.empty(shape), np.zeros(shape), rng.random(shape) + rows
    normals = np.sqrt(sigma / 2) * rng.normal(size=shape)
    gammas = sigma * rng.standard_gamma(nu - 0.5, shape)
    cloud[0] = rng.gamma(nu, sigma / (1 - phi), shape[1:])
    for t in range(months):
        cloud[t, :, 0] = h[:, t]
        log_weights[t] = -0.5 * (np.log(cloud[t]) + shocks[t, :, None] ** 2 / cloud[t])
        parents = np.searchsorted((cumulative(log_weights[t]) + rows).ravel(), uniforms[t])
        cloud[t + 1] = (np.sqrt(phi * cloud[t].ravel()[parents]) + normals[t]) ** 2 + gammas[t]
    cloud[-1, :, 0] = h[:, -1]
    for t, uniform in zip(range(months, -1, -1), rng.random((months + 1, 4, 1)), strict=True):
        if t < months:
            intensity = phi * cloud[t] / sigma
            z = 2 * np.sqrt(intensity * h[:, t + 1, None] / sigma)
            log_weights[t] += (
                np.log(ive(nu - 1, z)) + z - intensity - (nu - 1) / 2 * np.log(intensity)
            )
        h[:, t] = cloud[t, rows[:, 0], (cumulative(log_weights[t]) < uniform).sum(axis=1)]
    return x.T


def simulated(months):
    rng = np.random.default_rng(0)
    states = PROCESS.simulate(months, rng)
    return states[:, 4:].T.copy(), states[1:, :2].copy(), rng


def milliseconds(draw, months, particles):
    h, y, rng = simulated(months)
    return 1e3 * seconds(lambda: draw(THETA, h, y, particles, rng), repeats=7)[0]


def mean_log_volatility(draw):
    """Return batch means on a short sample, by which the two versions are shown to agree."""
    h, y, rng = simulated(20)
    levels = [(draw(THETA, h, y, 30, rng), np.log(h).mean(axis=1))[1] for _ in range(1000)]
    return np.reshape(levels, (20, -1, 4)).mean(axis=1)


if __name__ == "__main__":
    ours, theirs = mean_log_volatility(draw_states), mean_log_volatility(numpy_states)
    error = np.sqrt((ours.var(axis=0) + theirs.var(axis=0)) / len(ours))
    assert (np.abs(ours.mean(axis=0) - theirs.mean(axis=0)) < 4 * error).all(), "another posterior"

    baseline, base = (milliseconds(draw, MONTHS, PARTICLES) for draw in (numpy_states, draw_states))
    print(f"NumPy {baseline:.0f} ms, ours {base:.1f} ms: {baseline / base:.1f} times as fast.")
    print(f"{'Months':>8}{'Particles':>11}{'ms':>9}{'ns per particle, month and factor':>36}")
    sizes = [(MONTHS, PARTICLES * k) for k in (1, 2, 4, 8)]
    for months, particles in sizes + [(MONTHS * k, PARTICLES) for k in (2, 4, 8)]:
        time = milliseconds(draw_states, months, particles)
        print(f"{months:8}{particles:11}{time:9.1f}{1e6 * time / (4 * months * particles):36.1f}")
