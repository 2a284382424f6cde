"""Differentiate sympy expressions once, and evaluate all their derivatives in one call."""

import functools
import itertools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import sympy
from sympy.printing.numpy import NumPyPrinter

from macrofin.arrays import Array
from macrofin.dsge.taylor import Taylor

_OPERATORS = {sympy.Add: " + ", sympy.Mul: " * ", sympy.Pow: " ** "}


class Derivatives:
    """The derivatives of m expressions up to `order`, compiled to one Python function.

    An equation uses few of a model's arguments, so each is differentiated only in its own: row i of
    `columns`, (m, a), says which those are. Short rows are padded, with derivatives of zero.
    """

    def __init__(
        self,
        expressions: Sequence[sympy.Expr],
        arguments: Sequence[sympy.Symbol],
        parameters: Sequence[sympy.Symbol],
        order: int,
    ) -> None:
        used = [[i for i, x in enumerate(arguments) if x in _symbols(e)] for e in expressions]
        self.size, width = len(arguments), max([1, *map(len, used)])
        self.columns = np.array([own + [0] * (width - len(own)) for own in used])
        self._shapes = [(len(expressions), *[width] * k) for k in range(order + 1)]

        # Formula 0 is zero. Each place in each tensor points to its formula.
        formulas = {sympy.S.Zero: 0}
        self._places = [np.zeros(shape, dtype=np.intp) for shape in self._shapes]
        for row, (expression, own) in enumerate(zip(expressions, used, strict=True)):
            found: dict[tuple[int, ...], sympy.Expr] = {(): expression}
            for k, places in enumerate(self._places):
                for index in itertools.combinations_with_replacement(range(len(own)), k):
                    if index:
                        found[index] = _derivative(found[index[:-1]], arguments[own[index[-1]]])
                    number = formulas.setdefault(found[index], len(formulas))
                    for permuted in itertools.permutations(index):
                        places[row, *permuted] = number
        self._function = _compile(list(formulas), [*arguments, *parameters])

    def __call__(self, point: Array, parameters: Array) -> Taylor:
        """Expand around `point`. Where a formula is not defined there, the result is not finite."""
        with np.errstate(all="ignore"):
            values = np.array(self._function(*point, *parameters), dtype=float)
        return [values[places] for places in self._places]

    def jacobian(self, expansion: Taylor) -> Array:
        """Return the first derivatives in all arguments, (m, arguments)."""
        result = np.zeros((len(self.columns), self.size))
        np.add.at(result, (np.arange(len(result))[:, None], self.columns), expansion[1])
        return result


@functools.cache
def _symbols(expression: sympy.Expr) -> frozenset[sympy.Symbol]:
    if expression.is_Symbol:
        return frozenset([expression])
    return frozenset().union(*map(_symbols, expression.args))


@functools.cache
def _derivative(expression: sympy.Expr, x: sympy.Symbol) -> sympy.Expr:
    """Like `sympy.diff`, but many times as fast for remembering the parts that recur."""
    if x not in _symbols(expression):
        return sympy.S.Zero
    parts = expression.args
    if expression.is_Add:
        return sympy.Add(*(_derivative(part, x) for part in parts))
    if expression.is_Mul:
        return sympy.Add(
            *(
                sympy.Mul(*parts[:i], _derivative(part, x), *parts[i + 1 :])
                for i, part in enumerate(parts)
                if x in _symbols(part)
            )
        )
    if isinstance(expression, sympy.exp):
        return expression * _derivative(parts[0], x)
    if expression.is_Pow and x not in _symbols(parts[1]):
        return parts[1] * parts[0] ** (parts[1] - 1) * _derivative(parts[0], x)
    return expression.diff(x)


def _compile(formulas: list[sympy.Expr], inputs: list[sympy.Symbol]) -> Callable[..., list[float]]:
    """Write straight-line code that computes each distinct subexpression once.

    Nothing here iterates over a set, so the order of the arithmetic, and with it the last digit of
    every result, is the same in every process.
    """
    names = {symbol: f"x{i}" for i, symbol in enumerate(inputs)}
    lines = [f"def formulas({', '.join(names.values())}):"]
    printer = NumPyPrinter()

    def name(expression: sympy.Expr) -> str:
        if expression.is_number:
            return f"({float(expression)!r})"
        if expression not in names:
            parts = [name(part) for part in expression.args]
            if operator := _OPERATORS.get(expression.func):
                code = operator.join(parts)
            else:
                code = printer.doprint(expression.func(*map(sympy.Symbol, parts)))
            names[expression] = f"x{len(names)}"
            lines.append(f"{names[expression]} = {code}")
        return names[expression]

    lines.append(f"return [{', '.join(map(name, formulas))}]")
    namespace: dict[str, Any] = {"numpy": np}
    exec("\n    ".join(lines), namespace)
    return namespace["formulas"]
