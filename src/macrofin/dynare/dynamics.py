"""From a decision rule to the stationary dynamics that the pricing engine takes.

The rule has three more variables than the file: consumption growth, inflation and the nominal rate.
Shocks with no variance are dropped, and so are states that never move those three. As in Beveridge
and Nelson (1981), the rest are split into a stationary part and a part with unit roots. The latter
may move the level of anything, but of the three it may move only inflation and the nominal rate,
alike and as a random walk.
"""

import itertools
import warnings
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import scipy

from macrofin.arrays import Array
from macrofin.dynare.decision_rule import UNIT_ROOT, DecisionRule
from macrofin.errors import EquilibriumError, MacrofinWarning, SettingsError
from macrofin.habit.dynamics import MacroDynamics

# No variable of a file can have such a name.
GROWTH, INFLATION, RATE = "[consumption_growth]", "[inflation]", "[nominal_rate]"
ROUNDING = 1e-11  # of a slope, relative to the standard deviations
NEGLIGIBLE_TREND = 1e-6  # of a permanent effect, relative to the variable's other movements
# Quarterly standard deviations in decimals.
IMPOSSIBLE, HIGH, LOW = 0.1, 0.025, 1e-4
HORIZON = 40  # quarters over which a variable's typical size is measured


@dataclass(frozen=True, eq=False)
class _Motion:
    """Y' = transition @ Y + impact @ v', with rows of loadings on Y."""

    names: list[str]
    transition: Array
    impact: Array
    loadings: Array  # (3, n): expected consumption growth, the real rate, and inflation


def macro_dynamics(rule: DecisionRule, announced: Collection[str] = ()) -> MacroDynamics:
    """Return the dynamics, in the file's own units of states and shocks.

    `announced` names shocks that can occur although their variance may be zero.
    """
    if not rule.covariance.any():
        raise SettingsError("No shock has a variance. Add a shocks block before the first command.")
    live = rule.covariance.any(axis=0) | np.isin(rule.shocks, list(announced))
    rule = replace(
        rule,
        shocks=list(itertools.compress(rule.shocks, live)),
        on_shocks=rule.on_shocks[:, live],
        covariance=rule.covariance[np.ix_(live, live)],
    )
    variances = np.diag(rule.covariance)
    deviations = np.sqrt(np.where(variances > 0, variances, variances.max()))
    motion, sizes = _scaled(_relevant(rule, deviations), deviations)
    stationary, trend = _without_unit_roots(motion, deviations)
    # Sizes of a few percent are what the engine expects. Others are rescaled, and named so.
    sizes = sizes[[motion.names.index(name) for name in stationary.names]]
    units = np.where((sizes > 1e-5) & (sizes < 100), 1, 10 ** np.round(np.log10(100 * sizes)))
    sizes = sizes / units
    growth, real_rate, inflation = stationary.loadings / sizes
    dynamics = MacroDynamics(
        states=tuple(
            name if unit == 1 else f"{name}/{unit:g}"
            for name, unit in zip(stationary.names, units, strict=True)
        ),
        shocks=tuple(rule.shocks),
        transition=sizes[:, None] * stationary.transition / sizes,
        impact=sizes[:, None] * stationary.impact,
        shock_covariance=rule.covariance,
        real_rate=real_rate,
        growth=growth,
        inflation=inflation,
        consumption_shock=rule.on_shocks[rule.variables.index((GROWTH, 0))],
        trend_shock=trend,
    )
    _check_units(dynamics)
    return dynamics


def _sizes(on_states: Array, on_shocks: Array, states: list[int], deviations: Array) -> Array:
    """Return each variable's standard deviation over `HORIZON`, had the shocks no correlation."""
    response, total = on_shocks * deviations, np.zeros(len(on_states))
    for _ in range(max(HORIZON, len(states) + 1)):
        total += (response**2).sum(axis=1)
        response = on_states @ response[states]
    return np.sqrt(total)


def _relevant(rule: DecisionRule, deviations: Array) -> _Motion:
    """Keep the states that matter, and add inflation and the rate unless those states give them."""
    rows = [rule.variables.index((name, 0)) for name in (GROWTH, INFLATION, RATE)]
    sizes = _sizes(rule.on_states, rule.on_shocks, rule.states, deviations)
    sizes[rows] = sizes[rows].clip(1e-3 * sizes[rows].max())  # inflation may be constant
    sizes = sizes.clip(1e-100)
    relative = np.abs(rule.on_states) * sizes[rule.states] / sizes[:, None]
    matters = (relative[rows] > ROUNDING).any(axis=0)
    while (more := (relative[rule.states][matters] > ROUNDING).any(axis=0) & ~matters).any():
        matters |= more
    kept = np.array(rule.states, int)[matters].tolist()
    today = np.hstack([rule.on_states[:, matters], rule.on_shocks])  # on kept₋₁ and v
    weights = np.append(sizes[kept], deviations)
    count, levels = len(kept), []
    for row in rows[1:]:
        basis = (today[kept] * weights).T / sizes[kept]
        loading = np.linalg.lstsq(basis, today[row] * weights, rcond=1e-4)[0]
        if np.abs(basis @ loading - today[row] * weights).max() > ROUNDING * sizes[row] or not kept:
            kept.append(row)
            levels.append(np.eye(len(kept))[-1])
        else:
            levels.append(loading / sizes[kept])
    n = len(kept)
    inflation, rate = (np.pad(level, (0, n - len(level))) for level in levels)
    forecasts = np.pad(today[:, :count], ((0, 0), (0, n - count)))
    return _Motion(
        [_state_name(*rule.variables[i]) for i in kept],
        forecasts[kept],
        rule.on_shocks[kept],
        np.array([forecasts[rows[0]], rate - forecasts[rows[1]], inflation]),
    )


