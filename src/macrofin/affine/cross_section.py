"""Estimate the preferences from yields, given the state process and estimates of the states.

This is least squares on all dates and maturities (Appendix I.2). The search runs over the mean
price-consumption ratio in place of beta, so a solution exists at every point that it accepts.

Yields say little about these parameters. Unrestricted, the search follows ridges on which gamma
tends to one as the consumption claim's exposure to the trends tends to infinity. The lower limit
on gamma and the upper limit on the roots of Phi^Q cut those ridges off.
"""

import itertools
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
import scipy
from scipy.optimize import least_squares

from macrofin.affine.bonds import Bonds, bonds_at
from macrofin.affine.consumption_claim import claim_at
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import TRENDS, StateProcess
from macrofin.arrays import Array
from macrofin.errors import InfinitePriceError, NumericsError, SettingsError

LEAST_PAYOUT, LEAST_GAMMA, LARGEST_ROOT = 0.1, 1.5, 0.999
# A point of the search holds consumption over wealth in percent a year, gamma, eta = 1 / psi, and
# the trends' block of 100 (Phi^Q - I) by rows. Yields are nearly linear in the first three.
_LOWER = np.array([LEAST_PAYOUT, LEAST_GAMMA, 0.05, *[-np.inf] * 4])
_UPPER = np.array([50.0, 500.0, 20.0, *[np.inf] * 4])
_START_BOX = ([0.2, 2, 0.2, -3, -1, -1.5, -3], [5, 8, 1.7, 0, 4, 0.5, 0])
_LIMITS = ("consumption over wealth", "risk aversion", "the elasticity", "the roots under Q")
_FIRST_STEPS, _FINALISTS, _LAST_STEPS = 40, 4, 400
_NO_PRICES = 1e3  # an error of this size stands for a point without prices
_STIFFNESS = 30.0  # of the penalty on roots beyond the limit


@dataclass(frozen=True, kw_only=True)
class PreferenceFit:
    """Preferences at one point of the search, and the nominal bonds that they price."""

    preferences: Preferences
    mean_pc: float
    beta: float
    bonds: Bonds
    point: Array  # of the search, from which another can start
    limits_reached: tuple[str, ...]


def fit_preferences(
    process: StateProcess,
    states: Array,
    yields: Array,
    months: tuple[int, ...],
    *,
    preference_shock: bool,
    starts: int | Array = 32,
) -> PreferenceFit:
    """Estimate the preferences by least squares on nominal yields.

    Parameters
    ----------
    process
        The state's law of motion, which is held fixed.
    states : (T, 4 + H)
        The state s = (g, h) at each date, in monthly decimals.
    yields : (T, maturities)
        In monthly decimals.
    months
        The maturities.
    preference_shock
        Whether to free the four entries of lambda_g that tie the trends to each other.
    starts
        The number of starting points, as the objective has several minima; or one such point.

    Returns
    -------
    PreferenceFit
        The best of the local minima, with the limits of the search that bind there.
    """
    errors = objective(process, states, yields, months)
    size = 7 if preference_shock else 3
    lower, upper = _LOWER[:size], _UPPER[:size]

    def search(points: Iterable[Array], steps: int) -> list[Array]:
        """Return where a search from each point ends, the best first."""
        options = {"bounds": (lower, upper), "x_scale": "jac", "ftol": 1e-10, "max_nfev": steps}
        ends = [least_squares(errors, x, **options) for x in points if errors(x)[0] != _NO_PRICES]
        if not ends:
            raise NumericsError("The search for the preferences found no point with finite prices.")
        return [end.x for end in sorted(ends, key=lambda end: end.cost)]

    if isinstance(starts, int):
        qmc = scipy.stats.qmc
        halton = qmc.scale(qmc.Halton(7, scramble=False).random(starts), *_START_BOX)
        finalists = search(halton[:, :size], _FIRST_STEPS)[:_FINALISTS]
    else:
        finalists = [starts]
    return fit_at(process, search(finalists, _LAST_STEPS)[0], longest=max(months))


def objective(
    process: StateProcess, states: Array, yields: Array, months: tuple[int, ...]
) -> Callable[[Array], Array]:
    """Return the errors whose squares the search sums, as a function of its point.

    The sum is the mean squared error in percent a year, less the part that no affine function of
    the states explains, plus the penalty on roots beyond their limit.
    """
    # Yields are linear in the states, so a QR decomposition shrinks T rows to 5 + H.
    q, r = np.linalg.qr(np.column_stack([np.ones(len(states)), states]))
    target, n, unit = q.T @ yields, np.array(months), 1200 / math.sqrt(yields.size)

    def errors(point: Array) -> Array:
        try:
            bonds = bonds_at(process, *_unpack(process, point), longest=max(months), nominal=True)
        except (InfinitePriceError, SettingsError):
            return np.full(target.size + 3, _NO_PRICES)
        coefficients = -np.column_stack([bonds.constant[n], bonds.loadings[n]]).T / n
        return np.append(unit * (r @ coefficients - target), _STIFFNESS * _excess_roots(point))

    return errors


def fit_at(process: StateProcess, point: Array, longest: int) -> PreferenceFit:
    """Return the preferences at a point of the search, and bonds of up to `longest` months."""
    preferences, mean_pc = _unpack(process, point)
    slack = np.minimum(point[:3] - _LOWER[:3], _UPPER[:3] - point[:3])
    reached = [*(slack < 1e-3), _excess_roots(point).any()]
    return PreferenceFit(
        preferences=preferences,
        mean_pc=mean_pc,
        beta=math.exp(claim_at(process, preferences, mean_pc).log_beta),
        bonds=bonds_at(process, preferences, mean_pc, longest=longest, nominal=True),
        point=point,
        limits_reached=tuple(itertools.compress(_LIMITS, reached)),
    )


def point_of(process: StateProcess, preferences: Preferences, mean_pc: float) -> Array:
    """Return the point of the search that has these preferences and this mean ratio."""
    point = np.array([1200 / math.exp(mean_pc), preferences.gamma, preferences.eta])
    if not preferences.tilt.any():
        return point
    phi_q = (process.phi_g - preferences.tilt)[TRENDS, TRENDS]
    return np.append(point, 100 * (phi_q - np.eye(2)))


def _unpack(process: StateProcess, point: Array) -> tuple[Preferences, float]:
    """Return the preferences and the mean log price-consumption ratio."""
    tilt = np.zeros((4, 4))
    if len(point) > 3:
        phi_q = np.eye(2) + point[3:].reshape(2, 2) / 100
        tilt[TRENDS, TRENDS] = process.phi_g[TRENDS, TRENDS] - phi_q
    return Preferences(gamma=point[1], psi=1 / point[2], tilt=tilt), math.log(1200 / point[0])


def _excess_roots(point: Array) -> Array:
    """Return three numbers that are zero while no root of Phi^Q has a modulus beyond the limit.

    They come from a determinant and a trace, which are smooth where the roots themselves are not.
    """
    if len(point) == 3:
        return np.zeros(3)
    a, b, c, d = (np.array([1, 0, 0, 1]) + point[3:] / 100) / LARGEST_ROOT
    trace, determinant = a + d, a * d - b * c
    excess = [1e4 * (trace - 1 - determinant), 100 * (determinant - 1), -trace - 1 - determinant]
    return np.maximum(excess, 0)
