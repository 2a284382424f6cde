"""The deterministic steady state: from steady_state_model, or solved numerically from initval."""

import graphlib
import math
import warnings
from collections.abc import Iterator, Sequence

import numpy as np
import scipy

from macrofin.arrays import Array
from macrofin.dynare.equations import DynamicModel, StaticModel, Values, value_of
from macrofin.dynare.expressions import Dual, Evaluator
from macrofin.dynare.model_file import ModelFile
from macrofin.dynare.source import USE_RESULTS
from macrofin.dynare.syntax import Node
from macrofin.errors import EquilibriumError, MacrofinWarning, SettingsError

STEADY_STATE_MODEL_TOLERANCE = 1e-5  # the largest residual allowed, as in Dynare
SOLVER_TOLERANCE = 1e-9  # the same for a numerical solution


class _BlockEvaluator(Evaluator):
    def __init__(self, values: Values) -> None:
        self.values = dict(values)

    def lookup(self, name: Node) -> Dual:
        return value_of(name, self.values)


def evaluate_steady_state_model(
    model: ModelFile, values: Values
) -> dict[str, float | SettingsError]:
    """Return `values` updated by the steady_state_model block. Other variables keep theirs."""
    given = (name for name in values if name in model.parameters or name in model.shocks)
    scope = _BlockEvaluator({name: values[name] for name in given})
    for name, formula in (assignment.parts for assignment in model.steady_state_model):
        scope.values[name.text] = value = scope.evaluate(formula).value
        if not math.isfinite(value):
            scope.values[name.text] = name.place.error(f"'{name.text}' is not a finite number.")
    declared = {name: value for name, value in scope.values.items() if model.is_declared(name)}
    return {**values, **declared}


@np.errstate(all="ignore")
def steady_state(model: ModelFile, values: Values, check: bool = True) -> Values:
    """Return `values` with the variables, which hold initial guesses, at their steady state.

    A steady_state_model block is evaluated and, if `check`, verified against the static equations.
    Without one, a linear model is solved by least squares, and a nonlinear one by the methods in
    `_candidate_solutions`. Raises EquilibriumError, naming the largest residuals, on failure.
    """
    if model.steady_state_model:
        values = evaluate_steady_state_model(model, values)
    system = _StaticSystem(model, values)
    levels = system.start
    if model.steady_state_model:
        if check and not system.largest_error(levels) <= STEADY_STATE_MODEL_TOLERANCE:
            raise system.failure(levels, "steady_state_model does not solve the model.")
        return values
    if model.linear:  # with a drift it has no steady state, but only deviations are used anyway
        residuals, jacobian = system.evaluate(levels)
        if not np.isfinite(jacobian).all() or not np.isfinite(residuals).all():
            raise system.failure(levels, "The linear model is not defined.")
        return system.at(levels - np.linalg.lstsq(jacobian, residuals)[0])
    best = levels
    for solution in _candidate_solutions(system, levels):
        if system.largest_error(solution) <= SOLVER_TOLERANCE:
            if system.largest_error(levels) > SOLVER_TOLERANCE:  # otherwise initval chose the point
                _warn_if_not_unique(system, solution)
            return system.at(solution)
        best = min(best, solution, key=system.largest_error)
    advice = f" Give better guesses in initval, or a steady_state_model. {USE_RESULTS}"
    raise system.failure(best, "No steady state was found.", advice)