def _state_name(name: str, lead: int) -> str:
    """The engine would take a state called output_gap to be in decimals."""
    return f"{name}({lead})" if lead or name == "output_gap" else name


def _scaled(motion: _Motion, deviations: Array) -> tuple[_Motion, Array]:
    """Return the motion of Y / sizes, in which each state moves by about one, and those sizes."""
    sizes = _sizes(motion.transition, motion.impact, list(range(len(motion.names))), deviations)
    sizes = np.where(sizes > 1e-14 * sizes.max(), sizes, 0.01)
    transition = motion.transition * sizes / sizes[:, None]
    scaled = _Motion(
        motion.names, transition, motion.impact / sizes[:, None], motion.loadings * sizes
    )
    return scaled, sizes


def _without_unit_roots(motion: _Motion, deviations: Array) -> tuple[_Motion, Array]:
    """Return the stationary part, and the shocks' effects on trend inflation."""
    a, n = motion.transition, len(motion.names)
    triangle, vectors, stable = scipy.linalg.schur(
        a, sort=lambda real, imaginary: np.hypot(real, imaginary) < 1 - UNIT_ROOT
    )
    if stable == n:
        return motion, np.zeros(len(deviations))
    first, last = slice(stable), slice(stable, None)
    coupling = scipy.linalg.solve_sylvester(
        triangle[first, first], -triangle[last, last], -triangle[first, last]
    )
    permanent = (vectors[:, first] @ coupling + vectors[:, last]) @ vectors[:, last].T  # projects
    growth, real_rate, inflation = motion.loadings
    required = {
        "Expected consumption growth": growth,
        "The real rate": real_rate,
        "The change in inflation": inflation @ a - inflation,
    }
    effect = permanent @ motion.impact * deviations
    typical = np.abs(motion.loadings @ motion.impact * deviations).max()
    for _ in range(n - stable):
        for name, loading in required.items():
            if np.abs(loading @ effect).max() > NEGLIGIBLE_TREND * typical:
                raise EquilibriumError(_not_stationary(name, motion.names, effect))
        effect = a @ effect
    trend = inflation @ permanent @ motion.impact
    trend[np.abs(trend) * deviations <= NEGLIGIBLE_TREND * typical] = 0
    if not stable:  # the engine needs a state, so give it one that never moves
        return _Motion(
            motion.names[:1], np.zeros((1, 1)), 0 * motion.impact[:1], np.zeros((3, 1))
        ), trend
    # Some of the states, less their trends, tell the stationary part of all the others.
    chosen = np.sort(scipy.linalg.qr(vectors[:, first].T, pivoting=True)[2][:stable])
    expand = vectors[:, first] @ np.linalg.inv(vectors[chosen, first])
    impact = (motion.impact - permanent @ motion.impact)[chosen]
    names = [motion.names[i] for i in chosen]
    return _Motion(names, (a @ expand)[chosen], impact, motion.loadings @ expand), trend


def _not_stationary(what: str, names: list[str], effect: Array) -> str:
    moved = np.abs(effect).max(axis=1)
    states = [name for name, size in zip(names, moved, strict=True) if size > moved.max() / 100]
    return (
        f"{what} has a unit root, from {', '.join(states[:5])}, so prices have no stationary "
        "distribution. Check that consumption_growth is a change and not a level, and that "
        "nominal_rate has all of inflation's trend; or make that process persistent, not permanent."
    )


def _check_units(d: MacroDynamics) -> None:
    """Catch percent for decimals, and a level for a growth rate."""
    covariance, trend = d.state_covariance, d.trend_shock @ d.shock_covariance @ d.trend_shock
    variances = {
        "consumption_growth": d.growth @ covariance @ d.growth + d.sigma_c**2,
        "inflation": d.inflation @ covariance @ d.inflation + trend,
        "nominal_rate": d.nominal_rate @ covariance @ d.nominal_rate + trend,
    }
    sizes = {name: abs(float(variance)) ** 0.5 for name, variance in variances.items()}
    if large := [f"{name} ({size:.2g})" for name, size in sizes.items() if size > IMPOSSIBLE]:
        raise SettingsError(
            f"The standard deviation of {' and of '.join(large)} is too large for quarterly "
            "decimals, in which 0.01 is one percent. If the file is in percent, or its shocks have "
            "a size of 1, divide the expression by 100; for annual percent, by 400."
        )
    doubts = [
        f"{name} has a standard deviation of {size:.2%} a quarter, which is unusually "
        f"{'large' if size > HIGH else 'small'}. It must be in quarterly decimals."
        for name, size in sizes.items()
        if size > HIGH or 1e-10 < size < LOW
    ]
    with_next = (
        d.transition @ covariance @ d.growth + d.impact @ d.shock_covariance @ d.consumption_shock
    )
    if (autocorrelation := d.growth @ with_next / variances["consumption_growth"]) > 0.9:
        doubts.append(
            f"consumption_growth has an autocorrelation of {autocorrelation:.2f}. Is it a level? "
            "It must be a change, such as c - c(-1)."
        )
    for doubt in doubts:
        warnings.warn(doubt, MacrofinWarning, stacklevel=2)
