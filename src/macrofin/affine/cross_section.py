"""Estimate the preferences from yields, given the state process and estimates of the states.

This is least squares on all dates and maturities (Appendix I.2), from many starts. `yield_errors`
has the objective, its limits and the layout of a point.
"""

import contextlib
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy

from macrofin.affine.bonds import Bonds, bonds_at
from macrofin.affine.consumption_claim import claim_at
from macrofin.affine.descent import descend
from macrofin.affine.existence import mean_ratio
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import StateProcess
from macrofin.affine.yield_errors import limits_reached, objective, unpack
from macrofin.arrays import Array
from macrofin.errors import InfinitePriceError, NumericsError, SettingsError

# Minima are of two kinds: both trends are persistent under Q, or one root is near zero or below.
_PERSISTENT_BOX = ([0.2, 2, 0.2, -3, -1, -1.5, -3], [5, 8, 1.7, 0, 4, 0.5, 0])
# The last four are the angles of the eigenvectors, and how many percent each root is below one.
_FAST_BOX = ([0.2, 1.6, 0.2, 0, 0.3, 0.2, 20], [5, 12, 1.7, math.pi, math.pi - 0.3, 3, 190])
_CANDIDATES = 8  # for each start, as many points have no prices
_FIRST_STEPS, _LAST_STEPS = 30, 400
_STARTS_TO_A_FINALIST = 8


@dataclass(frozen=True, kw_only=True)
class PreferenceFit:
    """Preferences at one point of the search, and the nominal bonds that they price."""

    preferences: Preferences
    mean_pc: float
    beta: float
    bonds: Bonds
    point: Array  # of the search, from which another can start
    limits_reached: tuple[str, ...]
    ends: tuple[Array, ...] = ()  # the points at which all the local searches stopped


def fit_preferences(
    process: StateProcess,
    states: Array,
    yields: Array,
    months: tuple[int, ...],
    *,
    preference_shock: bool,
    starts: int | Array = 32,
    held: Mapping[str, float] | None = None,
    least_mean_root: float | None = None,
    also_from: Sequence[Array] = (),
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
        The number of starting points, half for each kind of minimum; or one such point. Without
        the shock, or with `least_mean_root`, there is only one kind, and half are used.
    held
        Values at which to hold any of "beta", "gamma" and "psi".
    least_mean_root
        A lower limit near one on the mean root of Phi^Q, which keeps both trends persistent.
    also_from
        More starting points, such as the result of a more restricted fit.

    Returns
    -------
    PreferenceFit
        The best of the local minima, with the limits of the search that bind there.
    """
    held = held or {}
    entries = _held_entries(held)
    errors = objective(
        process, states, yields, months, beta=held.get("beta"), least_mean_root=least_mean_root
    )

    def search(points: Iterable[Array], steps: int) -> Iterator[tuple[float, Array]]:
        for point in points:
            start = np.array([entries.get(i, x) for i, x in enumerate(point)])
            if end := descend(errors, start, steps, entries):
                yield end

    first = list(search(also_from, _FIRST_STEPS))
    if isinstance(starts, int):
        kinds = _starting_points(
            _CANDIDATES * starts, preference_shock, least_mean_root is not None
        )
        for points in kinds:
            first += itertools.islice(search(points, _FIRST_STEPS), math.ceil(starts / 2))
        finalists = _best_first(first)[: math.ceil(starts / _STARTS_TO_A_FINALIST)]
    else:
        finalists = [starts, *_best_first(first)]
    last = list(search(finalists, _LAST_STEPS))
    ends = tuple(_best_first(last + first))
    for point in ends:
        if fit := solution_at(process, point, max(months)):
            return replace(fit, ends=ends)
    raise NumericsError("The search for the preferences found no point with finite prices.")


def solution_at(process: StateProcess, point: Array, longest: int) -> PreferenceFit | None:
    """Like `fit_at`, but return None unless solving afresh from the fit's beta gives this point.

    A search can stop at the very edge of existence, or at a higher fixed point: the objective's
    penalty on those is only local.
    """
    with contextlib.suppress(InfinitePriceError, SettingsError):
        fit = fit_at(process, point, longest)
        if mean_ratio(process, fit.preferences, fit.beta) > fit.mean_pc - 1e-3:
            return fit
    return None


def fit_at(process: StateProcess, point: Array, longest: int) -> PreferenceFit:
    """Return the preferences at a point of the search, and bonds of up to `longest` months."""
    preferences, mean_pc = unpack(process, point)
    return PreferenceFit(
        preferences=preferences,
        mean_pc=mean_pc,
        beta=math.exp(claim_at(process, preferences, mean_pc).log_beta),
        bonds=bonds_at(process, preferences, mean_pc, longest=longest, nominal=True),
        point=point,
        limits_reached=limits_reached(process, point),
    )


def _held_entries(held: Mapping[str, float]) -> dict[int, float]:
    """Return the held values by their place in a point. Beta has none: a penalty holds it."""
    for name, value in held.items():
        if name not in ("beta", "gamma", "psi"):
            raise SettingsError(f"Only beta, gamma and psi can be held, not '{name}'.")
        if not 0 < value < math.inf or (value == 1 and name != "beta"):
            raise SettingsError(f"The model has no solution with {name} held at {value}.")
    gamma = {1: held["gamma"]} if "gamma" in held else {}
    return gamma | ({2: 1 / held["psi"]} if "psi" in held else {})


def _starting_points(count: int, preference_shock: bool, persistent: bool) -> list[Array]:
    """Return `count` evenly spread points, in rows, for each kind of minimum that is allowed."""
    qmc = scipy.stats.qmc
    halton = qmc.Halton(7, scramble=False).random(count)
    slow, fast = qmc.scale(halton, *_PERSISTENT_BOX), qmc.scale(halton, *_FAST_BOX)
    if persistent or not preference_shock:
        return [slow if preference_shock else slow[:, :3]]
    angles = np.cumsum(fast[:, 3:5], axis=1)
    vectors = np.stack([np.cos(angles), np.sin(angles)], axis=1)
    fast[:, 3:] = (-vectors * fast[:, None, 5:] @ np.linalg.inv(vectors)).reshape(count, 4)
    return [slow, fast]


def _best_first(ends: Iterable[tuple[float, Array]]) -> list[Array]:
    return [point for _, point in sorted(ends, key=lambda end: end[0])]
