"""Solve a Dynare file to first order."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from macrofin.arrays import Array
from macrofin.dsge.first_order import DeterminacyError, state_slopes
from macrofin.dynare.assignments import InForce
from macrofin.dynare.equations import DynamicModel, Values
from macrofin.dynare.expressions import Dated
from macrofin.dynare.linear_system import LinearSystem, Slopes
from macrofin.dynare.model_file import ModelFile
from macrofin.dynare.steady_state import steady_state
from macrofin.dynare.syntax import Node
from macrofin.errors import EquilibriumError

UNIT_ROOT = 1e-6  # as in Dynare, a root that is this near the unit circle is on it, and allowed


@dataclass(frozen=True, kw_only=True, eq=False)
class DecisionRule:
    """y = on_states @ y₋₁[states] + on_shocks @ v, in deviations from the steady state."""

    variables: list[Dated]  # as in `LinearSystem`
    states: list[int]
    shocks: list[str]
    on_states: Array
    on_shocks: Array
    covariance: Array  # of v
    steady_state: Values  # with the parameters


@np.errstate(all="ignore")
def solve_first_order(
    model: ModelFile, in_force: InForce, extra: Mapping[str, Node] = {}
) -> DecisionRule:
    """Return the unique stable rule. Each `extra` expression becomes a variable of that name."""
    values = steady_state(model, in_force.values, in_force.check_steady_state)
    point = DynamicModel(model, values)
    rows = _linearised(model, point)
    if model.linear:
        _require_linear(model, DynamicModel(model, values))
    for name, expression in extra.items():
        level, slopes = point.evaluate(expression)
        if not math.isfinite(level + sum(map(abs, slopes.values()))):
            raise expression.place.error(
                "this is not defined at the steady state. A variable that is a log deviation "
                "already needs no log."
            )
        rows.append((str(expression.place), {**slopes, (name, 0): -1.0}))
    rows += point.expectations.items()
    names = [*model.variables, *extra, *point.expectations]
    system = LinearSystem.stacked(rows, names, list(model.shocks))
    states = np.flatnonzero(system.lag.any(axis=0)).tolist()
    try:
        on_states, on_shocks = _stable_rule(system, states)
    except DeterminacyError as error:
        raise EquilibriumError(f"{model.path.name}: {_diagnosis(system, error)}") from None
    return DecisionRule(
        variables=system.variables,
        states=states,
        shocks=list(model.shocks),
        on_states=on_states,
        on_shocks=on_shocks,
        covariance=in_force.covariance,
        steady_state=values,
    )


def _linearised(model: ModelFile, point: DynamicModel) -> list[tuple[str, Slopes]]:
    rows: list[tuple[str, Slopes]] = []
    for equation in model.equations_of("dynamic"):
        slopes = point.residual(equation)[0].slopes
        for (name, _), slope in slopes.items():
            if not abs(slope) < 1e100:
                problem = f"{equation} has no finite derivative in {name} at the steady state."
                raise EquilibriumError(f"Cannot linearise: {problem}")
        rows.append((str(equation), slopes))
    return rows


def _require_linear(model: ModelFile, point: DynamicModel) -> None:
    """Otherwise the point around which it is solved need not be its steady state."""
    elsewhere = DynamicModel(model, point.values, displacement=0.37)
    for equation in model.equations_of("dynamic"):
        here, there = (list(x.residual(equation)[0].slopes.values()) for x in (point, elsewhere))
        if not np.allclose(here, there, rtol=1e-8, atol=1e-12):
            raise equation.place.error("this is not linear. Mend it, or write `model;` alone.")


def _stable_rule(system: LinearSystem, states: list[int]) -> tuple[Array, Array]:
    rows, columns = system.scales()  # variables and equations come in any units
    lead, current, lag = (x * rows * columns for x in (system.lead, system.current, system.lag))
    moving = lead.any(axis=0) | lag.any(axis=0)
    # Variables with neither a lead nor a lag follow from the others, so QZ can do without them.
    turn, triangle = np.linalg.qr(current[:, ~moving], mode="complete")
    if np.abs(np.diag(triangle)).min(initial=1) < 1e-12:
        raise DeterminacyError("singular", "")
    rest, kept = turn[:, (~moving).sum() :].T, np.flatnonzero(moving)
    today = current.copy()
    if len(kept):
        slopes = state_slopes(
            rest @ lead[:, kept],
            rest @ current[:, kept],
            rest @ lag[:, states],
            range(len(kept)),
            np.searchsorted(kept, states).tolist(),
            radius=1 + UNIT_ROOT,
        )
        today[:, states] += lead[:, kept] @ slopes
    if np.linalg.cond(today) > 1e14:
        raise DeterminacyError("singular", "")
    rule = -columns[:, None] * np.linalg.solve(
        today, np.hstack([lag[:, states], system.shock * rows])
    )
    return rule[:, : len(states)] / columns[states], rule[:, len(states) :]


def _diagnosis(system: LinearSystem, error: DeterminacyError) -> str:
    """Name the equations and variables of the root that is at fault."""
    rows, columns = system.scales()
    lead, current, lag = (x * rows * columns for x in (system.lead, system.current, system.lag))
    root = 0.7 + 0.4j  # a singular model is so at any number
    if error.verdict != "singular":
        zero, one = np.zeros_like(lead), np.eye(len(lead))
        pencil = np.block([[-current, -lag], [one, zero]]), np.block([[lead, zero], [zero, one]])
        roots = scipy.linalg.eigvals(*pencil)
        roots = roots[np.argsort(np.abs(roots))]
        stable = int((np.abs(roots) < 1 + UNIT_ROOT).sum())
        nearest = roots[min(stable - (error.verdict == "indeterminate"), len(roots) - 1)]
        root = nearest if np.isfinite(nearest) else root
    left, _, right = np.linalg.svd(lead * root**2 + current * root + lag)
    equations = _largest(left[:, -1], system.equations, 3)
    variables = _largest(right[-1], [name for name, _ in system.variables], 5)
    if error.verdict == "singular":
        return (
            f"The equations do not determine {variables}. Look at {equations}: one may be empty, "
            "or follow from the others."
        )
    advice = {
        "indeterminate": "policy may respond too little to inflation, or a lag be dated as a lead",
        "explosive": "a process may explode, or a stock be dated a quarter late",
    }
    return (
        f"{error} The root nearest to the unit circle on the wrong side, of size {abs(root):.4g}, "
        f"moves {variables}, and comes mostly from {equations}: {advice[error.verdict]}."
    )


def _largest(vector: Array, names: Sequence[str], most: int) -> str:
    sizes = np.abs(vector)
    chosen = [names[i] for i in np.argsort(-sizes, kind="stable") if sizes[i] > sizes.max() / 10]
    return ", ".join(list(dict.fromkeys(chosen))[:most])
