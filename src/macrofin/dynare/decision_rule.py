"""Solve a Dynare model by first-order perturbation around its deterministic steady state."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from macrofin.arrays import Array
from macrofin.dsge.first_order import DeterminacyError, state_slopes
from macrofin.dynare.assignments import AssignedValues
from macrofin.dynare.equations import DynamicModel, Values
from macrofin.dynare.expressions import Dated
from macrofin.dynare.linear_system import Derivatives, LinearSystem
from macrofin.dynare.model_file import ModelFile
from macrofin.dynare.steady_state import steady_state
from macrofin.errors import EquilibriumError

# As in Dynare, an eigenvalue this close to the unit circle is a unit root, and is not explosive.
UNIT_ROOT_TOLERANCE = 1e-6


@dataclass(frozen=True, kw_only=True, eq=False)
class DecisionRule:
    """The first-order solution y[t] = on_states @ y[t−1][states] + on_shocks @ v[t].

    y holds the variables' deviations from the steady state and v the shocks, in the file's units.
    `on_states` and `on_shocks` correspond to Dynare's ghx and ghu.
    """

    variables: list[Dated]  # the n elements of y, with the auxiliary variables of `LinearSystem`
    states: list[int]  # positions in y of the variables that appear with a lag, in rising order
    shocks: list[str]
    on_states: Array  # (n, n_states)
    on_shocks: Array  # (n, n_shocks)
    covariance: Array  # of v, (n_shocks, n_shocks)
    steady_state: Values  # the variables' levels, and the parameters' values


@np.errstate(all="ignore")
def solve_first_order(model: ModelFile, assigned: AssignedValues) -> DecisionRule:
    """Find the steady state, linearise the model there, and return its unique stable solution.

    If there is none, the EquilibriumError names the equations that are likely to be the cause.
    """
    values = steady_state(model, assigned.values, assigned.check_steady_state)
    point = DynamicModel(model, values)
    rows = _linearised_equations(model, point)
    if model.linear:
        _require_linear(model, DynamicModel(model, values))
    rows += point.expectations.items()
    names = [*model.variables, *point.expectations]
    system = LinearSystem.from_derivatives(rows, names, list(model.shocks))
    states = np.flatnonzero(system.lag.any(axis=0)).tolist()
    try:
        on_states, on_shocks = _stable_solution(system, states)
    except DeterminacyError as error:
        raise EquilibriumError(f"{model.path.name}: {_diagnosis(system, error)}") from None
    return DecisionRule(
        variables=system.variables,
        states=states,
        shocks=list(model.shocks),
        on_states=on_states,
        on_shocks=on_shocks,
        covariance=assigned.covariance,
        steady_state=values,
    )


def _linearised_equations(model: ModelFile, point: DynamicModel) -> list[tuple[str, Derivatives]]:
    """Return each dynamic equation's name, and its derivatives at the steady state `point`."""
    rows: list[tuple[str, Derivatives]] = []
    for equation in model.equations_of("dynamic"):
        derivatives = point.residual(equation)[0].derivatives
        for (name, _), derivative in derivatives.items():
            if not abs(derivative) < 1e100:
                problem = f"{equation} has no finite derivative in {name} at the steady state."
                raise EquilibriumError(f"Cannot linearise: {problem}")
        rows.append((str(equation), derivatives))
    return rows


def _require_linear(model: ModelFile, point: DynamicModel) -> None:
    """Check that a model declared linear has the same derivatives at a second, arbitrary point.

    Its steady state comes from a single Newton step, which is exact only if it is linear.
    """
    displaced = DynamicModel(model, point.values, displacement=0.37)
    for equation in model.equations_of("dynamic"):
        here, there = (
            list(x.residual(equation)[0].derivatives.values()) for x in (point, displaced)
        )
        if not np.allclose(here, there, rtol=1e-8, atol=1e-12):
            raise equation.place.error(
                "this is not linear. Fix the equation, or remove `linear` from `model(linear);`."
            )


def _stable_solution(system: LinearSystem, states: list[int]) -> tuple[Array, Array]:
    """Return the `on_states` and `on_shocks` of `DecisionRule`.

    As in Dynare, a QR decomposition first eliminates the static variables. The generalised Schur
    (QZ) decomposition of the remaining system gives the expectations E y[t+1] as a function of the
    states. With those substituted in, one linear solve gives every variable's response.
    """
    rows, columns = system.scales()  # so that the result does not depend on the file's units
    lead, current, lag = (x * rows * columns for x in (system.lead, system.current, system.lag))
    dynamic = lead.any(axis=0) | lag.any(axis=0)
    # Static variables, with neither a lead nor a lag, follow from the others and need no QZ.
    q, r = np.linalg.qr(current[:, ~dynamic], mode="complete")
    if np.abs(np.diag(r)).min(initial=1) < 1e-12:
        raise DeterminacyError("singular", "")
    eliminate, kept = q[:, (~dynamic).sum() :].T, np.flatnonzero(dynamic)
    contemporaneous = current.copy()
    if len(kept):
        slopes = state_slopes(
            eliminate @ lead[:, kept],
            eliminate @ current[:, kept],
            eliminate @ lag[:, states],
            range(len(kept)),
            np.searchsorted(kept, states).tolist(),
            radius=1 + UNIT_ROOT_TOLERANCE,
        )
        contemporaneous[:, states] += lead[:, kept] @ slopes
    if np.linalg.cond(contemporaneous) > 1e14:
        raise DeterminacyError("singular", "")
    rule = -columns[:, None] * np.linalg.solve(
        contemporaneous, np.hstack([lag[:, states], system.shock * rows])
    )
    return rule[:, : len(states)] / columns[states], rule[:, len(states) :]


def _diagnosis(system: LinearSystem, error: DeterminacyError) -> str:
    """Explain a failure of the Blanchard-Kahn conditions, or a singular model.

    At an eigenvalue z, the matrix lead z² + current z + lag is singular. Its left null vector shows
    the equations involved, and its right null vector the variables. We take the eigenvalue that is
    closest to the unit circle on the wrong side.
    """
    rows, columns = system.scales()
    lead, current, lag = (x * rows * columns for x in (system.lead, system.current, system.lag))
    root = 0.7 + 0.4j  # arbitrary: for a singular model, the matrix is singular at every z
    if error.verdict != "singular":
        zero, one = np.zeros_like(lead), np.eye(len(lead))
        pencil = np.block([[-current, -lag], [one, zero]]), np.block([[lead, zero], [zero, one]])
        roots = scipy.linalg.eigvals(*pencil)
        roots = roots[np.argsort(np.abs(roots))]
        stable = int((np.abs(roots) < 1 + UNIT_ROOT_TOLERANCE).sum())
        nearest = roots[min(stable - (error.verdict == "indeterminate"), len(roots) - 1)]
        root = nearest if np.isfinite(nearest) else root
    left, _, right = np.linalg.svd(lead * root**2 + current * root + lag)
    equations = _largest_entries(left[:, -1], system.equations, 3)
    variables = _largest_entries(right[-1], [name for name, _ in system.variables], 5)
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


def _largest_entries(vector: Array, names: Sequence[str], count: int) -> str:
    """List the names of up to `count` of the largest entries, each over a tenth of the maximum."""
    sizes = np.abs(vector)
    chosen = [names[i] for i in np.argsort(-sizes, kind="stable") if sizes[i] > sizes.max() / 10]
    return ", ".join(list(dict.fromkeys(chosen))[:count])
