"""A particle Gibbs sweep against vectorised NumPy, and how its time grows with its size.

Run `python -m benchmarks.particle_gibbs` from the project's folder. A sweep draws the parameters,
the trends and four volatility factors, on data simulated from Table S2. Both versions take the same
Metropolis steps from the same state. The NumPy version works on all particles and factors at once,
replaces the Kalman filter's loop by a banded Cholesky factor, and has our expansion of the Bessel
function, which is faster than SciPy's. For the prior and other scalars it borrows our kernels.
"""

from benchmarks.timing import seconds  # isort: skip

import copy
import math

import numpy as np
from scipy.linalg.lapack import dpbtrf, dtbtrs
from scipy.special import ive

from macrofin.affine.gamma_process import log_path_density, transform_path
from macrofin.affine.kalman import log_likelihood, stationary_moments
from macrofin.affine.metropolis import NO_FACTOR
from macrofin.affine.parameters import factor_of, is_admissible
from macrofin.affine.particle_gibbs import draw_states
from macrofin.affine.priors import log_prior, to_theta
from macrofin.affine.process import StateProcess
from macrofin.affine.sampler import Sampler
from macrofin.papers.cw2020.inputs import CALIBRATIONS
from macrofin.papers.cw2020.sampling import prior_of

THETA = np.array([given.mean for given in CALIBRATIONS["four_factor"].values()])
MONTHS, PARTICLES, SWEEPS = 665, 100, 3
BELOW = np.arange(4) + np.arange(4)[:, None]  # the rows of a 4 by 4 matrix's lower band


def trend_precision(theta, h, y):
    """Solve for the trends given h, by a banded Cholesky factorisation of their precision.

    Returns the factor L for (x_0, ..., x_T) less their mean, L' times their posterior mean, and the
    log likelihood.
    """
    (a, b, c, d, loading), (*_, p11, p12, p22) = theta[2:7], stationary_moments(theta)
    weights, errors, size = 1 / h[:, :-1], y - theta[:2], p11 * p22 - p12**2
    shocks = np.zeros((2, 7))  # the two trend shocks, as functions of (x_t, x_(t+1))
    shocks[:, :4] = [-a, -b, 1, 0], [loading * a - c, loading * b - d, -loading, 1]
    products = (shocks[:, BELOW] * shocks[:, :4, None]).reshape(2, 16)
    entries, band = weights[2:].T @ products, np.zeros((len(y) + 1, 8))
    band[:-1] = entries[:, :8]
    band[1:] += entries[:, 8:]
    band[:-1, ::4] += weights[:2].T
    band[0, [0, 1, 4]] += p22 / size, -p12 / size, p11 / size
    root, scaled = dpbtrf(band.reshape(-1, 4).T, lower=1)[0], errors * weights[:2].T
    half = dtbtrs(root, np.append(scaled, [0, 0]), uplo="L")[0]
    log_determinant = 2 * np.log(root[0]).sum() - np.log(weights).sum() + math.log(size)
    quadratic = np.vdot(scaled, errors) - half @ half
    return root, half, -(log_determinant + quadratic) / 2 - len(y) * math.log(2 * math.pi)


def numpy_transition(nu, w, intensity):
    """Return log (B.5) without its term in sigma, at w = h' / sigma, intensity = phi h / sigma."""
    order, square = nu - 1, 4 * w * intensity
    radius = np.sqrt(order**2 + square)
    p = (order / radius) ** 2
    series = 1 + (0.125 - 5 / 24 * p + (81 + p * (385 * p - 462)) / (1152 * radius)) / radius
    log = radius + order * np.log(2 * w / (order + radius)) + np.log(series / np.sqrt(radius))
    if (near := radius < 40).any():
        n, z = np.broadcast_to(order, near.shape)[near], np.sqrt(square[near])
        power = n / 2 * np.log((w / intensity)[near])
        log[near] = np.log(math.sqrt(2 * math.pi) * ive(n, z)) + z + power
    return log - intensity - (w + math.log(2 * math.pi) / 2)


def numpy_path_density(factor, path):
    nu, phi, sigma = factor
    w = path / sigma
    first = (nu - 1) * math.log(w[0]) + nu * math.log(1 - phi) - (1 - phi) * w[0] - math.lgamma(nu)
    return first + numpy_transition(nu, w[1:], phi * w[:-1]).sum() - len(w) * math.log(sigma)


