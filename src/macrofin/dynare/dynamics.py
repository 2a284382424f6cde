"""Convert a decision rule to the stationary `MacroDynamics` on which assets are priced.

The rule includes three variables that the calibration defines: consumption growth, inflation and
the nominal rate. It may also include a bond wedge, and series to show. Shocks with zero variance
are dropped, and so are states that never affect prices.

A Beveridge-Nelson (1981) decomposition splits the remaining states into a stationary and a
permanent component. The permanent component may move the level of any variable in the file. Among
the three it may move only inflation and the nominal rate, by the same random walk, which is trend
inflation.
"""

import itertools
import warnings
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import scipy

from macrofin.arrays import Array
from macrofin.dynare.decision_rule import UNIT_ROOT_TOLERANCE, DecisionRule
from macrofin.errors import EquilibriumError, MacrofinWarning, SettingsError
from macrofin.habit.dynamics import MacroDynamics
from macrofin.habit.series import LinearSeries

# The brackets keep these names distinct from any variable in a file.
GROWTH, INFLATION, RATE = "[consumption_growth]", "[inflation]", "[nominal_rate]"
WEDGE = "[bond_wedge]"
SERIES = "series."  # a series is the variable [series.NAME]
RESIDUAL = "residual"  # the bond_wedge that is the whole residual of the Euler equation
NEGLIGIBLE_COEFFICIENT = 1e-11  # a smaller standardised coefficient is rounding error
NEGLIGIBLE_TREND = 1e-6  # a permanent effect below this share of the largest impact is zero
# Thresholds for the check of units: quarterly standard deviations, in decimals.
IMPOSSIBLE_SD, HIGH_SD, LOW_SD = 0.1, 0.025, 1e-4
HORIZON = 40  # quarters; a variable's typical size is its forecast error at this horizon


@dataclass(frozen=True, eq=False)
class _StateSpace:
    """The law of motion Y[t+1] = transition @ Y[t] + impact @ v[t+1], and loadings on Y[t]."""

    names: list[str]  # of the n states
    transition: Array  # (n, n)
    impact: Array  # (n, n_shocks)
    loadings: Array  # (4, n): expected consumption growth, the real rate, inflation, and the wedge


def macro_dynamics(rule: DecisionRule, announced: Collection[str] = ()) -> MacroDynamics:
    """Return the stationary dynamics of a rule that includes `GROWTH`, `INFLATION` and `RATE`.

    States and shocks keep the file's units, except that a very large or very small state is
    rescaled. The shocks named in `announced` are kept even if their variance is zero, so that
    announcements of them can be priced.
    """
    if not rule.covariance.any():
        raise SettingsError(_no_variance_message(rule.shocks))
    active = rule.covariance.any(axis=0) | np.isin(rule.shocks, list(announced))
    rule = replace(
        rule,
        shocks=list(itertools.compress(rule.shocks, active)),
        on_shocks=rule.on_shocks[:, active],
        covariance=rule.covariance[np.ix_(active, active)],
    )
    variances = np.diag(rule.covariance)
    shock_sd = np.sqrt(np.where(variances > 0, variances, variances.max()))
    system, sizes = _scaled(_relevant_states(rule, shock_sd), shock_sd)
    stationary, trend = _without_unit_roots(system, shock_sd)
    # The solvers expect states that move by a few percent. A state that is far from that is
    # divided by a power of ten, which its name then shows.
    sizes = sizes[[system.names.index(name) for name in stationary.names]]
    units = np.where((sizes > 1e-5) & (sizes < 100), 1, 10 ** np.round(np.log10(100 * sizes)))
    sizes = sizes / units
    growth, bond_rate, inflation, wedge = stationary.loadings / sizes
    dynamics = MacroDynamics(
        states=tuple(
            name if unit == 1 else f"{name}/{unit:g}"
            for name, unit in zip(stationary.names, units, strict=True)
        ),
        shocks=tuple(rule.shocks),
        transition=sizes[:, None] * stationary.transition / sizes,
        impact=sizes[:, None] * stationary.impact,
        shock_covariance=rule.covariance,
        real_rate=bond_rate - wedge,
        growth=growth,
        inflation=inflation,
        consumption_shock=rule.on_shocks[rule.variables.index((GROWTH, 0))],
        trend_shock=trend,
        bond_wedge=wedge if (WEDGE, 0) in rule.variables else None,
        series=_series(rule),
    )
    _check_units(dynamics)
    return dynamics


