"""Read the first-order decision rule from NAME_results.mat, as Dynare 4 to 6 write it.

The file has the structs `M_` (the model), `oo_` (the results) and `options_`. `load_mat` drops
axes of length one, and MATLAB may store whole numbers as small integers, so every array is
converted and reshaped here.
"""

import hashlib
import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import scipy

from macrofin.arrays import Array
from macrofin.dynare.decision_rule import DecisionRule
from macrofin.dynare.mat_files import load_mat
from macrofin.dynare.model_file import ModelFile
from macrofin.dynare.source import MAX_VARIABLES
from macrofin.errors import SettingsError

Struct = Mapping[str, Any]
# What reading a struct raises if a field is missing, or has another type or shape than Dynare's.
MALFORMED = (AttributeError, IndexError, KeyError, OverflowError, TypeError, ValueError)


@dataclass(frozen=True, kw_only=True, eq=False)
class ResultsFile:
    """A model that Dynare has solved."""

    model: ModelFile  # the declarations, without Dynare's auxiliary variables; it has no equations
    rule: DecisionRule
    notes: tuple[str, ...]  # warnings about what the file holds


def read_results_file(path: Path) -> ResultsFile:
    """Read a results file. The rule is for the variables' levels, even after `loglinear`."""
    content = load_mat(path, ["M_", "oo_", "options_"])
    if "M_" not in content or "oo_" not in content:
        raise SettingsError(
            f"{path} is not one of Dynare's results files, as it lacks M_ or oo_. Those are called "
            "NAME_results.mat. A mode file belongs under 'values', beside the model's 'file'."
        )
    try:
        return _results(path, content["M_"], content["oo_"], content.get("options_", {}))
    except MALFORMED:
        raise SettingsError(
            f"{path} does not have the layout of Dynare 4 to 6. Run Dynare again, with "
            "stoch_simul(order=1) as the last command."
        ) from None


def names_in(stored: Any) -> list[str]:
    """Return the names in a cell array or, as in Dynare 4.5 and before, a padded char matrix."""
    return [name.strip(" \0") if isinstance(name, str) else "" for name in np.ravel(stored)]


def numbers_in(stored: Any, *shape: int) -> Array:
    """Return a stored matrix, which may be sparse or of integers, as floats with this shape."""
    dense = stored.toarray() if scipy.sparse.issparse(stored) else stored
    return np.real_if_close(dense).astype(float, casting="same_kind").reshape(shape)


def stored_parameters(m: Struct) -> dict[str, float]:
    """Return the parameters in `M_` by name, without those that never got a value."""
    names = names_in(m.get("param_names", []))
    values = numbers_in(m.get("params", []), len(names)).tolist()
    return {name: x for name, x in zip(names, values, strict=True) if math.isfinite(x)}


def _results(path: Path, m: Struct, oo: Struct, options: Struct) -> ResultsFile:
    dr = oo.get("dr")
    if not isinstance(dr, Mapping) or not np.size(dr.get("ghu", [])):
        raise SettingsError(
            f"{path} has no decision rule, as after a perfect-foresight simulation. Run Dynare "
            "again, with stoch_simul(order=1) as the last command."
        )
    if options.get("block") and not str(m.get("dynare_version")).startswith("6"):
        raise SettingsError(
            f"{path} comes from model(block), with which Dynare 4 and 5 store the rule in another "
            "order. Run Dynare again without that option."
        )
    variables, shocks = names_in(m["endo_names"]), names_in(m["exo_names"])
    n, k, declared = len(variables), len(shocks), int(m.get("orig_endo_nbr", len(variables)))
    if max(n, k) > MAX_VARIABLES:
        raise SettingsError(f"{path} has more than the limit of {MAX_VARIABLES:,} variables.")
    states, on_states, on_shocks = _in_declaration_order(m, dr, n, k)
    covariance, levels = numbers_in(m["Sigma_e"], k, k), numbers_in(dr["ys"], n)
    notes = _notes(oo, options, variables, shocks, on_shocks, covariance)
    if options.get("loglinear"):
        with np.errstate(over="ignore"):
            levels = np.exp(levels) if options.get("logged_steady_state") else levels
        # A level deviates by its steady state times the log deviation. Auxiliary variables keep
        # their units, which matters since those of lagged shocks are not in logs.
        scale = np.append(levels[:declared], np.ones(n - declared))
        with np.errstate(all="ignore"):
            on_states = scale[:, None] * on_states / scale[states]
            on_shocks = scale[:, None] * on_shocks
    finite = (on_states, on_shocks, covariance, levels[:declared])
    if not all(np.isfinite(array).all() for array in finite) or np.diag(covariance).min() < 0:
        raise SettingsError(
            f"{path} has a number that is not finite in its rule or steady state, or an impossible "
            "variance. Look at the messages of Dynare's run."
        )
    shock_means = numbers_in(oo.get("exo_steady_state", np.zeros(k)), k)
    values = stored_parameters(m) | dict(
        zip(variables + shocks, [*levels, *shock_means], strict=True)
    )
    fingerprint = hashlib.sha256(repr((variables, shocks, states, values, declared)).encode())
    for array in finite:
        fingerprint.update(array.tobytes())
    model = ModelFile(
        path,
        fingerprint.hexdigest(),
        variables=dict(list(_declared(m, "endo").items())[:declared]),
        shocks=_declared(m, "exo"),
        parameters=_declared(m, "param"),
        tex_names=_tex_names(m),
    )
    rule = DecisionRule(
        variables=[(name, 0) for name in variables],
        states=states,
        shocks=shocks,
        on_states=on_states,
        on_shocks=on_shocks,
        covariance=covariance,
        steady_state=values,
    )
    return ResultsFile(model=model, rule=rule, notes=tuple(f"{path.name}: {x}" for x in notes))


