"""Evaluate expressions with exact first derivatives, by forward-mode automatic differentiation."""

import math
import operator
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from macrofin.dynare.syntax import Node

Dated = tuple[str, int]  # a name, and its lead in quarters; a lag is negative


class Dual(NamedTuple):
    """A dual number: a value, and its partial derivatives with respect to the dated variables.

    A variable that is not in `derivatives` has the derivative zero. An undefined value is NaN.
    """

    value: float
    derivatives: dict[Dated, float]


def constant(value: float) -> Dual:
    return Dual(np.float64(value), {})  # NumPy's floats give NaN where Python's would raise


def chain_rule(value: float, *terms: tuple[float, Dual]) -> Dual:
    """Return f(a, b, ...) from its `value` and the `terms` (∂f/∂a, a), (∂f/∂b, b), and so on."""
    derivatives: dict[Dated, float] = {}
    for partial, argument in terms:
        for dated, slope in argument.derivatives.items():
            derivatives[dated] = derivatives.get(dated, 0.0) + partial * slope
    return Dual(value, derivatives)


def _normal_density(x: float) -> float:
    return np.exp(-x * x / 2) / math.sqrt(2 * math.pi)


_Function = Callable[[float], float]
_FUNCTIONS: dict[str, tuple[_Function, _Function]] = {  # each with its derivative
    "exp": (np.exp, np.exp),
    "log": (np.log, lambda x: 1 / x),
    "ln": (np.log, lambda x: 1 / x),
    "log10": (np.log10, lambda x: 1 / x / math.log(10)),
    "sqrt": (np.sqrt, lambda x: 0.5 / np.sqrt(x)),
    "cbrt": (np.cbrt, lambda x: np.cbrt(x) ** -2 / 3),
    "abs": (np.abs, lambda x: x / np.abs(x)),
    "sign": (np.sign, lambda x: 0 / x),
    "sin": (np.sin, np.cos),
    "cos": (np.cos, lambda x: -np.sin(x)),
    "tan": (np.tan, lambda x: np.cos(x) ** -2),
    "asin": (np.arcsin, lambda x: (1 - x * x) ** -0.5),
    "acos": (np.arccos, lambda x: -((1 - x * x) ** -0.5)),
    "atan": (np.arctan, lambda x: 1 / (1 + x * x)),
    "sinh": (np.sinh, np.cosh),
    "cosh": (np.cosh, np.sinh),
    "tanh": (np.tanh, lambda x: np.cosh(x) ** -2),
    "asinh": (np.arcsinh, lambda x: (x * x + 1) ** -0.5),
    "acosh": (np.arccosh, lambda x: (x * x - 1) ** -0.5),
    "atanh": (np.arctanh, lambda x: 1 / (1 - x * x)),
    "erf": (math.erf, lambda x: np.exp(-x * x) * 2 / math.sqrt(math.pi)),
    "erfc": (math.erfc, lambda x: -np.exp(-x * x) * 2 / math.sqrt(math.pi)),
    "normcdf": (lambda x: math.erfc(-x / math.sqrt(2)) / 2, _normal_density),
    "normpdf": (_normal_density, lambda x: -x * _normal_density(x)),
    "norminv": (
        lambda x: scipy.special.ndtri(x),
        lambda x: 1 / _normal_density(scipy.special.ndtri(x)),
    ),
}
_LOGNORMAL = ("logncdf", "lognpdf", "logninv")
_COMPARISONS = {
    **{"==": operator.eq, "!=": operator.ne, "<": operator.lt, ">": operator.gt},
    **{"<=": operator.le, ">=": operator.ge},
}