def _no_variance_message(shocks: list[str]) -> str:
    if not shocks:
        return "The model has no shocks, so there is no risk to price. Declare some in varexo."
    more = f" and {len(shocks) - 10} more" if len(shocks) > 10 else ""
    return (
        f"No shock has a variance. Give the standard deviations of {', '.join(shocks[:10])}{more} "
        f"in the calibration file, in the model's units, as in 'stderr: {{{shocks[0]}: 0.01}}'."
    )


def _series(rule: DecisionRule) -> LinearSeries | None:
    """Return the rule's variables [series.NAME], if it has any."""
    rows = {
        name[1:-1].removeprefix(SERIES): row
        for row, (name, _) in enumerate(rule.variables)
        if name.startswith(f"[{SERIES}")
    }
    if not rows:
        return None
    return LinearSeries(
        names=tuple(rows),
        transition=rule.on_states[rule.states],
        impact=rule.on_shocks[rule.states],
        on_states=rule.on_states[list(rows.values())],
        on_shocks=rule.on_shocks[list(rows.values())],
    )


def _forecast_deviations(
    on_states: Array, on_shocks: Array, states: list[int], shock_sd: Array
) -> Array:
    """Return each variable's forecast error standard deviation at `HORIZON`, shape (n,).

    It measures a variable's typical size, and is finite even with a unit root. The first three
    arguments are as in `DecisionRule`. The shocks, with standard deviations `shock_sd`, are treated
    as uncorrelated.
    """
    response, total = on_shocks * shock_sd, np.zeros(len(on_states))
    for _ in range(max(HORIZON, len(states) + 1)):
        total += (response**2).sum(axis=1)
        response = on_states @ response[states]
    return np.sqrt(total)


def _relevant_states(rule: DecisionRule, shock_sd: Array) -> _StateSpace:
    """Return the system of the states that affect growth, inflation, the rate or the wedge.

    A state counts whether it acts directly or through other states. Inflation, the nominal rate and
    the wedge are added as states, unless they are linear combinations of those that are kept.
    """
    priced = [(name, 0) for name in (GROWTH, INFLATION, RATE, WEDGE)]
    rows = [rule.variables.index(name) for name in priced if name in rule.variables]
    sizes = _forecast_deviations(rule.on_states, rule.on_shocks, rule.states, shock_sd)
    sizes[rows] = sizes[rows].clip(1e-3 * sizes[rows].max())  # inflation may be constant
    sizes = sizes.clip(1e-100)
    relative = np.abs(rule.on_states) * sizes[rule.states] / sizes[:, None]
    matters = (relative[rows] > NEGLIGIBLE_COEFFICIENT).any(axis=0)
    while (
        more := (relative[rule.states][matters] > NEGLIGIBLE_COEFFICIENT).any(axis=0) & ~matters
    ).any():
        matters |= more
    kept = np.array(rule.states, int)[matters].tolist()
    today = np.hstack([rule.on_states[:, matters], rule.on_shocks])  # on lagged states and v
    weights = np.append(sizes[kept], shock_sd)
    count, levels = len(kept), []
    for row in rows[1:]:
        basis = (today[kept] * weights).T / sizes[kept]
        loading = np.linalg.lstsq(basis, today[row] * weights, rcond=1e-4)[0]
        if (
            np.abs(basis @ loading - today[row] * weights).max()
            > NEGLIGIBLE_COEFFICIENT * sizes[row]
            or not kept
        ):
            kept.append(row)
            levels.append(np.eye(len(kept))[-1])
        else:
            levels.append(loading / sizes[kept])
    n = len(kept)
    inflation, rate, *named = (np.pad(level, (0, n - len(level))) for level in levels)
    wedge = named[0] if named else np.zeros(n)
    forecasts = np.pad(today[:, :count], ((0, 0), (0, n - count)))
    return _StateSpace(
        [_state_name(*rule.variables[i]) for i in kept],
        forecasts[kept],
        rule.on_shocks[kept],
        np.array([forecasts[rows[0]], rate - forecasts[rows[1]], inflation, wedge]),
    )