def _declared(m: Struct, kind: str) -> dict[str, str]:
    """Map each name of the `kind` "endo", "exo" or "param" to its long name, which may be empty."""
    names = names_in(m.get(f"{kind}_names", []))
    long_names = dict(zip(names, names_in(m.get(f"{kind}_names_long", [])), strict=False))
    return {name: "" if long_names.get(name, name) == name else long_names[name] for name in names}


def _tex_names(m: Struct) -> dict[str, str]:
    """Return the TeX names that were declared. Dynare fills in the others with the escaped name."""
    return {
        name: tex
        for kind in ("endo", "exo", "param")
        for name, tex in zip(
            *(names_in(m.get(f"{kind}_names{x}", [])) for x in ("", "_tex")), strict=False
        )
        if tex.replace("\\_", "_") != name
    }


def _in_declaration_order(m: Struct, dr: Struct, n: int, k: int) -> tuple[list[int], Array, Array]:
    """Return the `states`, `on_states` and `on_shocks` of `DecisionRule`, from ghx and ghu.

    Their rows follow `order_var`. The columns of ghx are the variables that appear with a lag, in
    that same order. `M_.state_var` lists those in another order, and must not be used.
    """
    order = numbers_in(dr["order_var"], n).astype(int) - 1
    if sorted(order) != list(range(n)):
        raise ValueError("order_var is not a permutation")
    lagged = numbers_in(m["lead_lag_incidence"], -1, n)[0] * int(m["maximum_endo_lag"]) != 0
    states, rows = order[lagged[order]], np.argsort(order)
    ghx, ghu = numbers_in(dr.get("ghx", []), n, len(states)), numbers_in(dr["ghu"], n, k)
    return np.sort(states).tolist(), ghx[rows][:, np.argsort(states)], ghu[rows]


def _notes(
    oo: Struct,
    options: Struct,
    variables: list[str],
    shocks: list[str],
    on_shocks: Array,
    covariance: Array,
) -> list[str]:
    """Return warnings about the ways in which the stored model may not be the one expected."""
    notes = []
    if options.get("loglinear"):
        notes.append(
            "Dynare reported logs, because of the option loglinear. In the calibration file the "
            "variables are still levels, so write log(C / C(-1)) and not C - C(-1)."
        )
    if "posterior_mean" in oo:
        notes.append(
            "after MCMC, Dynare stores the parameters and shocks at their posterior mean, not at "
            "the mode."
        )
    if "ghxx" in oo["dr"]:
        notes.append(
            "only the first-order terms of this rule are used, and the model's own preferences "
            "price nothing."
        )
    elif not options.get("relative_irf") and (
        stale := _stale_shocks(oo.get("irfs"), variables, shocks, on_shocks, covariance)
    ):
        notes.append(
            f"the stored impulse responses to {', '.join(stale[:5])} are not those of the stored "
            "rule and variances. The file holds the last solution, and the variances at the end of "
            "the run. End the run with the model that you want, or set the shocks under 'stderr'."
        )
    return notes


def _stale_shocks(
    irfs: Any, variables: list[str], shocks: list[str], on_shocks: Array, covariance: Array
) -> list[str]:
    """Return the shocks whose responses in `oo_.irfs` differ on impact from the rule's."""
    if not isinstance(irfs, Mapping):
        return []
    try:  # as in Dynare, whose jitter lets a shock have no variance
        impacts = on_shocks @ np.linalg.cholesky(covariance + 1e-14 * np.eye(len(shocks)))
    except np.linalg.LinAlgError:
        return []
    stale = []
    for shock, impact in zip(shocks, impacts.T, strict=True):
        stored = [irfs.get(f"{name}_{shock}", x) for name, x in zip(variables, impact, strict=True)]
        first = np.array([numbers_in(response, -1)[0] for response in stored])
        if np.abs(first - impact).max() > 1e-3 * np.abs(first).max() + 1e-9:
            stale.append(shock)
    return stale
