"""The deterministic steady state, from the file's formulas or by a search from its guesses."""

import graphlib
import math
from collections.abc import Iterator, Sequence

import numpy as np
import scipy

from macrofin.arrays import Array
from macrofin.dynare.equations import StaticModel, Values, value_of
from macrofin.dynare.expressions import Linear, Scope
from macrofin.dynare.model_file import ModelFile
from macrofin.dynare.syntax import Node
from macrofin.errors import EquilibriumError, SettingsError

FORMULA_TOLERANCE = 1e-5  # of a residual, which is as much as Dynare allows
SEARCH_TOLERANCE = 1e-9


class _Formulas(Scope):
    def __init__(self, values: Values) -> None:
        self.values = dict(values)

    def read(self, name: Node) -> Linear:
        return value_of(name, self.values)


def from_formulas(model: ModelFile, values: Values) -> dict[str, float | SettingsError]:
    """Return `values` after steady_state_model, where a variable that is left out keeps its own."""
    given = (name for name in values if name in model.parameters or name in model.shocks)
    scope = _Formulas({name: values[name] for name in given})
    for name, formula in (assignment.parts for assignment in model.steady_state_model):
        scope.values[name.text] = value = scope.evaluate(formula).value
        if not math.isfinite(value):
            scope.values[name.text] = name.place.error(f"'{name.text}' is not a finite number.")
    declared = {name: value for name, value in scope.values.items() if model.is_declared(name)}
    return {**values, **declared}


@np.errstate(all="ignore")
def steady_state(model: ModelFile, values: Values, check: bool = True) -> Values:
    """Return `values` with the variables, which start as guesses, at their steady state."""
    if model.steady_state_model:
        values = from_formulas(model, values)
    system = _System(model, values)
    levels = system.start
    if model.steady_state_model:
        if check and not system.largest_error(levels) <= FORMULA_TOLERANCE:
            raise system.failure(levels, "steady_state_model does not solve the model.")
        return values
    if model.linear:  # a drift may leave it without a steady state, but means are dropped anyway
        residuals, jacobian = system.evaluate(levels)
        if not np.isfinite(jacobian).all() or not np.isfinite(residuals).all():
            raise system.failure(levels, "The linear model is not defined.")
        return system.at(levels - np.linalg.lstsq(jacobian, residuals)[0])
    best = levels
    for found in _searches(system, levels):
        if system.largest_error(found) <= SEARCH_TOLERANCE:
            return system.at(found)
        best = min(best, found, key=system.largest_error)
    raise system.failure(
        best, "No steady state was found. Give better guesses in initval, or a steady_state_model."
    )


class _System:
    """The static equations as a function of the variables' levels."""

    def __init__(self, model: ModelFile, values: Values) -> None:
        self.model, self.values, self.equations = model, values, model.equations_of("static")
        self.columns = {name: column for column, name in enumerate(model.variables)}
        for name in model.variables:
            if isinstance(fault := values[name], SettingsError):
                raise fault
        self.start = np.array([values[name] for name in model.variables])

    def at(self, levels: Array) -> Values:
        return {**self.values, **dict(zip(self.columns, levels, strict=True))}

    def evaluate(self, levels: Array, rows: Sequence[int] | None = None) -> tuple[Array, Array]:
        """Return the residuals of these rows, by default of all, and their Jacobian."""
        point = StaticModel(self.model, self.at(levels))
        rows = range(len(levels)) if rows is None else rows
        residuals, jacobian = np.empty(len(rows)), np.zeros((len(rows), len(levels)))
        for position, row in enumerate(rows):
            (residuals[position], slopes), _ = point.residual(self.equations[row])
            for (name, _), slope in slopes.items():
                if name in self.columns:
                    jacobian[position, self.columns[name]] = slope
        return residuals, jacobian

    def incidence(self) -> Array:
        """Return whether each equation has each variable."""
        point = StaticModel(self.model, self.values)
        slopes = [point.residual(equation)[0].slopes for equation in self.equations]
        return np.array([[(name, 0) in row for name in self.columns] for row in slopes])

    def errors(self, levels: Array) -> Array:
        """Return each residual's size, relative to its sides where those exceed one."""
        point = StaticModel(self.model, self.at(levels))
        pairs = map(point.residual, self.equations)
        errors = [abs(residual.value) / max(float(size), 1) for residual, size in pairs]
        return np.nan_to_num(errors, nan=np.inf, posinf=np.inf)

    def largest_error(self, levels: Array) -> float:
        return float(self.errors(levels).max())

    def failure(self, levels: Array, verdict: str) -> EquilibriumError:
        errors = self.errors(levels)
        worst = [row for row in np.argsort(-errors, kind="stable")[:3] if errors[row] > 1e-9]
        sizes = [f"off by {errors[row]:.2g}".replace("off by inf", "not defined") for row in worst]
        listed = [
            f"{self.equations[row]} is {size}" for row, size in zip(worst, sizes, strict=True)
        ]
        details = f" At the values reached, {'; '.join(listed)}." if listed else ""
        return EquilibriumError(f"{self.model.path.name}: {verdict}{details}")


def _searches(system: _System, start: Array) -> Iterator[Array]:
    """Yield the ends of ever more costly searches."""
    everything = list(range(len(start)))
    yield _newton(system, start)
    # Like Dynare, solve one block after another. A guess of zero may have no logarithm.
    for guess in (start, np.where(start == 0, 0.5, start)):
        levels = guess
        for rows, columns in _blocks(system.incidence()):
            levels = _least_squares(system, levels, rows, columns)
        yield _least_squares(system, levels, everything, everything)
        yield _least_squares(system, guess, everything, everything)


def _newton(system: _System, levels: Array) -> Array:
    """Take full steps for as long as each halves the residuals, as it does from a good guess."""
    residuals, jacobian = system.evaluate(levels)
    while np.isfinite(jacobian).all() and 1e-14 < np.abs(residuals).max() < 1e100:
        trial = levels - np.linalg.lstsq(jacobian, residuals)[0]
        smaller, jacobian = system.evaluate(trial)
        if not np.abs(smaller).max() < np.abs(residuals).max() / 2:
            break
        levels, residuals = trial, smaller
    return levels


def _blocks(incidence: Array) -> list[tuple[list[int], list[int]]]:
    """Return rows and columns that can be solved in turn (Dulmage and Mendelsohn, 1958)."""
    graphs = scipy.sparse.csgraph
    matched = graphs.maximum_bipartite_matching(scipy.sparse.csr_array(incidence), "column")
    if matched.min() < 0:
        return []
    needs = incidence[:, matched]  # of one equation for the variable that another settles
    count, labels = graphs.connected_components(scipy.sparse.csr_array(needs), connection="strong")
    earlier = {b: set(labels[needs[labels == b].any(axis=0)]) - {b} for b in range(count)}
    members = (
        np.flatnonzero(labels == b) for b in graphlib.TopologicalSorter(earlier).static_order()
    )
    return [(rows.tolist(), matched[rows].tolist()) for rows in members]


def _least_squares(system: _System, levels: Array, rows: list[int], columns: list[int]) -> Array:
    """Search by a trust region, which steps back from where the equations are not defined."""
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
        found = scipy.optimize.least_squares(
            residuals, levels[columns], lambda _: latest["jacobian"], **limits
        )
    except (ValueError, np.linalg.LinAlgError):  # the squares overflow
        return levels
    levels[columns] = found.x
    return levels
