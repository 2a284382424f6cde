"""Amisano and Tristani's likelihood in plain NumPy, as their Appendix B.3 writes it.

It is the baseline of `benchmarks.posterior`, and an oracle of the tests. Each quarter treats all 64
pairs of regimes at once, and the target stays in the state with no variance.
"""

import numpy as np


def yields(dynamics, rate, exposure, maturities):
    """Return the yields' constants, slopes and curvatures, by the bond-price recursion of A.3."""
    drift, motion, motion_curvature = dynamics.motion
    variances, transition = dynamics.variances, dynamics.chains.transition
    a, b, c, kept = np.zeros(len(drift)), np.zeros(len(motion)), np.zeros(motion.shape), []
    for n in range(1, max(maturities) + 1):
        risk = variances @ (np.diag(c) / 2 + b**2 / 2 + b * exposure)
        a = transition @ a + drift @ b + risk - rate.constant[:, 0]
        c = motion.T @ c @ motion + np.tensordot(b, motion_curvature, 1) - rate.curvature[0]
        b = b @ motion - rate.slope[0]
        if n in maturities:
            kept.append((-a / n, -b / n, -c / n))
    constant, slope, curvature = map(np.array, zip(*kept, strict=True))
    return constant.T, slope, curvature


def expand(slope, curvature, x):
    """Return the values, without constants, and the Jacobians at the points x, (..., m)."""
    slope_change = (x @ curvature.reshape(-1, x.shape[-1]).T).reshape(*x.shape[:-1], *slope.shape)
    return ((slope + slope_change / 2) @ x[..., None])[..., 0], slope + slope_change


def kim_filter(dynamics, observed, errors, mean, covariance, data):
    """Return the log likelihoods, the regimes' probabilities and the states' means, by quarter."""
    transition, probabilities = dynamics.chains.transition, dynamics.chains.ergodic
    (drift, *motion), (constant, *loadings), count = dynamics.motion, observed, len(probabilities)
    shocks = dynamics.variances[:, None] * np.eye(len(mean))
    x, p, rows = np.tile(mean, (count, 1)), np.tile(covariance, (count, 1, 1)), []
    for t, y in enumerate(data):
        if t:
            value, jacobian = expand(*motion, x)
            x, p = drift + value, jacobian @ p @ jacobian.mT + shocks
        p[:, -1] = p[:, :, -1] = 0
        pairs = np.repeat(x[:, None], count, axis=1)
        pairs[..., -1] = dynamics.levels
        seen = ~np.isnan(y)
        value, jacobian = expand(*loadings, pairs)
        surprise, jacobian = (y - constant - value)[..., seen], jacobian[:, :, seen]
        cross = jacobian @ p[:, None]
        forecast = cross @ jacobian.mT + np.diag(np.square(errors)[seen])
        inverse = np.linalg.inv(forecast)
        scaled = (inverse @ surprise[..., None])[..., 0]
        log_density = -(surprise * scaled).sum(-1) / 2
        log_density -= np.linalg.slogdet(2 * np.pi * forecast)[1] / 2
        means = pairs + (scaled[..., None, :] @ cross)[..., 0, :]
        covariances = p[:, None] - cross.mT @ inverse @ cross

        best = log_density.max()
        joint = probabilities[:, None] * transition * np.exp(log_density - best) + 1e-300
        probabilities, shares = joint.sum(0) / joint.sum(), joint / joint.sum(0)
        x = np.einsum("ij,ija->ja", shares, means)
        deviations = (means - x)[..., None]
        p = np.einsum("ij,ijab->jab", shares, covariances + deviations * deviations.mT)
        p = (p + p.mT) / 2
        rows.append((best + np.log(joint.sum()), probabilities, probabilities @ x[:, :-1]))
    return tuple(map(np.array, zip(*rows, strict=True)))
