"""Appendix F of Campbell, Pflueger and Viceira in plain NumPy, vectorised over points and samples.

It is the baseline for timings and the independent reference for tests. It takes the data's targets
and the standard normal draws, and shares no code with the package's equilibria, VAR or objective.
"""

import numpy as np

BATCH = 32  # candidates at a time; larger batches fall out of the cache and are slower


def equilibria(block, slopes):
    """Solve eqs. (D.1) to (D.9) by eigendecomposition, for each row of `slopes`, (m, 6).

    Return, for every equilibrium, its row of `slopes`, its omitted root, and the matrices B and Σ.
    """
    gamma, scale = block.preferences.gamma, block.phi - block.theta1
    lead = np.array([[1, 1 / gamma, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [-scale, 0, -1 / gamma, 1]])
    lag = np.zeros((len(slopes), 4, 4))
    lag[:, 0, 3], lag[:, 3, 0], lag[:, 1:3, :3] = 1, -block.theta2, slopes.reshape(-1, 2, 3)
    roots, vectors = np.linalg.eig(np.linalg.solve(lead, lag))
    found = []
    for omitted in range(4):
        kept = [i for i in range(4) if i != omitted]
        ok = (np.abs(roots[:, kept]) < 1 - 1e-9).all(axis=1)
        ok &= (roots[:, omitted].imag == 0) & (roots[:, omitted].real > 1e-6)
        ok &= np.abs(np.linalg.det(vectors[:, :3][:, :, kept])) > 1e-10
        d11 = vectors[ok][:, :3][:, :, kept]
        transition = (d11 * roots[ok][:, None, kept] @ np.linalg.inv(d11)).real
        found.append((np.flatnonzero(ok), roots[ok, omitted].real, transition))
    row, root, transition = map(np.concatenate, zip(*found, strict=True))
    impact = np.tile(np.eye(3, k=-1), (len(row), 1, 1))
    impact[:, 0, :2] = transition[:, 0, 1:] + (transition[:, 1, 1:] - [0, 1]) / gamma
    impact[:, 0] /= root[:, None]
    return row, root, transition, impact


def objective(transition, impact, covariance, targets, draws, correlation):
    """The 52-moment objective of each candidate."""
    factor = np.linalg.cholesky(covariance)
    loading = impact @ factor
    variance, power = loading @ loading.mT, transition
    for _ in range(7):
        variance, power = variance + power @ variance @ power.mT, power @ power
    states = np.empty((len(draws), len(transition), 3, draws.shape[2]))
    states[0] = np.linalg.cholesky(variance + 1e-20 * np.eye(3)) @ draws[0]
    states[1:] = loading @ draws[1:, None]
    for t in range(1, len(draws)):
        states[t] += transition @ states[t - 1]
    trend = np.cumsum(factor[:, 2:] @ draws[1:, None], axis=0)
    series = np.concatenate([100 * states[:-1, :, :1], 400 * (states[1:, :, 1:] + trend)], axis=2)

    series = np.ascontiguousarray(series.transpose(1, 3, 2, 0))  # candidate, sample, variable, t
    both = np.concatenate([series[..., :-1], series[..., 1:]], axis=2)
    both -= both.mean(axis=-1, keepdims=True)
    cross = both @ both.mT
    slopes = np.linalg.solve(cross[..., :3, :3], cross[..., :3, 3:]).mT
    residual = (cross[..., 3:, 3:] - slopes @ cross[..., :3, 3:]) / (both.shape[-1] - 4)
    response, reached, means = np.linalg.cholesky(residual), 0, []
    for horizon in targets.design.horizons:
        response, reached = np.linalg.matrix_power(slopes, horizon - reached) @ response, horizon
        means.append(response.mean(axis=1).reshape(-1, 9))
    moments = np.delete(np.hstack(means), [1, 2, 5], axis=1)

    ahead = sum(np.linalg.matrix_power(transition, j) for j in range(20))
    news, gap = (ahead @ loading)[:, 2] + 20 * factor[:, 2], loading[:, 0]
    model = (news * gap).sum(1) / np.linalg.norm(news, axis=1) / np.linalg.norm(gap, axis=1)
    distance = ((moments - targets.values) ** 2 / targets.variances).sum(axis=1)
    return distance + 200 * np.abs(model - correlation)


def search(block, stage, parameters, targets, draws, correlation):
    """Return the best objective, its row of `parameters` and its omitted root."""
    if stage == "slopes":
        row, root, transition, impact = equilibria(block, parameters)
        covariance = np.tile(1e-6 * np.eye(3), (len(row), 1, 1))
    else:
        own = [block.b_pi_x, block.b_pi_pi, block.b_pi_i, block.b_i_x, block.b_i_pi, block.b_i_i]
        _, *solutions = equilibria(block, np.array([own]))
        sd, (a, b, c) = parameters[:, :3], parameters[:, 3:].T
        one = np.ones(len(a))
        correlations = np.array([[one, a, b], [a, one, c], [b, c, one]]).T
        row = np.flatnonzero(np.linalg.det(correlations) > 0)
        covariance = (correlations * sd[:, :, None] * sd[:, None, :])[row]
        chosen = np.full(len(row), np.abs(solutions[0] - block.omitted_root).argmin())
        root, transition, impact = (array[chosen] for array in solutions)

    with_consumption = impact @ covariance @ impact[:, 0, :, None]
    net_growth = transition[:, 0] + transition[:, 1] - [block.phi, 0, 1]
    resolvent = np.sqrt(2 - block.preferences.theta0) * np.eye(3) - transition
    far = (net_growth[:, None] @ np.linalg.solve(resolvent, with_consumption))[:, 0, 0]
    finite = np.flatnonzero(with_consumption[:, 0, 0] + far > 1e-20)
    values = np.concatenate(
        [
            objective(transition[i], impact[i], covariance[i], targets, draws, correlation)
            for i in np.split(finite, range(BATCH, len(finite), BATCH))
        ]
    )
    best = finite[values.argmin()]
    return values.min(), row[best], root[best]
