"""Evaluate the model's equations at a point: their residuals and first derivatives."""

import math
import warnings
from collections.abc import Mapping

from macrofin.dynare.expressions import Dated, Dual, Evaluator, chain_rule, constant
from macrofin.dynare.model_file import Equation, ModelFile
from macrofin.dynare.source import MAX_LEAD
from macrofin.dynare.syntax import Node
from macrofin.errors import MacrofinWarning, SettingsError
from macrofin.validation import unknown_name

Values = Mapping[str, float | SettingsError]  # or the error to raise if that value is used
KINK_TOLERANCE = 1e-8  # two sides of a max, min or comparison this close count as equal


def no_value(name: Node) -> SettingsError:
    """Return the error for a name that is used before it is assigned."""
    return name.place.unsupported(
        f"'{name.text}' has no value here. Assign one before this, or if it is a parameter, "
        "under 'parameters:' in the calibration file."
    )


def value_of(name: Node, values: Values) -> Dual:
    """Return a name's value as a constant, or raise the error that explains why it has none."""
    if name.text not in values:
        raise no_value(name)
    if isinstance(value := values[name.text], SettingsError):
        raise value
    return constant(value)


class StaticModel(Evaluator):
    """The static model, which ignores leads and lags, at the point `values`.

    Derivatives with respect to all dates of a variable x are summed under the key (x, 0).
    """

    def __init__(self, model: ModelFile, values: Values) -> None:
        self.model, self.values = model, values
        self.local_values: dict[str, Dual | SettingsError] = {}
        for name, definition in model.local_variables.items():
            try:
                self.local_values[name] = self.evaluate(definition)
            except SettingsError as error:  # raised later, if an equation uses the variable
                self.local_values[name] = error

    def residual(self, equation: Equation) -> tuple[Dual, float]:
        """Return the left side minus the right side, and the larger side's absolute value."""
        left, right, *_ = [*map(self.evaluate, equation.sides), constant(0)]
        difference = float(left.value) - float(right.value)
        return chain_rule(difference, (1, left), (-1, right)), max(
            abs(left.value), abs(right.value)
        )

    def lookup(self, name: Node) -> Dual:
        model = self.model
        if name.text in model.variables or name.text in model.shocks:
            return self.dated(name, 0)
        if name.text in model.parameters:
            return value_of(name, self.values)
        if name.text not in self.local_values:
            known = [*model.variables, *model.shocks, *model.parameters, *self.local_values]
            raise name.place.error(unknown_name("name", name.text, known[:200]))
        if isinstance(value := self.local_values[name.text], SettingsError):
            raise value
        return value

    def dated(self, name: Node, lead: int) -> Dual:
        """Return a variable or a shock `lead` quarters ahead."""
        return Dual(value_of(name, self.values).value, {(name.text, 0): 1.0})

    def call(self, node: Node) -> Dual:
        """Evaluate name(...): a lead or lag, one of Dynare's operators, or a built-in function."""
        name, *arguments = node.parts
        simple = node.kind == "call" and len(arguments) == 1
        if name.text in self.model.local_variables:
            raise node.place.error(f"the local variable '{name.text}' takes no lead or lag.")
        if simple and self.model.is_declared(name.text):
            lead = _lead_or_lag(name, arguments[0])
            return (
                self.lookup(name) if name.text in self.model.parameters else self.dated(name, lead)
            )
        if simple and name.text.lower() == "steady_state":
            return self.steady_state(self._evaluate(arguments[0]))
        if simple and name.text.lower() == "diff":
            x = self._evaluate(arguments[0])
            return chain_rule(0 * x.value, (1, x), (-1, self.shifted(x, -1)))
        if not simple and len(arguments) == 2 and name.text.lower() == "expectation":
            return self.expectation(_lead_or_lag(name, arguments[0]), self._evaluate(arguments[1]))
        return super().call(node)

    def steady_state(self, x: Dual) -> Dual:
        """Apply Dynare's operator steady_state(x)."""
        return x

    def shifted(self, x: Dual, quarters: int) -> Dual:
        """Move every variable in `x` this many quarters ahead."""
        return x

    def expectation(self, date: int, x: Dual) -> Dual:
        """Apply Dynare's operator expectation(date)(x), the expectation formed at t + date."""
        return x


class DynamicModel(StaticModel):
    """The dynamic model at the steady state, with a separate derivative for each lead and lag.

    An expectation formed at an earlier date becomes an auxiliary variable. `expectations` holds the
    derivatives of the equation that defines it.
    """

    def __init__(self, model: ModelFile, values: Values, displacement: float = 0.0) -> None:
        self._displacement = displacement  # added to every variable, to test for linearity
        self.expectations: dict[str, dict[Dated, float]] = {}
        super().__init__(model, values)

    def dated(self, name: Node, lead: int) -> Dual:
        dated = (name.text, lead - (name.text in self.model.predetermined))
        return Dual(value_of(name, self.values).value + self._displacement, {dated: 1.0})

    def check_kink(self, node: Node, *arguments: Dual) -> None:
        """Warn that a slack bound is ignored. Refuse a kink at the steady state itself."""
        left, right = arguments
        if not left.derivatives and not right.derivatives:
            return
        if self.model.linear:
            raise node.place.error(
                "a variable is bounded or compared here, which is not linear. Remove `linear` from "
                "`model(linear);`."
            )
        if math.isclose(left.value, right.value, rel_tol=KINK_TOLERANCE, abs_tol=KINK_TOLERANCE):
            raise node.place.unsupported(
                "this max, min or comparison has its kink at the steady state, where it has no "
                "derivative. Write only the branch that you mean."
            )
        warnings.warn(
            f"{node.place}: the bound in this max, min or comparison is ignored. The model is "
            "linearised on the branch that holds at the steady state, and never leaves it.",
            MacrofinWarning,
            stacklevel=2,
        )

    def steady_state(self, x: Dual) -> Dual:
        # Undo the displacement. This is exact, since only linear models are ever displaced.
        return constant(x.value - self._displacement * sum(x.derivatives.values()))

    def shifted(self, x: Dual, quarters: int) -> Dual:
        return Dual(x.value, {(n, lead + quarters): d for (n, lead), d in x.derivatives.items()})

    def expectation(self, date: int, x: Dual) -> Dual:
        if date >= 0:
            return x
        name = f"expectation {len(self.expectations) + 1}"
        self.expectations[name] = {**self.shifted(x, -date).derivatives, (name, 0): -1.0}
        return Dual(x.value, {(name, date): 1.0})


def _lead_or_lag(name: Node, node: Node) -> int:
    """Return the integer in the parentheses of x(+1) or x(-2)."""
    sign, digits = (node.parts[0].text, node.parts[1]) if node.kind == "signed" else ("+", node)
    if not digits.text.isdecimal():
        raise node.place.error(
            f"'{name.text}(' must be followed by a lead or lag, as in {name.text}(-1). Is a '*' "
            "missing?"
        )
    if digits.number() > MAX_LEAD:
        raise node.place.error(f"this lead or lag is over the limit of {MAX_LEAD} quarters.")
    return int(digits.number()) * (-1 if sign == "-" else 1)
