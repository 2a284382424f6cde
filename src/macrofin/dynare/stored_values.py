"""Take parameters and shock sizes from a mode or results file, for a model that is solved here."""

import hashlib
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from macrofin.arrays import Array
from macrofin.dynare.assignments import run_assignments
from macrofin.dynare.mat_files import load_mat
from macrofin.dynare.model_file import ModelFile
from macrofin.dynare.results_file import MALFORMED, names_in, numbers_in, stored_parameters
from macrofin.errors import SettingsError

_CORRELATION = re.compile(r"corr\s+(\w+)\s*,\s*(\w+)")
_STDERR = re.compile(r"(?:stderr\s+)?(\w+)")


@dataclass(frozen=True, kw_only=True)
class StoredValues:
    """Values that replace those of a model file, in its units."""

    parameters: Mapping[str, float] = field(default_factory=dict)
    stderr: Mapping[str, float] = field(default_factory=dict)  # by shock
    correlations: Mapping[tuple[str, str], float] = field(default_factory=dict)  # by pair of shocks
    notes: tuple[str, ...] = ()  # warnings

    @property
    def checksum(self) -> str:
        content = (self.parameters, self.stderr, self.correlations)
        return hashlib.sha256(repr(content).encode()).hexdigest()


def resized_covariance(
    covariance: Array,
    shocks: list[str],
    stderr: Mapping[str, float],
    correlations: Mapping[tuple[str, str], float],
) -> Array:
    """Return the shocks' covariance, (k, k), with some standard deviations and correlations set.

    The other correlations stay as they are, so a covariance scales with its shocks.
    """
    if not stderr and not correlations:
        return covariance
    sizes, correlation = _sizes_and_correlation(covariance)
    for (first, second), value in correlations.items():
        i, j = shocks.index(first), shocks.index(second)
        correlation[i, j] = correlation[j, i] = value
    sizes = np.array([stderr.get(name, size) for name, size in zip(shocks, sizes, strict=True)])
    return correlation * np.outer(sizes, sizes)


def read_stored_values(path: Path, model: ModelFile) -> StoredValues:
    """Read the values of `model` from NAME_mode.mat or NAME_results.mat.

    Only the parameters that the model file would not compute by itself are returned, so that the
    others still follow a later change.
    """
    content = load_mat(path, ["M_", "xparam1", "parameter_names"])
    if "M_" not in content and "xparam1" not in content:
        raise SettingsError(
            f"{path} is neither a mode file, which has xparam1, nor a results file, which has M_."
        )
    try:
        read = _from_mode if "xparam1" in content else _from_results
        stored = read(path, content, model)
    except MALFORMED:
        raise SettingsError(f"{path} does not have the layout of Dynare 4 to 6.") from None
    numbers = [*stored.parameters.values(), *stored.stderr.values(), *stored.correlations.values()]
    if not np.isfinite(numbers).all():
        raise SettingsError(f"{path} has a value that is not a finite number.")
    unknown = [name for name in stored.parameters if name not in model.parameters]
    shocks = [*stored.stderr, *(name for pair in stored.correlations for name in pair)]
    if unknown := unknown + [name for name in shocks if name not in model.shocks]:
        raise SettingsError(
            f"{path} belongs to another model: {model.path.name} does not declare "
            f"{', '.join(list(dict.fromkeys(unknown))[:5])}."
        )
    return _as_in_dynare(stored, model, path)


def _sizes_and_correlation(covariance: Array) -> tuple[Array, Array]:
    """Split a covariance matrix. A shock with no variance is uncorrelated with the others."""
    sizes = np.sqrt(np.diag(covariance))
    divisor = np.where(sizes > 0, sizes, np.inf)
    correlation = covariance / np.outer(divisor, divisor)
    np.fill_diagonal(correlation, 1)
    return sizes, correlation