class Evaluator:
    """Evaluates syntax trees. Subclasses define `lookup`, and may extend `call`."""

    is_matlab = False  # whether the expressions come from MATLAB lines, not Dynare's statements

    def lookup(self, name: Node) -> Dual:
        """Return the value that a name stands for."""
        raise NotImplementedError

    def check_kink(self, node: Node, *arguments: Dual) -> None:
        """Called at each max, min or comparison, so that a subclass can examine the kink."""

    def evaluate(self, node: Node) -> Dual:
        with np.errstate(all="ignore"):
            return self._evaluate(node)

    def number(self, node: Node) -> float:
        """Return an expression's value, which must be finite."""
        if not math.isfinite(value := float(self.evaluate(node).value)):
            raise node.place.error("this is not a finite number.")
        return value

    def _evaluate(self, node: Node) -> Dual:
        parts = node.parts
        match node.kind:
            case "NUMBER":
                return constant(node.number())
            case "NAME" | "FIELD":
                return self.lookup(node)
            case "call" | "twice_called":
                return self.call(node)
            case "signed":
                sign, x = -1 if parts[0].text == "-" else 1, self._evaluate(parts[1])
                return chain_rule(sign * x.value, (sign, x))
            case "power":
                return _power(self._evaluate(parts[0]), self._evaluate(parts[1]))
            case "sum":
                terms = [(1, self._evaluate(parts[0]))]
                terms += [(-1 if sign == "-" else 1, self._evaluate(x)) for sign, x in node.chain()]
                return chain_rule(sum(sign * x.value for sign, x in terms), *terms)
        # MATLAB reads a == b < c from left to right. Dynare does too, unless all are numbers.
        if not self.is_matlab and {"EQUAL", "ORDER"} <= {part.kind for part in parts}:
            raise node.place.error("this chain of comparisons is ambiguous. Add parentheses.")
        left = self._evaluate(parts[0])
        for symbol, operand in node.chain():
            right = self._evaluate(operand)
            if node.kind == "product":
                left = _product(left, right) if symbol.endswith("*") else _ratio(left, right)
            else:
                self.check_kink(node, left, right)
                defined = not np.isnan([left.value, right.value]).any()
                left = constant(
                    _COMPARISONS[symbol](left.value, right.value) if defined else np.nan
                )
        return left

    def call(self, node: Node) -> Dual:
        """Evaluate a call of a built-in function."""
        written = node.parts[0].text
        name, count = written.lower(), len(node.parts) - 1
        counts = (
            (2,)
            if name in ("max", "min")
            else (1, 3)
            if name.startswith(("norm", "logn"))
            else (1,)
        )
        if name not in (*_FUNCTIONS, *_LOGNORMAL, "max", "min") or node.kind != "call":
            raise node.place.unsupported(
                f"'{written}' is neither a declared variable nor a built-in function, and MATLAB "
                "code is not run. Declare it, or write out its formula or value."
            )
        if count not in counts:
            raise node.place.error(f"{written} takes {counts[0]} argument(s), not {count}.")
        x, *others = [self._evaluate(part) for part in node.parts[1:]]
        if count == 2:
            self.check_kink(node, x, others[0])
            position = (np.argmax if name == "max" else np.argmin)([x.value, others[0].value])
            return (x, others[0])[position]
        if name in _LOGNORMAL:
            return _lognormal(name, x, *(others or (constant(0), constant(1))))
        return _normal(name, x, *others) if others else _apply(name, x)


def _apply(name: str, x: Dual) -> Dual:
    function, derivative = _FUNCTIONS[name]
    return chain_rule(
        np.float64(function(x.value)), (derivative(x.value) if x.derivatives else 0, x)
    )


def _normal(name: str, x: Dual, mean: Dual, deviation: Dual) -> Dual:
    """Evaluate normcdf, normpdf or norminv with a given mean and standard deviation."""
    if name == "norminv":
        offset = _product(_apply(name, x), deviation)
        return chain_rule(mean.value + offset.value, (1, mean), (1, offset))
    standard = _apply(name, _ratio(chain_rule(x.value - mean.value, (1, x), (-1, mean)), deviation))
    return _ratio(standard, deviation) if name == "normpdf" else standard


def _lognormal(name: str, x: Dual, mean: Dual, deviation: Dual) -> Dual:
    """Evaluate logncdf, lognpdf or logninv. `mean` and `deviation` are those of the logarithm."""
    if name == "logninv":
        return _apply("exp", _normal("norminv", x, mean, deviation))
    if name == "logncdf":
        return _normal("normcdf", _apply("log", x), mean, deviation)
    return _ratio(_normal("normpdf", _apply("log", x), mean, deviation), x)


def _product(a: Dual, b: Dual) -> Dual:
    return chain_rule(a.value * b.value, (b.value, a), (a.value, b))


def _ratio(a: Dual, b: Dual) -> Dual:
    value = a.value / b.value
    return chain_rule(value, (1 / b.value, a), (-value / b.value, b))


def _power(base: Dual, exponent: Dual) -> Dual:
    value = base.value**exponent.value
    on_base = exponent.value * base.value ** (exponent.value - 1) if exponent.value else 0.0
    on_exponent = value * np.log(base.value) if exponent.derivatives else 0.0
    return chain_rule(value, (on_base, base), (on_exponent, exponent))