def numpy_transform_path(old, new, path):
    """The NumPy version of `transform_path`. Only the path's nonlinear recursion is a loop."""
    (nu, phi, sigma), (new_nu, new_phi, new_sigma), roots = old, new, np.sqrt(path)
    stretch, first_stretch = math.sqrt(new_sigma / sigma), math.sqrt((1 - phi) / (1 - new_phi))
    centres = np.append(nu * sigma / (1 - phi), phi * path[:-1] + sigma * (nu - 0.5))
    shocks = stretch * (roots - np.sqrt(centres))
    root = math.sqrt(new_nu * new_sigma / (1 - new_phi)) + first_stretch * float(shocks[0])
    floor, sqrt = new_sigma * (new_nu - 0.5), math.sqrt
    later = (root := sqrt(new_phi * root * root + floor) + e for e in shocks[1:].tolist())
    new_roots = np.array([root, *later])
    if new_roots.min() <= 0:
        return -math.inf
    path[:] = new_roots**2
    return np.log(stretch * new_roots / roots).sum() + math.log(first_stretch)


def numpy_update_block(block, prior, z, h, y, rng):
    def log_target(z, h):
        theta = to_theta(prior, z)
        path = 0 if i == NO_FACTOR else numpy_path_density(factor_of(theta, i), h[i])
        return log_prior(prior, z) + trend_precision(theta, h, y)[2] + path

    i, size = block.factor, len(block.step)
    current = log_target(z, h)
    for jump in rng.normal(size=(block.repeats, size)) @ block.step.T:
        new_z, new_h, log_jacobian = z.copy(), h, 0.0
        new_z[block.start : block.start + size] += jump
        if not is_admissible(theta := to_theta(prior, new_z)):
            continue
        if block.non_centred:
            old, new_h = factor_of(to_theta(prior, z), i), h.copy()
            log_jacobian = numpy_transform_path(old, factor_of(theta, i), new_h[i])
        if log_jacobian > -math.inf:
            proposed = log_target(new_z, new_h)
            if current - proposed - log_jacobian < rng.standard_exponential():
                z, h, current = new_z, new_h, proposed
    return z, h


def cumulative(log_weights):
    sums = np.exp(log_weights - log_weights.max(axis=1, keepdims=True)).cumsum(axis=1)
    return sums / sums[:, -1:]


def numpy_states(theta, h, y, particles, rng):
    """Appendix I.1.2, with the same arguments as `draw_states`."""
    (root, half, _), months = trend_precision(theta, h, y), len(y)
    x = dtbtrs(root, half + rng.normal(size=len(half)), uplo="L", trans="T")[0].reshape(-1, 2)
    shocks = np.hstack([y - theta[:2] - x[:-1], x[1:] - x[:-1] @ theta[2:6].reshape(2, 2).T])
    shocks[:, 3] -= theta[6] * shocks[:, 2]
    nu, phi, sigma = np.array([factor_of(theta, i) for i in range(4)]).T[..., None]
    shape, rows = (months + 1, 4, particles), np.arange(4)[:, None]
    particle_values, log_weights, uniforms = (
        np.empty(shape),
        np.zeros(shape),
        rng.random(shape) + rows,
    )
    normals = np.sqrt(sigma / 2) * rng.normal(size=shape)
    gammas, squares = sigma * rng.standard_gamma(nu - 0.5, shape), shocks[..., None] ** 2
    particle_values[0] = rng.gamma(nu, sigma / (1 - phi), shape[1:])
    for t in range(months):
        particle_values[t, :, 0] = h[:, t]
        log_weights[t] = -0.5 * (np.log(particle_values[t]) + squares[t] / particle_values[t])
        parents = np.searchsorted((cumulative(log_weights[t]) + rows).ravel(), uniforms[t])
        particle_values[t + 1] = (
            np.sqrt(phi * particle_values[t].ravel()[parents]) + normals[t]
        ) ** 2 + gammas[t]
    particle_values[-1, :, 0] = h[:, -1]
    intensities = phi / sigma * particle_values
    for t, uniform in zip(range(months, -1, -1), rng.random((months + 1, 4, 1)), strict=True):
        if t < months:
            log_weights[t] += numpy_transition(nu, h[:, t + 1, None] / sigma, intensities[t])
        h[:, t] = particle_values[t, rows[:, 0], (cumulative(log_weights[t]) < uniform).sum(axis=1)]
    return (theta[:2] + x).T