def _state_name(name: str, lead: int) -> str:
    """Name a state. Avoid the name output_gap, which `habit` assumes to be in decimals."""
    return f"{name}({lead})" if lead or name == "output_gap" else name


def _scaled(system: _StateSpace, shock_sd: Array) -> tuple[_StateSpace, Array]:
    """Divide each state by its typical size. Return the scaled system and the sizes, (n,)."""
    sizes = _forecast_deviations(
        system.transition, system.impact, list(range(len(system.names))), shock_sd
    )
    sizes = np.where(sizes > 1e-14 * sizes.max(), sizes, 0.01)
    transition = system.transition * sizes / sizes[:, None]
    scaled = _StateSpace(
        system.names, transition, system.impact / sizes[:, None], system.loadings * sizes
    )
    return scaled, sizes


def _without_unit_roots(system: _StateSpace, shock_sd: Array) -> tuple[_StateSpace, Array]:
    """Return the stationary component, and each shock's effect on trend inflation, (n_shocks,).

    An ordered real Schur decomposition of the transition matrix puts the stable eigenvalues first.
    A Sylvester equation then decouples the two blocks, which gives the projection on the permanent
    component. Raises EquilibriumError if that component moves expected consumption growth, the real
    rate, the change in inflation or the wedge.
    """
    a, n = system.transition, len(system.names)
    schur_form, vectors, stable = scipy.linalg.schur(
        a, sort=lambda real, imaginary: np.hypot(real, imaginary) < 1 - UNIT_ROOT_TOLERANCE
    )
    if stable == n:
        return system, np.zeros(len(shock_sd))
    first, last = slice(stable), slice(stable, None)
    coupling = scipy.linalg.solve_sylvester(
        schur_form[first, first], -schur_form[last, last], -schur_form[first, last]
    )
    # The projection on the unit roots' invariant subspace, along the stable one.
    permanent = (vectors[:, first] @ coupling + vectors[:, last]) @ vectors[:, last].T
    growth, real_rate, inflation, wedge = system.loadings
    required = {
        "Expected consumption growth": growth,
        "The real rate": real_rate,
        "The change in inflation": inflation @ a - inflation,
        "The bond wedge": wedge,
    }
    effect = permanent @ system.impact * shock_sd
    typical = np.abs(system.loadings @ system.impact * shock_sd).max()
    for _ in range(n - stable):
        for name, loading in required.items():
            if np.abs(loading @ effect).max() > NEGLIGIBLE_TREND * typical:
                raise EquilibriumError(_unit_root_message(name, system.names, effect))
        effect = a @ effect
    trend = inflation @ permanent @ system.impact
    trend[np.abs(trend) * shock_sd <= NEGLIGIBLE_TREND * typical] = 0
    if not stable:  # the solvers need at least one state, so add one that is always zero
        return _StateSpace(
            system.names[:1], np.zeros((1, 1)), 0 * system.impact[:1], np.zeros((4, 1))
        ), trend
    # The stationary component has only `stable` dimensions. QR with column pivoting picks that many
    # detrended states, of which all the others are linear combinations.
    chosen = np.sort(scipy.linalg.qr(vectors[:, first].T, pivoting=True)[2][:stable])
    expand = vectors[:, first] @ np.linalg.inv(vectors[chosen, first])
    impact = (system.impact - permanent @ system.impact)[chosen]
    names = [system.names[i] for i in chosen]
    return _StateSpace(names, (a @ expand)[chosen], impact, system.loadings @ expand), trend


