"""Estimate the preferences from yields, given the state process and estimates of the states.

The method is multistart nonlinear least squares on all dates and maturities (Appendix I.2).
`yield_errors` defines the objective, its constraints, and the parameter vector (a "point").
"""

import contextlib
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy

from macrofin.affine.bonds import Bonds, price_bonds_at_ratio
from macrofin.affine.consumption_claim import solve_claim
from macrofin.affine.existence import mean_ratio
from macrofin.affine.local_search import minimise_errors
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import StateProcess
from macrofin.affine.yield_errors import limits_reached, objective, unpack
from macrofin.arrays import Array
from macrofin.errors import InfinitePriceError, NumericsError, SettingsError

# The objective has two kinds of local minimum: either both trends are persistent under Q, or one
# eigenvalue of Phi^Q is near zero or negative. Each kind has a box (lower, upper) of starting
# points.
_PERSISTENT_BOX = ([0.2, 2, 0.2, -3, -1, -1.5, -3], [5, 8, 1.7, 0, 4, 0.5, 0])
# In this box, the last four entries are two angles that give the eigenvectors, and the percentage
# by which each eigenvalue is below one.
_TRANSITORY_BOX = ([0.2, 1.6, 0.2, 0, 0.3, 0.2, 20], [5, 12, 1.7, math.pi, math.pi - 0.3, 3, 190])
_CANDIDATES_PER_START = 8  # points tried per start, because many have no finite prices
# Most evaluations in the first and in the second stage.
_FIRST_STAGE_STEPS, _SECOND_STAGE_STEPS = 30, 400
_STARTS_PER_FINALIST = 8  # the best of every so many starts go on to the second stage


@dataclass(frozen=True, kw_only=True)
class PreferenceFit:
    """Preferences at one point of the search, and the nominal bonds that they price."""

    preferences: Preferences
    mean_pc: float  # the mean log ratio of price to a month's consumption
    beta: float  # the monthly discount factor
    bonds: Bonds
    point: Array  # (3,) or (7,), the parameter vector of `yield_errors`
    limits_reached: tuple[str, ...]  # the binding constraints, from `yield_errors.LIMITS`
    end_points: tuple[Array, ...] = ()  # the points at which all the local searches stopped


def fit_preferences(
    process: StateProcess,
    states: Array,
    yields: Array,
    months: tuple[int, ...],
    *,
    preference_shock: bool,
    starts: int | Array = 32,
    held: Mapping[str, float] | None = None,
    min_mean_root: float | None = None,
    extra_starts: Sequence[Array] = (),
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
        The maturities of `yields`.
    preference_shock
        Whether to estimate the trends' 2 by 2 block of lambda_g, or else set it to zero.
    starts
        The number of starting points, half for each kind of local minimum, or else a single
        starting point. Without the preference shock, or with `min_mean_root`, there is only
        one kind of minimum, and half the number are used.
    held
        Fixed values for any of "beta", "gamma" and "psi", which are then not estimated.
    min_mean_root
        A lower bound on the mean of the trends' two eigenvalues under Q. A value near one keeps
        both trends persistent.
    extra_starts
        More starting points, such as the result of a more restricted fit.

    Returns
    -------
    PreferenceFit
        The best of the local minima, with the constraints that bind there.
    """
    held = held or {}
    entries = _held_entries(held)
    errors = objective(
        process, states, yields, months, beta=held.get("beta"), min_mean_root=min_mean_root
    )

    def search(points: Iterable[Array], steps: int) -> Iterator[tuple[float, Array]]:
        for point in points:
            start = np.array([entries.get(i, x) for i, x in enumerate(point)])
            if end := minimise_errors(errors, start, steps, entries):
                yield end

    first_stage = list(search(extra_starts, _FIRST_STAGE_STEPS))
    if isinstance(starts, int):
        kinds = _starting_points(
            _CANDIDATES_PER_START * starts, preference_shock, min_mean_root is not None
        )
        for points in kinds:
            first_stage += itertools.islice(
                search(points, _FIRST_STAGE_STEPS), math.ceil(starts / 2)
            )
        finalists = _best_first(first_stage)[: math.ceil(starts / _STARTS_PER_FINALIST)]
    else:
        finalists = [starts, *_best_first(first_stage)]
    second_stage = list(search(finalists, _SECOND_STAGE_STEPS))
    end_points = tuple(_best_first(second_stage + first_stage))
    for point in end_points:
        if fit := solution_at(process, point, max(months)):
            return replace(fit, end_points=end_points)
    raise NumericsError(
        "The search for the preferences found no point with finite prices. Use more starting "
        "points, or hold fewer parameters fixed."
    )


def solution_at(process: StateProcess, point: Array, longest: int) -> PreferenceFit | None:
    """Return the fit at `point` if it is the model's solution for the implied beta, or else None.

    A search can stop on the boundary of the region where a solution exists, or at the higher of two
    fixed points, because the objective penalises these only locally. Solving again from beta
    detects both cases.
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
        beta=math.exp(solve_claim(process, preferences, mean_pc).log_beta),
        bonds=price_bonds_at_ratio(process, preferences, mean_pc, longest=longest, nominal=True),
        point=point,
        limits_reached=limits_reached(process, point),
    )


def _held_entries(held: Mapping[str, float]) -> dict[int, float]:
    """Validate the fixed values, and return them by their index in a point.

    Beta is not an entry of a point, so a penalty in the objective fixes it instead.
    """
    for name, value in held.items():
        if name not in ("beta", "gamma", "psi"):
            raise SettingsError(f"Only beta, gamma and psi can be held, not '{name}'.")
        if not 0 < value < math.inf or (value == 1 and name != "beta"):
            raise SettingsError(f"The model has no solution with {name} held at {value}.")
    gamma = {1: held["gamma"]} if "gamma" in held else {}
    return gamma | ({2: 1 / held["psi"]} if "psi" in held else {})


def _starting_points(count: int, preference_shock: bool, persistent: bool) -> list[Array]:
    """Return Halton points, (count, 3 or 7), for each kind of local minimum that is allowed."""
    qmc = scipy.stats.qmc
    halton = qmc.Halton(7, scramble=False).random(count)
    slow, transitory = qmc.scale(halton, *_PERSISTENT_BOX), qmc.scale(halton, *_TRANSITORY_BOX)
    if persistent or not preference_shock:
        return [slow if preference_shock else slow[:, :3]]
    angles = np.cumsum(transitory[:, 3:5], axis=1)
    vectors = np.stack([np.cos(angles), np.sin(angles)], axis=1)
    transitory[:, 3:] = (-vectors * transitory[:, None, 5:] @ np.linalg.inv(vectors)).reshape(
        count, 4
    )
    return [slow, transitory]


def _best_first(end_points: Iterable[tuple[float, Array]]) -> list[Array]:
    """Return the points of (sum of squares, point) pairs, in order of increasing error."""
    return [point for _, point in sorted(end_points, key=lambda end: end[0])]
