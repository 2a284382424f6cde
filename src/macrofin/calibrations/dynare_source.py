"""The keys of a calibration file for a Dynare model, and the files that they name.

A calibration keeps those keys as its `source`, a flat dictionary of text that the workflow can
store. It has the keys `PATHS`, `EXPRESSIONS`, `bond_wedge` and `policy_shock` where they are given,
`series.NAME` for each series, `parameters.NAME` for each tied parameter, the calibration file's
folder as `root`, and the `checksum` of the files.
"""

import functools
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from macrofin.calibrations.ties import PREFERENCES, PREFIX
from macrofin.dynare.assignments import AssignedValues, run_assignments
from macrofin.dynare.commands import NOT_ESTIMATED
from macrofin.dynare.decision_rule import DecisionRule, solve_first_order
from macrofin.dynare.dynamics import RESIDUAL, SERIES
from macrofin.dynare.model_file import ModelFile, read_model_file
from macrofin.dynare.results_file import ResultsFile, read_results_file
from macrofin.dynare.source import Place
from macrofin.dynare.stored_values import StoredValues, read_stored_values, resized_covariance
from macrofin.dynare.syntax import Node, parse
from macrofin.errors import SettingsError
from macrofin.validation import unknown_name

PATHS = ("file", "results", "values")
EXPRESSIONS = ("consumption_growth", "inflation", "nominal_rate")
STDERR, TIE = "stderr.", "parameters."  # prefixes of a shock's size, and of a tie in `source`
_TEXTS = (*PATHS, *EXPRESSIONS, "bond_wedge", "policy_shock")
_GROUPS = ("series", "stderr", "parameters", "preferences", "origins")
# The columns of `simulate` and `impulse_responses`, beside which the series are shown, and the
# series behind the built-in moments.
_BUILT_IN_COLUMN = re.compile(
    r"consumption(_growth)?|inflation|(funds|real)_rate|surplus|discount_factor|state_.*"
    r"|(stock|(nominal|real)_(bond|yield)|price_consumption|forward_breakeven)(_.*)?"
    r"|equity|breakeven|yield_spread|log_price_dividend|(inflation|funds_rate)_change"
)


@dataclass(frozen=True, eq=False)
class MacroModel:
    """The files that a calibration names, once they are read.

    With `results`, the `file` has only declarations, and nothing is solved.
    """

    file: ModelFile
    stored: StoredValues = field(default_factory=StoredValues)  # from the key `values`
    results: ResultsFile | None = None

    @classmethod
    def read(cls, source: Mapping[str, str]) -> "MacroModel":
        if "results" in source:
            results = read_results_file(Path(source["results"]))
            return cls(results.model, results=results)
        root = Path(source["root"]) if "root" in source else None
        file = read_model_file(Path(source["file"]), root)
        if "values" in source:
            return cls(file, read_stored_values(Path(source["values"]), file))
        return cls(file)

    @property
    def has_values(self) -> bool:
        return self.stored != StoredValues()

    @property
    def checksum(self) -> str:
        return self.file.checksum + (self.stored.checksum if self.has_values else "")

    def assign(self, changes: Mapping[str, float]) -> AssignedValues:
        """Return the parameters and the shocks' covariance, with `changes` having the last word.

        `changes` are named as the file's parameters are, or `stderr.NAME`.
        """
        stderr = {x.removeprefix(STDERR): v for x, v in changes.items() if x.startswith(STDERR)}
        parameters = {x: v for x, v in changes.items() if not x.startswith(STDERR)}
        if self.results is None:
            assigned = run_assignments(self.file, {**self.stored.parameters, **parameters})
        elif parameters:
            raise SettingsError(
                f"'{next(iter(parameters))}' cannot be set, as {self.file.path.name} holds a model "
                "that is already solved. Change it in Dynare, or name the model under 'file' and "
                "this file under 'values'. Here only 'stderr' and 'preferences' can change."
            )
        else:
            assigned = AssignedValues(
                values=self.results.rule.steady_state,
                covariance=self.results.rule.covariance,
                check_steady_state=False,
                notes=self.results.notes,
            )
        covariance = resized_covariance(
            assigned.covariance,
            list(self.file.shocks),
            {**self.stored.stderr, **stderr},
            self.stored.correlations,
        )
        notes = [x for x in assigned.notes if not (self.has_values and x.endswith(NOT_ESTIMATED))]
        return replace(assigned, covariance=covariance, notes=(*notes, *self.stored.notes))

    def decision_rule(self, assigned: AssignedValues) -> DecisionRule:
        if self.results is None:
            return solve_first_order(self.file, assigned)
        return replace(self.results.rule, covariance=assigned.covariance)


def parsed_expressions(source: Mapping[str, str]) -> dict[str, Node]:
    """Parse the expressions in `source`, keyed by the names that `macro_dynamics` expects."""
    keys = [*EXPRESSIONS, *(key for key in source if key.startswith(SERIES))]
    if source.get("bond_wedge", RESIDUAL) != RESIDUAL:
        keys.append("bond_wedge")
    return {f"[{key}]": _parsed(key, source[key]) for key in keys}


@functools.lru_cache(maxsize=256)  # an estimator solves with the same expressions many times
def _parsed(key: str, text: str) -> Node:
    return parse(text, [Place(f"The calibration's {key}")], "expression")


def source_and_changes(content: Mapping[str, Any]) -> tuple[dict[str, str], dict[str, Any]]:
    """Validate the YAML content. Return `source`, and the changes as `with_values` takes them."""
    for key in content:
        if key not in (known := ("model", *_TEXTS, *_GROUPS)):
            raise SettingsError(unknown_name("key", key, known))
    source = {key: content[key] for key in _TEXTS if content.get(key) is not None}
    if "results" in source and source.keys() & {"file", "values"}:
        raise SettingsError(
            "'results' is a solved model, and takes no 'file' or 'values'. To solve the file at "
            "the parameters of a results file, name that one under 'values'."
        )
    required = ("results" if "results" in source else "file", *EXPRESSIONS)
    if missing := [key for key in required if key not in source]:
        raise SettingsError(f"These keys are missing: {', '.join(missing)}. See docs/dynare.md.")
    if str(source.get("file")).lower().endswith(".mat"):
        raise SettingsError("'file' names a .mod file. A results file belongs under 'results'.")
    groups = {key: content.get(key) or {} for key in _GROUPS}
    for key, group in groups.items():
        if not isinstance(group, dict):
            raise SettingsError(f"'{key}' must hold lines 'name: value'.")
    for name, text in groups["series"].items():
        _check_series_name(str(name))
        source[f"{SERIES}{name}"] = text
    for key, text in source.items():
        if text is None or isinstance(text, list | dict | bool) or "\0" in str(text):
            raise SettingsError(f"'{key}' must be one line of text. Put it in quotes.")
    for name in groups["preferences"]:
        if name not in PREFERENCES.values():
            raise SettingsError(unknown_name("preference", name, PREFERENCES.values()))
    prefixes = {"parameters": "", "stderr": STDERR, "preferences": PREFIX}
    changes = {
        f"{prefix}{name}": value
        for key, prefix in prefixes.items()
        for name, value in groups[key].items()
    }
    return {key: str(text) for key, text in source.items()}, changes


def _check_series_name(name: str) -> None:
    if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII):
        raise SettingsError(
            f"The series '{name}' needs a name of letters, digits and _ that begins with a letter."
        )
    if _BUILT_IN_COLUMN.fullmatch(name):
        raise SettingsError(f"The series '{name}' has the name of a built-in column. Rename it.")