def _unit_root_message(what: str, names: list[str], effect: Array) -> str:
    moved = np.abs(effect).max(axis=1)
    states = [name for name, size in zip(names, moved, strict=True) if size > moved.max() / 100]
    return (
        f"{what} has a unit root, from {', '.join(states[:5])}, so prices have no stationary "
        "distribution. Check that consumption_growth is a change and not a level, and that "
        "nominal_rate has all of inflation's trend; or make that process persistent, not permanent."
    )


def _check_units(d: MacroDynamics) -> None:
    """Reject or warn of likely mistakes: percent instead of decimals, or a level for a change."""
    covariance, trend = d.state_covariance, d.trend_shock @ d.shock_covariance @ d.trend_shock
    variances = {
        "consumption_growth": d.growth @ covariance @ d.growth + d.sigma_c**2,
        "inflation": d.inflation @ covariance @ d.inflation + trend,
        "nominal_rate": d.nominal_rate @ covariance @ d.nominal_rate + trend,
    }
    if d.bond_wedge is not None:
        variances["bond_wedge"] = d.bond_wedge @ covariance @ d.bond_wedge
    sizes = {name: abs(float(variance)) ** 0.5 for name, variance in variances.items()}
    if large := [f"{name} ({size:.2g})" for name, size in sizes.items() if size > IMPOSSIBLE_SD]:
        largest = max(sizes, key=lambda name: sizes[name])
        raise SettingsError(
            f"The standard deviation of {' and of '.join(large)} is too large for quarterly "
            "decimals, in which 0.01 is one percent. If the file is in percent, divide the "
            "expression by 100; for annual percent, by 400."
            + _shock_advice(d, largest, IMPOSSIBLE_SD)
        )
    suspicions = [
        f"{name} has a standard deviation of {size:.2%} a quarter, which is unusually "
        f"{'large' if size > HIGH_SD else 'small'}. It must be in quarterly decimals."
        + (_shock_advice(d, name, HIGH_SD) if size > HIGH_SD else "")
        for name, size in sizes.items()
        if size > HIGH_SD or 1e-10 < size < LOW_SD
    ]
    covariance_with_growth = (
        d.transition @ covariance @ d.growth + d.impact @ d.shock_covariance @ d.consumption_shock
    )
    if (
        autocorrelation := d.growth @ covariance_with_growth / variances["consumption_growth"]
    ) > 0.9:
        suspicions.append(
            f"consumption_growth has an autocorrelation of {autocorrelation:.2f}. Is it a level? "
            "It must be a change, such as c - c(-1)."
        )
    for message in suspicions:
        warnings.warn(message, MacrofinWarning, stacklevel=2)


def _shock_advice(d: MacroDynamics, name: str, limit: float) -> str:
    """Name the shocks that make the expression `name` too volatile, and say how to resize them.

    They are those that alone take its forecast error at `HORIZON` above `limit`, or else the one
    that adds the most to it.
    """
    on_states, on_shocks = {
        "consumption_growth": (d.growth, d.consumption_shock),
        "inflation": (d.inflation, d.trend_shock),
        "nominal_rate": (d.nominal_rate, d.trend_shock),
        "bond_wedge": (d.bond_rate - d.real_rate, 0 * d.trend_shock),
    }[name]
    squares, response = on_shocks**2, d.impact
    for _ in range(HORIZON):
        squares, response = squares + (on_states @ response) ** 2, d.transition @ response
    stderr = np.sqrt(np.diag(d.shock_covariance))
    effects = np.sqrt(squares) * stderr
    ranked = np.argsort(-effects, kind="stable")[: max((effects > limit).sum(), 1)][:10]
    listed = ", ".join(f"{d.shocks[i]} (stderr {stderr[i]:.3g})" for i in ranked)
    return (
        f" Most of it comes from {listed}. If a shock's size is only a placeholder, set it under "
        "'stderr' in the calibration file."
    )