class _StaticSystem:
    """The n static equations, as a function of the variables' `levels`, shape (n,)."""

    def __init__(self, model: ModelFile, values: Values) -> None:
        self.model, self.values, self.equations = model, values, model.equations_of("static")
        self.columns = {name: column for column, name in enumerate(model.variables)}
        for name in model.variables:
            if isinstance(error := values[name], SettingsError):
                raise error
        self.start = np.array([values[name] for name in model.variables])

    def at(self, levels: Array) -> Values:
        """Return all values by name, with the variables at `levels`."""
        return {**self.values, **dict(zip(self.columns, levels, strict=True))}

    def evaluate(self, levels: Array, rows: Sequence[int] | None = None) -> tuple[Array, Array]:
        """Return the residuals, (m,), and the Jacobian, (m, n), of m `rows`; by default of all."""
        point = StaticModel(self.model, self.at(levels))
        rows = range(len(levels)) if rows is None else rows
        residuals, jacobian = np.empty(len(rows)), np.zeros((len(rows), len(levels)))
        for position, row in enumerate(rows):
            (residuals[position], derivatives), _ = point.residual(self.equations[row])
            for (name, _), derivative in derivatives.items():
                if name in self.columns:
                    jacobian[position, self.columns[name]] = derivative
        return residuals, jacobian

    def incidence(self) -> Array:
        """Return the Boolean matrix, (n, n), of whether equation i contains variable j."""
        point = StaticModel(self.model, self.values)
        derivatives = [point.residual(equation)[0].derivatives for equation in self.equations]
        return np.array([[(name, 0) in row for name in self.columns] for row in derivatives])

    def errors(self, levels: Array) -> Array:
        """Return each absolute residual, relative to the equation's larger side if that is > 1."""
        point = StaticModel(self.model, self.at(levels))
        pairs = map(point.residual, self.equations)
        errors = [abs(residual.value) / max(float(size), 1) for residual, size in pairs]
        return np.nan_to_num(errors, nan=np.inf, posinf=np.inf)

    def largest_error(self, levels: Array) -> float:
        return float(self.errors(levels).max())

    def failure(self, levels: Array, problem: str, advice: str = "") -> EquilibriumError:
        """Return an error that states the `problem` and the three largest residuals at `levels`."""
        errors = self.errors(levels)
        worst = [row for row in np.argsort(-errors, kind="stable")[:3] if errors[row] > 1e-9]
        sizes = [f"off by {errors[row]:.2g}".replace("off by inf", "not defined") for row in worst]
        listed = [
            f"{self.equations[row]} is {size}" for row, size in zip(worst, sizes, strict=True)
        ]
        details = f" At the values reached, {'; '.join(listed)}." if listed else ""
        return EquilibriumError(f"{self.model.path.name}: {problem}{details}{advice}")


class _QuietDynamicModel(DynamicModel):
    def check_kink(self, node: Node, *arguments: Dual) -> None:
        """Leave kinks to be reported when the model is linearised."""


def _warn_if_not_unique(system: _StaticSystem, levels: Array) -> None:
    """Warn if there are other steady states next to `levels`, with another linearised model.

    They lie along the null space of the static Jacobian, as when a variable has a unit root. Which
    of them a solver finds is arbitrary, so Dynare's may differ from ours.
    """
    sizes = np.maximum(np.abs(levels), 1)
    jacobian = system.evaluate(levels)[1] * sizes
    jacobian /= np.abs(jacobian).max(axis=1, keepdims=True).clip(1e-6)
    if not np.isfinite(jacobian).all():
        return
    here = None
    for direction in scipy.linalg.null_space(jacobian, rcond=1e-12).T:
        here = _relative_slopes(system, levels) if here is None else here
        there = _relative_slopes(system, levels + 1e-3 * sizes * direction)
        if here.shape != there.shape or not np.allclose(here, there, rtol=0, atol=1e-7):
            largest = np.argsort(-np.abs(direction), kind="stable")[:5]
            names = [list(system.columns)[i] for i in largest if abs(direction[i]) > 1e-3]
            warnings.warn(
                f"{system.model.path.name}: the steady state is not unique, as the static "
                f"equations do not determine {', '.join(names)}. The linearised model depends on "
                "which one is found, and Dynare may find another. Choose one in a "
                "steady_state_model block.",
                MacrofinWarning,
                stacklevel=2,
            )
            return


