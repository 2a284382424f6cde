"""Add variables, defined by expressions in the model's own, to a finished decision rule.

An expression is linearised at the steady state. A lead is replaced by its expectation under the
rule. A lag needs further states: c − c(−1) makes c a state, even if the model never lags it.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from macrofin.arrays import Array
from macrofin.dynare.decision_rule import DecisionRule
from macrofin.dynare.equations import DynamicModel
from macrofin.dynare.expressions import Dated
from macrofin.dynare.linear_system import Derivatives
from macrofin.dynare.model_file import ModelFile
from macrofin.dynare.source import MAX_STATES
from macrofin.dynare.syntax import Node


@np.errstate(all="ignore")
def with_expressions(
    rule: DecisionRule, model: ModelFile, expressions: Mapping[str, Node]
) -> DecisionRule:
    """Return the rule with a further variable for each of the `expressions`, under its name.

    `model` declares the names that the expressions may use.
    """
    point, definitions = DynamicModel(model, rule.steady_state), {}
    lags: dict[str, int] = {}
    for name, expression in expressions.items():
        level, definitions[name] = point.evaluate(expression)
        if not math.isfinite(level + sum(map(abs, definitions[name].values()))):
            raise expression.place.error(
                "this is not defined at the steady state. A variable that is a log deviation "
                "already needs no log."
            )
        for row in (definitions[name], *point.expectations.values()):
            for other, lead in row:
                lags[other] = max(lags.get(other, 0), -lead)
        if sum(lags.values()) > MAX_STATES:
            raise expression.place.error(
                f"these lags need more than the limit of {MAX_STATES:,} states. Each quarter of a "
                "lag counts as one."
            )
    # Each expectation(-k)(x) is a variable too. It is renamed, as the rule has the model's own.
    renamed = {name: f"[{name}]" for name in point.expectations}
    for name, derivatives in (point.expectations | definitions).items():
        terms = {
            (renamed.get(other, other), lead): slope
            for (other, lead), slope in derivatives.items()
            if slope and other != name
        }
        for lagged, lead in terms:
            rule = _with_lags(rule, lagged, -lead)
        rule = _with_variable(rule, (renamed.get(name, name), 0), terms)
    return rule


def _with_lags(rule: DecisionRule, name: str, lags: int) -> DecisionRule:
    """Return a rule whose states hold the last `lags` values of a variable or a shock."""
    for lag in range(lags):
        dated = (name, -lag)
        if dated not in rule.variables:
            rule = _with_variable(rule, dated, {dated: 1.0})
        if (position := rule.variables.index(dated)) not in rule.states:
            column = int(np.searchsorted(rule.states, position))
            on_states = np.insert(rule.on_states, column, 0, axis=1)
            rule = replace(rule, states=sorted([*rule.states, position]), on_states=on_states)
    return rule


def _with_variable(rule: DecisionRule, dated: Dated, terms: Derivatives) -> DecisionRule:
    """Append a linear combination of dated variables, whose lags the states already hold."""
    count = len(rule.states)
    row = np.zeros(count + len(rule.shocks))
    for (name, lead), slope in terms.items():
        row += slope * _coefficients(rule, name, lead)
    return replace(
        rule,
        variables=[*rule.variables, dated],
        on_states=np.vstack([rule.on_states, row[:count]]),
        on_shocks=np.vstack([rule.on_shocks, row[count:]]),
    )


def _coefficients(rule: DecisionRule, name: str, lead: int) -> Array:
    """Return the coefficients of E[t] name[t + lead] on the lagged states, then on the shocks."""
    count = len(rule.states)
    row = np.zeros(count + len(rule.shocks))
    if lead < 0:
        row[rule.states.index(rule.variables.index((name, lead + 1)))] = 1
    elif name in rule.shocks:
        row[count + rule.shocks.index(name)] = lead == 0  # a future shock's expectation is zero
    else:
        position = rule.variables.index((name, 0))
        row = np.append(rule.on_states[position], rule.on_shocks[position])
        for _ in range(lead):
            row = row[:count] @ np.hstack([rule.on_states, rule.on_shocks])[rule.states]
    return row
