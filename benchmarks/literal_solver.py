"""A direct implementation of Pflueger and Rinaldi's Appendix D.1.3, compiled with numba.

It integrates over all three shocks by quadrature at every grid point. It is the baseline for speed
and, with enough nodes, the reference against which `paper_grid` is tested. It uses the model's
matrices and the grid, but none of that solver's code. Like that solver it omits the lagged output
gap, which halves its work, and it moves invariant terms out of the inner loops.
"""

import itertools
import math

import numba
import numpy as np


def gauss_legendre(n, width=8.0):
    """Nodes and probabilities of eq. (A197)."""
    nodes, weights = np.polynomial.legendre.leggauss(n)
    weights = weights * np.exp(-((width * nodes) ** 2) / 2)
    return width * nodes, weights / weights.sum()


def solve_literally(economy, grid, *, strips=300, bond_quarters=80, orthogonal_nodes=15):
    """Return the log price-consumption ratio and the longest real and nominal log bond prices.

    Each is (ŝ, corner). The model must have the papers' three states.
    """
    p, d = economy.preferences, economy.dynamics
    B, A, s = d.transition, grid.rotation, grid.surplus[:, None]
    z = np.array(list(itertools.product((-1, 1), repeat=3))) * grid.half_width
    y = z @ np.linalg.inv(A).T
    e1, e2, e3 = np.eye(3)
    sigma_c = math.sqrt(d.impact[0] @ d.shock_covariance @ d.impact[0])
    s_bar = sigma_c * math.sqrt(p.gamma / (1 - p.theta0))
    lam = np.where(s < (1 - s_bar**2) / 2, np.sqrt(np.abs(1 - 2 * s)) / s_bar - 1, 0)
    rate, growth = y @ (e3 - e2 @ B), y @ d.growth
    mean_m = -p.r_bar - rate - p.gamma / 2 * (1 - p.theta0) * (1 - 2 * s)  # (A108)
    risk = p.gamma * (1 + lam) * sigma_c
    shock_sd = np.sqrt(np.diag(A @ d.innovation_covariance @ A.T).clip(0)).round()
    trend = A @ d.impact @ d.shock_covariance @ d.trend_shock  # vec* in (A136)
    trend_rest = d.trend_shock @ d.shock_covariance @ d.trend_shock - trend @ trend
    # Every node of a shock with no variance would give the same term.
    second, third = (gauss_legendre(orthogonal_nodes if sd else 1) for sd in shock_sd[1:])

    def step(previous, known, on_shocks, on_first):
        return _triple_sum(
            previous.reshape(-1, 2, 2, 2),
            known,
            (on_shocks[0] + on_first).ravel(),
            on_shocks * shock_sd,
            z @ (A @ B @ np.linalg.inv(A)).T,
            p.theta0 * s + rate / p.gamma - growth,  # (A115)
            (lam * sigma_c).ravel(),
            grid.surplus,
            grid.half_width,
            shock_sd,
            (gauss_legendre(40), second, third),
        )

    def two_quarter_bond(short_rate, v):  # (A131) and (A133)
        premium = p.gamma * (1 + lam) * (d.impact[0] @ d.shock_covariance @ v)
        rates = y @ (short_rate @ (np.eye(3) + B))
        return -rates + v @ d.shock_covariance @ v / 2 + premium - 2 * p.r_bar

    strip = mean_m + p.g + growth + (risk - sigma_c) ** 2 / 2  # (A121)
    total = np.exp(strip)
    for _ in range(2, strips + 1):
        strip = step(strip, mean_m + p.g + growth, sigma_c * e1, -risk)
        total += np.exp(strip)

    real = two_quarter_bond(e3 - e2 @ B, (e3 - e2 @ B) @ d.impact)
    nominal = two_quarter_bond(e3, (e2 + e3) @ d.impact + 2 * d.trend_shock)
    for n in range(3, bond_quarters + 1):
        real = step(real, mean_m, np.zeros(3), -risk)
        known = mean_m - y @ (e2 @ B) + n**2 * trend_rest / 2
        nominal = step(nominal, known, -(e2 @ np.linalg.inv(A) + n * trend), -risk)
    return np.log(total), real, nominal


@numba.njit(fastmath=True)
def _triple_sum(
    f, known, on_first, on_shocks, mean_z, mean_s, volatility, s_grid, width, sd, rules
):
    (x1, p1), (x2, p2), (x3, p3) = rules
    result = np.empty_like(known)
    for point in range(len(s_grid)):
        for corner in range(8):
            total = 0.0
            for i in range(len(x1)):
                s = mean_s[point, corner] + volatility[point] * x1[i]
                low = min(max(np.searchsorted(s_grid, s) - 1, 0), len(s_grid) - 2)
                ws = (s - s_grid[low]) / (s_grid[low + 1] - s_grid[low])
                w1 = ((mean_z[corner, 0] + x1[i]) / width[0] + 1) / 2
                f00, f01 = _between(f, low, ws, w1, 0, 0), _between(f, low, ws, w1, 0, 1)
                f10, f11 = _between(f, low, ws, w1, 1, 0), _between(f, low, ws, w1, 1, 1)
                first = known[point, corner] + on_first[point] * x1[i]
                for j in range(len(x2)):
                    w2 = ((mean_z[corner, 1] + sd[1] * x2[j]) / width[1] + 1) / 2
                    f0, f1 = f00 + w2 * (f10 - f00), f01 + w2 * (f11 - f01)
                    for k in range(len(x3)):
                        w3 = ((mean_z[corner, 2] + sd[2] * x3[k]) / width[2] + 1) / 2
                        shocks = on_shocks[1] * x2[j] + on_shocks[2] * x3[k]
                        value = first + shocks + f0 + w3 * (f1 - f0)
                        total += p1[i] * p2[j] * p3[k] * math.exp(value)
            result[point, corner] = math.log(total)
    return result


@numba.njit(fastmath=True)
def _between(f, low, ws, w1, a, b):
    near = f[low, 0, a, b] + ws * (f[low + 1, 0, a, b] - f[low, 0, a, b])
    far = f[low, 1, a, b] + ws * (f[low + 1, 1, a, b] - f[low, 1, a, b])
    return near + w1 * (far - near)