def numpy_sweep(s, y):
    """Do to the sampler `s` what `Sampler.sweep` does."""
    for block in s.blocks:
        s.z, s.h = numpy_update_block(block, s.prior, s.z, s.h, y, s.rng)
    return numpy_states(s.theta, s.h, y, s.particles, s.rng)


def simulated(months):
    rng = np.random.default_rng(0)
    states = StateProcess.from_theta(THETA).simulate(months, rng)
    return states[:, 4:].T.copy(), states[1:, :2].copy(), rng


def warmed_up(months):
    """Return a sampler whose proposals have been adapted, and its simulated data."""
    _, y, rng = simulated(months)
    sampler = Sampler(prior_of("four_factor"), months, 5, rng)
    for _ in range(100):
        sampler.sweep(y, adaptation_rate=0.3)
    return sampler, y


def milliseconds(*cases):
    """Time each (sweep, (sampler, y), particles), interleaved so that load affects all equally."""

    def once(sweep, start, particles):
        sampler, y = copy.deepcopy(start)
        sampler.particles = particles
        return seconds(lambda: [sweep(sampler, y) for _ in range(SWEEPS)])[0]

    return 1e3 / SWEEPS * np.min([[once(*case) for case in cases] for _ in range(9)], axis=0)


def check_agreement():
    """Assert that both versions' densities agree to rounding, and draws to Monte Carlo error."""
    h, y, _ = simulated(MONTHS)
    assert abs(trend_precision(THETA, h, y)[2] - log_likelihood(THETA, h, y)) < 1e-6
    for i, path in enumerate(h):
        old, new, ours, theirs = factor_of(THETA, i), factor_of(0.999 * THETA, i), +path, +path
        assert abs(numpy_path_density(old, path) - log_path_density(old, path)) < 1e-4
        assert abs(numpy_transform_path(old, new, theirs) - transform_path(old, new, ours)) < 1e-6
        assert np.allclose(theirs / ours, 1)

    def batch_means(sweep):
        sampler, y = warmed_up(20)
        draws = [
            np.r_[sweep(sampler, y).mean(axis=1), np.log(sampler.h).mean(axis=1), sampler.z]
            for _ in range(1000)
        ]
        return np.reshape(draws, (20, 50, -1)).mean(axis=1)

    ours, theirs = batch_means(Sampler.sweep), batch_means(numpy_sweep)
    error = np.sqrt((ours.var(axis=0) + theirs.var(axis=0)) / len(ours))
    assert (np.abs(ours.mean(axis=0) - theirs.mean(axis=0)) < 4 * error).all(), "posteriors differ"


def states_only(draw):
    return lambda s, y: draw(s.theta, s.h, y, s.particles, s.rng)


if __name__ == "__main__":
    check_agreement()
    start = warmed_up(MONTHS)
    print(f"{'':14}{'Particles':>11}{'NumPy, ms':>11}{'Ours, ms':>10}{'Times as fast':>15}")
    for name, sweeps, particles in (
        ("Whole sweep", (numpy_sweep, Sampler.sweep), PARTICLES),
        ("States alone", (states_only(numpy_states), states_only(draw_states)), PARTICLES),
        ("Whole sweep", (numpy_sweep, Sampler.sweep), 10),
    ):
        baseline, ours = milliseconds(*((sweep, start, particles) for sweep in sweeps))
        print(f"{name:14}{particles:11}{baseline:11.1f}{ours:10.1f}{baseline / ours:15.1f}")

    print(f"\n{'Months':>8}{'Particles':>11}{'ms a sweep':>12}")
    cases = [(Sampler.sweep, start, PARTICLES * k) for k in (1, 2, 4, 8)]
    cases += [(Sampler.sweep, warmed_up(MONTHS * k), PARTICLES) for k in (2, 4, 8)]
    for (_, (_, y), particles), time in zip(cases, milliseconds(*cases), strict=True):
        print(f"{len(y):8}{particles:11}{time:12.1f}")
