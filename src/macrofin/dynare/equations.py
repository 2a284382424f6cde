"""The model's equations at a point: their residuals and their slopes."""

from collections.abc import Mapping

from macrofin.dynare.expressions import Dated, Linear, Scope, combine, constant
from macrofin.dynare.keywords import NO_CONSTRAINTS
from macrofin.dynare.model_file import Equation, ModelFile
from macrofin.dynare.source import MOST_VARIABLES
from macrofin.dynare.syntax import Node
from macrofin.errors import SettingsError
from macrofin.validation import unknown_name

Values = Mapping[str, float | SettingsError]  # an error says why a name has no value


def value_of(name: Node, values: Values) -> Linear:
    """Return a name's value, or say why it has none."""
    if name.text not in values:
        raise name.place.error(
            f"'{name.text}' has no value here. Assign one before this, or if it is a parameter, "
            "under 'parameters:' in the calibration file."
        )
    if isinstance(value := values[name.text], SettingsError):
        raise value
    return constant(value)


class StaticModel(Scope):
    """Every lead and lag of a variable is at its level in `values`, and has the lead 0."""

    def __init__(self, model: ModelFile, values: Values) -> None:
        self.model, self.values = model, values
        self.local_values: dict[str, Linear | SettingsError] = {}
        for name, definition in model.local_variables.items():
            try:
                self.local_values[name] = self.evaluate(definition)
            except SettingsError as error:  # which matters only if an equation uses it
                self.local_values[name] = error

    def residual(self, equation: Equation) -> tuple[Linear, float]:
        """Return the left side less the right, and the size of the larger side."""
        left, right, *_ = [*map(self.evaluate, equation.sides), constant(0)]
        difference = float(left.value) - float(right.value)
        return combine(difference, (1, left), (-1, right)), max(abs(left.value), abs(right.value))

    def read(self, name: Node) -> Linear:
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

    def dated(self, name: Node, lead: int) -> Linear:
        return Linear(value_of(name, self.values).value, {(name.text, 0): 1.0})

    def call(self, node: Node) -> Linear:
        name, *arguments = node.parts
        simple = node.kind == "call" and len(arguments) == 1
        if name.text in self.model.local_variables:
            raise node.place.error(f"the local variable '{name.text}' takes no lead or lag.")
        if simple and self.model.is_declared(name.text):
            lead = _whole_number(name, arguments[0])
            return self.read(name) if name.text in self.model.parameters else self.dated(name, lead)
        if simple and name.text.lower() == "steady_state":
            return self.steady_state(self._evaluate(arguments[0]))
        if simple and name.text.lower() == "diff":
            x = self._evaluate(arguments[0])
            return combine(0 * x.value, (1, x), (-1, self.shifted(x, -1)))
        if not simple and len(arguments) == 2 and name.text.lower() == "expectation":
            return self.expectation(_whole_number(name, arguments[0]), self._evaluate(arguments[1]))
        return super().call(node)

    def steady_state(self, x: Linear) -> Linear:
        return x

    def shifted(self, x: Linear, quarters: int) -> Linear:
        return x

    def expectation(self, date: int, x: Linear) -> Linear:
        return x


class DynamicModel(StaticModel):
    """The same point, with a slope for each lead and lag.

    An expectation formed at another date is a new variable, whose equation is in `expectations`.
    """

    def __init__(self, model: ModelFile, values: Values, displacement: float = 0.0) -> None:
        self._displacement = displacement  # of every variable from the steady state
        self.expectations: dict[str, dict[Dated, float]] = {}
        super().__init__(model, values)

    def dated(self, name: Node, lead: int) -> Linear:
        dated = (name.text, lead - (name.text in self.model.predetermined))
        return Linear(value_of(name, self.values).value + self._displacement, {dated: 1.0})

    def at_kink(self, node: Node, *arguments: Linear) -> None:
        if any(argument.slopes for argument in arguments):
            raise node.place.error(f"a variable is bounded or compared here, and {NO_CONSTRAINTS}")

    def steady_state(self, x: Linear) -> Linear:
        # Exact for the linear expressions of a linear model, the only kind that is displaced.
        return constant(x.value - self._displacement * sum(x.slopes.values()))

    def shifted(self, x: Linear, quarters: int) -> Linear:
        return Linear(x.value, {(n, lead + quarters): s for (n, lead), s in x.slopes.items()})

    def expectation(self, date: int, x: Linear) -> Linear:
        if date >= 0:
            return x
        name = f"expectation {len(self.expectations) + 1}"
        self.expectations[name] = {**self.shifted(x, -date).slopes, (name, 0): -1.0}
        return Linear(x.value, {(name, date): 1.0})


def _whole_number(name: Node, node: Node) -> int:
    sign, digits = (node.parts[0].text, node.parts[1]) if node.kind == "signed" else ("+", node)
    if not digits.text.isdecimal():
        raise node.place.error(
            f"'{name.text}(' must be followed by a lead or lag, as in {name.text}(-1). Is a '*' "
            "missing?"
        )
    if digits.number() > MOST_VARIABLES:
        raise node.place.error(f"this lead or lag is over the limit of {MOST_VARIABLES:,}.")
    return int(digits.number()) * (-1 if sign == "-" else 1)
