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

    An equation uses few of a model's arguments, so it is differentiated only with respect to those.
    Row i of `columns`, (m, a), holds their positions among all `arguments`, where a is the most
    that any expression uses. Shorter rows are padded, and the padding has zero derivatives.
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

        # Each entry of each array of derivatives holds the index of its formula; formula 0 is zero.
        formulas = {sympy.S.Zero: 0}
        self._formula_indices = [np.zeros(shape, dtype=np.intp) for shape in self._shapes]
        for row, (expression, own) in enumerate(zip(expressions, used, strict=True)):
            found: dict[tuple[int, ...], sympy.Expr] = {(): expression}
            for k, indices in enumerate(self._formula_indices):
                for index in itertools.combinations_with_replacement(range(len(own)), k):
                    if index:
                        found[index] = _derivative(found[index[:-1]], arguments[own[index[-1]]])
                    number = formulas.setdefault(found[index], len(formulas))
                    for permuted in itertools.permutations(index):
                        indices[row, *permuted] = number
        self._function = _compile(list(formulas), [*arguments, *parameters])

    def __call__(self, point: Array, parameters: Array) -> Taylor:
        """Evaluate the expressions and their derivatives at `point`, (arguments,).

        The terms have the shapes (m,), (m, a), (m, a, a) and so on, in the order of `columns`. A
        formula that is undefined at the point gives NaN or infinity.
        """
        with np.errstate(all="ignore"):
            values = np.array(self._function(*point, *parameters), dtype=float)
        return [values[indices] for indices in self._formula_indices]

    def jacobian(self, expansion: Taylor) -> Array:
        """Return the Jacobian in all the arguments, (m, arguments), from the result of a call."""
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
    """Differentiate like `sympy.diff`, but much faster, by caching repeated subexpressions."""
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
    """Generate a Python function of `inputs` that returns the values of `formulas`.

    Each distinct subexpression is computed once (common subexpression elimination). Nothing here
    iterates over a set, so every process does the arithmetic in the same order, and gets the same
    results to the last digit.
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