def _relative_slopes(system: _StaticSystem, levels: Array) -> Array:
    """Return all derivatives of the dynamic equations, with each equation's scaled to length 1."""
    point = _QuietDynamicModel(system.model, system.at(levels))
    equations = system.model.equations_of("dynamic")
    rows = [np.array(list(point.residual(x)[0].derivatives.values())) for x in equations]
    return np.concatenate([row / (np.linalg.norm(row) or 1) for row in rows])


def _candidate_solutions(system: _StaticSystem, start: Array) -> Iterator[Array]:
    """Yield the results of increasingly costly solvers, until the caller accepts one.

    Newton's method comes first. Trust-region least squares follows, block by block and then on the
    whole system, from the file's guesses and then with 0.5 in place of guesses of zero.
    """
    everything = list(range(len(start)))
    yield _newton(system, start)
    # Dynare also solves block by block. A guess of zero fails if an equation takes its logarithm.
    for guess in (start, np.where(start == 0, 0.5, start)):
        levels = guess
        for rows, columns in _blocks(system.incidence()):
            levels = _least_squares(system, levels, rows, columns)
        yield _least_squares(system, levels, everything, everything)
        yield _least_squares(system, guess, everything, everything)


def _newton(system: _StaticSystem, levels: Array) -> Array:
    """Take undamped Newton steps for as long as each at least halves the largest residual."""
    residuals, jacobian = system.evaluate(levels)
    while np.isfinite(jacobian).all() and 1e-14 < np.abs(residuals).max() < 1e100:
        trial = levels - np.linalg.lstsq(jacobian, residuals)[0]
        trial_residuals, jacobian = system.evaluate(trial)
        if not np.abs(trial_residuals).max() < np.abs(residuals).max() / 2:
            break
        levels, residuals = trial, trial_residuals
    return levels


def _blocks(incidence: Array) -> list[tuple[list[int], list[int]]]:
    """Split the system into blocks that can be solved one after another.

    This is the block triangular form of Dulmage and Mendelsohn (1958). Returns each block's
    equations and variables, or no blocks if the system is structurally singular.
    """
    graphs = scipy.sparse.csgraph
    matched = graphs.maximum_bipartite_matching(scipy.sparse.csr_array(incidence), "column")
    if matched.min() < 0:
        return []
    depends_on = incidence[:, matched]  # equation i has the variable matched to equation j
    count, labels = graphs.connected_components(
        scipy.sparse.csr_array(depends_on), connection="strong"
    )
    earlier = {b: set(labels[depends_on[labels == b].any(axis=0)]) - {b} for b in range(count)}
    members = (
        np.flatnonzero(labels == b) for b in graphlib.TopologicalSorter(earlier).static_order()
    )
    return [(rows.tolist(), matched[rows].tolist()) for rows in members]


def _least_squares(
    system: _StaticSystem, levels: Array, rows: list[int], columns: list[int]
) -> Array:
    """Solve the equations `rows` for the variables `columns` by trust-region least squares.

    Returns all the levels. The trust region shrinks when a step leaves the equations' domain.
    """
    levels, latest = levels.copy(), {}

    def residuals(x: Array) -> Array:
        levels[columns] = x
        values, jacobian = system.evaluate(levels, rows)
        latest["jacobian"] = jacobian[:, columns]
        return values if np.isfinite(latest["jacobian"]).all() else values + np.inf

    first = residuals(levels[columns])
    if not np.isfinite(first).all() or np.abs(first).max() < 1e-14:
        return levels
    limits = {"xtol": 1e-15, "ftol": 1e-15, "gtol": None, "max_nfev": 300}
    try:
        solution = scipy.optimize.least_squares(
            residuals, levels[columns], lambda _: latest["jacobian"], **limits
        )
    except (ValueError, np.linalg.LinAlgError):  # the squares overflow
        return levels
    levels[columns] = solution.x
    return levels