@np.errstate(invalid="ignore")  # a negative variance becomes NaN, which the caller refuses
def _from_results(path: Path, content: Mapping[str, Any], model: ModelFile) -> StoredValues:
    m = content["M_"]
    shocks = names_in(m["exo_names"])
    sizes, correlation = _sizes_and_correlation(numbers_in(m["Sigma_e"], len(shocks), len(shocks)))
    pairs = zip(*np.triu_indices(len(shocks), 1), strict=True)
    return StoredValues(
        parameters=stored_parameters(m),
        stderr=dict(zip(shocks, sizes.tolist(), strict=True)),
        correlations={(shocks[i], shocks[j]): float(correlation[i, j]) for i, j in pairs},
    )


def _from_mode(path: Path, content: Mapping[str, Any], model: ModelFile) -> StoredValues:
    """Name the estimates in `xparam1`. Measurement errors do not affect prices, so are dropped."""
    estimates = numbers_in(content["xparam1"], -1).tolist()
    named = "parameter_names" in content
    names = names_in(content["parameter_names"]) if named else _estimated_names(model)
    if len(names) != len(estimates):
        source = "names" if named else f"entries in the estimated_params of {model.path.name}"
        raise SettingsError(f"{path} has {len(estimates)} estimates for {len(names)} {source}.")
    parameters, stderr, correlations = {}, {}, {}
    for name, value in zip(names, estimates, strict=True):
        if pair := _CORRELATION.fullmatch(name):
            if pair[1] not in model.variables:
                correlations[pair[1], pair[2]] = value
        elif name in model.shocks:
            stderr[name] = abs(value)
        elif name not in model.variables:
            parameters[name] = value
    return StoredValues(parameters=parameters, stderr=stderr, correlations=correlations)


def _estimated_names(model: ModelFile) -> list[str]:
    """Name the estimates of an old mode file, which has no names, from `estimated_params`.

    Dynare's order is: shocks, measurement errors, the correlations of each, and parameters.
    """
    ranked = []
    blocks = (statement for statement in model.program if statement.kind == "estimated_params")
    for entry in (entry for block in blocks for entry in block.entries):
        if pair := _CORRELATION.match(entry.text):
            ranked.append((2 + (pair[1] in model.variables), pair[0]))
        elif single := _STDERR.match(entry.text):
            name = single[1]
            ranked.append(
                (0 if name in model.shocks else 1 if name in model.variables else 4, name)
            )
    return [name for _, name in sorted(ranked, key=lambda item: item[0])]


def _as_in_dynare(stored: StoredValues, model: ModelFile, path: Path) -> StoredValues:
    """Keep the overrides that give every parameter the value that it had in Dynare.

    Dynare does not run the file's assignments again during estimation. So a parameter that the
    file computes from an estimated one keeps its first value, and must be overridden too.
    """
    own = _computed(model, {})
    wanted = {x: v for x, v in {**own, **stored.parameters}.items() if x not in model.calibrated}

    def missed(overrides: Mapping[str, float]) -> dict[str, float]:
        values = _computed(model, overrides)
        return {
            name: value
            for name, value in wanted.items()
            if not math.isclose(values.get(name, math.nan), value, rel_tol=1e-12)
        }

    overrides: dict[str, float] = {}
    while more := missed(overrides).items() - overrides.items():
        overrides |= sorted(more)
    for name in list(overrides):
        if not missed(others := {x: v for x, v in overrides.items() if x != name}):
            overrides = others
    trees = [side for equation in model.equations for side in equation.sides]
    trees += [*model.local_variables.values(), *model.steady_state_model]
    used = {node.text for tree in trees for node in tree.walk()}
    notes = []
    if frozen := [name for name in overrides if name in used and name not in stored.parameters]:
        notes.append(
            f"{model.path.name} computes {', '.join(frozen[:10])} from parameters that {path.name} "
            "estimates. As in Dynare's estimation, they are not computed again from the estimates."
        )
    return replace(stored, parameters=overrides, notes=tuple(notes))


def _computed(model: ModelFile, overrides: Mapping[str, float]) -> dict[str, float]:
    """Return the parameters' values with these overrides, or none if the file needs more."""
    try:
        values = run_assignments(model, overrides).values
    except SettingsError:
        return {}
    return {x: float(v) for x in model.parameters if isinstance(v := values.get(x), float)}
