"""Evaluate expressions in Dynare's macro language, with a limit on the number of steps."""

import itertools
import math
import operator
from collections import ChainMap
from collections.abc import Callable, Hashable, Iterator
from typing import Any

from macrofin.dynare.source import MAX_CHARACTERS, MAX_MACRO_STEPS, MAX_NESTING, Place
from macrofin.dynare.syntax import Node

Value = Any  # a bool, a float, a str, or a list or tuple of values

_OPERATORS: dict[str, Callable[[Value, Value], Value]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv},
    **{"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge},
    "==": lambda left, right: _typed(left) == _typed(right),
    "!=": lambda left, right: _typed(left) != _typed(right),
}
_MATH_FUNCTIONS = "exp log log10 sqrt cbrt sin cos tan asin acos atan erf erfc gamma lgamma"
_FUNCTIONS: dict[str, Callable[..., Value]] = {
    **{name: getattr(math, name) for name in f"{_MATH_FUNCTIONS} floor ceil trunc".split()},
    **{"ln": math.log, "abs": abs, "min": min, "max": max, "mod": math.fmod, "sum": math.fsum},
    "round": lambda x: math.copysign(math.floor(abs(x) + 0.5), x),
    "sign": lambda x: (x > 0) - (x < 0),
    "normpdf": lambda x: math.exp(-x * x / 2) / math.sqrt(2 * math.pi),
    "normcdf": lambda x: math.erfc(-x / math.sqrt(2)) / 2,
    "length": len,
    "isempty": lambda x: len(x) == 0,
    "isboolean": lambda x: isinstance(x, bool),
    "isreal": lambda x: isinstance(x, float),
    "isstring": lambda x: isinstance(x, str),
    "istuple": lambda x: isinstance(x, tuple),
    "isarray": lambda x: isinstance(x, list),
}


class MacroEvaluator:
    """Evaluates macro expressions, and holds the macro variables and functions defined so far."""

    def __init__(self) -> None:
        self.variables: ChainMap[str, Value] = ChainMap({"true": True, "false": False})
        self.functions: dict[str, tuple[list[str], Node]] = {}
        self._steps = self._depth = 0

    def count_steps(self, steps: float, place: Place) -> None:
        """Count steps before they are taken, so that a huge expansion is rejected at once."""
        if not self._steps + steps <= MAX_MACRO_STEPS:
            raise place.unsupported(
                f"the macros take more than the limit of {MAX_MACRO_STEPS:,} steps."
            )
        self._steps += int(steps)

    def is_defined(self, name: str) -> bool:
        return name in self.variables or name in self.functions

    def evaluate(self, node: Node) -> Value:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise node.place.error(f"the macros nest deeper than the limit of {MAX_NESTING}.")
        try:
            value = self._evaluate(node)
        except (TypeError, ValueError, ArithmeticError, IndexError):
            problem = (
                "a macro's operands have the wrong type or value, or an index is out of range."
            )
            raise node.place.error(problem) from None
        self._depth -= 1
        self.count_steps(_size(value, node.place), node.place)
        return float(value) if type(value) is int else value

    def is_true(self, node: Node) -> bool:
        if not isinstance(value := self.evaluate(node), bool | float):
            raise node.place.error("a macro's condition must be a number, true or false.")
        return bool(value)

    def loop(self, header: Node, condition: Node | None = None) -> Iterator[Value]:
        """Iterate over the `header` "i in array", binding i to each element in turn.

        Yields the elements that satisfy `condition`.
        """
        target, values = header.parts if header.kind == "member" else (header, header)
        names = target.parts if target.kind == "tuple" else (target,)
        array = self.evaluate(values) if header.kind == "member" else None
        if not isinstance(array, list) or any(name.kind != "NAME" for name in names):
            raise header.place.error("a loop needs the form `name in array`, as in `i in 1:4`.")
        for element in array:
            self.count_steps(1, header.place)
            bound = element if target.kind == "tuple" else (element,)
            if not isinstance(bound, tuple) or len(bound) != len(names):
                raise header.place.error(f"each element must be a tuple of {len(names)} values.")
            self.variables.update(zip((name.text for name in names), bound, strict=True))
            if condition is None or self.is_true(condition):
                yield element

    def _evaluate(self, node: Node) -> Value:
        parts = node.parts
        match node.kind:
            case "NUMBER":
                return node.number()
            case "STRING":
                return node.text[1:-1]
            case "NAME":
                if node.text not in self.variables:
                    raise node.place.error(f"the macro variable '{node.text}' is not defined.")
                return self.variables[node.text]
            case "expression":
                return any(self.is_true(part) for part in parts)
            case "both":
                return all(self.is_true(part) for part in parts)
            case "negation":
                return not self.is_true(parts[0])
            case "signed":
                return self.evaluate(parts[1]) * (-1.0 if parts[0].text == "-" else 1.0)
            case "cast":
                return _cast(parts[0].text[1:-1], self.evaluate(parts[1]))
            case "call":
                return self._call(parts[0], parts[1:])
            case "comprehension":
                return [self.evaluate(parts[0]) for _ in self.loop(*parts[1].parts)]
            case "selection":
                return list(self.loop(*parts))
            case "sum" | "product" | "equality" | "order":
                value = self.evaluate(parts[0])
                for symbol, operand in node.chain():
                    value = self._apply_operator(symbol, value, self.evaluate(operand), node.place)
                return value
        return self._apply_to_values(node, [self.evaluate(part) for part in parts])

    def _apply_to_values(self, node: Node, values: list[Value]) -> Value:
        """Evaluate a node whose operands are `values`. Raise TypeError if their types are wrong."""
        match node.kind, values:
            case "array", _:
                return values
            case "tuple", _:
                return tuple(values)
            case "member", [element, list() | tuple() as array]:
                return _typed(element) in map(_typed, array)
            case "range", [first, *steps, last]:
                return self._range(first, steps[0] if steps else 1.0, last, node.place)
            case "power", [list() as array, float() as exponent]:
                product = array
                for _ in range(int(exponent) - 1):
                    product = self._apply_operator("*", product, array, node.place)
                return product
            case "power", [base, exponent]:
                return math.pow(base, exponent)
            case "indexed", [list() | tuple() | str() as whole, *indices]:
                single = len(indices) == 1 and not isinstance(indices[0], list)
                flat = itertools.chain(*(x if isinstance(x, list) else [x] for x in indices))
                chosen = [whole[_position(index)] for index in flat]
                return (
                    "".join(chosen) if isinstance(whole, str) else chosen[0] if single else chosen
                )
            case "union" | "intersection", [list() as result, *others]:
                for other in others:
                    new = self._apply_operator("-", other, result, node.place)
                    if node.kind == "union":  # as in Dynare, only the left array keeps its repeats
                        result = [*result, *{_typed(x): x for x in new}.values()]
                    else:
                        result = self._apply_operator("-", other, new, node.place)
                return result
        raise TypeError

    def _range(self, first: float, step: float, last: float, place: Place) -> list[float]:
        """Return first:step:last. Dynare adds up the steps, so 0.1:0.1:0.3 stops short of 0.3."""
        count = max(math.floor((last - first) / step) + 2, 0) if step else 0
        self.count_steps(count, place)
        sums = itertools.islice(itertools.count(first, step), count)
        return [x for x in sums if (x <= last if step > 0 else x >= last)]

    def _apply_operator(self, symbol: str, left: Value, right: Value, place: Place) -> Value:
        """Apply a binary operator. On arrays, - is set difference and * the Cartesian product."""
        if symbol in "-*" and isinstance(left, list) and isinstance(right, list):
            pairs = _size(left, place) * _size(right, place)
            self.count_steps(pairs / 10 if symbol == "-" else pairs, place)
            if symbol == "-":
                removed = set(map(_typed, right))
                return [element for element in left if _typed(element) not in removed]
            return [_as_tuple(a) + _as_tuple(b) for a in left for b in right]
        if symbol in "+-*/" and (isinstance(left, bool) or isinstance(right, bool)):
            raise TypeError
        self.count_steps(_size(left, place), place)  # concatenation copies it
        return _OPERATORS[symbol](left, right)

    def _call(self, name: Node, arguments: tuple[Node, ...]) -> Value:
        if name.text == "defined":
            return self.is_defined(arguments[0].text)
        values = [self.evaluate(argument) for argument in arguments]
        if name.text in self.functions:
            names, body = self.functions[name.text]
            outer = self.variables
            self.variables = outer.new_child(dict(zip(names, values, strict=True)))
            result = self.evaluate(body)
            self.variables = outer
            return result
        if name.text not in _FUNCTIONS:
            raise name.place.error(f"the macro function '{name.text}' is not defined.")
        return _FUNCTIONS[name.text](*values)


def as_text(value: Value) -> str:
    """Format a value as @{...} substitutes it into the file."""
    if isinstance(value, list | tuple):
        inside = ", ".join(map(as_text, value))
        return f"[{inside}]" if isinstance(value, list) else f"({inside})"
    if isinstance(value, float):
        return f"{value:.15g}"
    return str(value).lower() if isinstance(value, bool) else value


def _typed(value: Value) -> Hashable:
    """Return a key for comparisons. In Dynare, values of different types differ: true is not 1."""
    content = tuple(map(_typed, value)) if isinstance(value, list | tuple) else value
    return type(value).__name__, content


def _size(value: Value, place: Place, depth: int = 0) -> int:
    """Return the steps that a value costs: one for each element, and for each ten characters."""
    if (isinstance(value, str) and len(value) > MAX_CHARACTERS) or depth > MAX_NESTING:
        raise place.error("a macro's value is too long, or nested too deeply.")
    if isinstance(value, list | tuple):
        return 1 + sum([_size(element, place, depth + 1) for element in value])
    return 1 + len(value) // 10 if isinstance(value, str) else 1


def _position(index: float) -> int:
    """Convert Dynare's index, which starts at 1, to Python's."""
    if index < 1 or index != int(index):
        raise IndexError
    return int(index) - 1


def _as_tuple(value: Value) -> tuple[Value, ...]:
    return value if isinstance(value, tuple) else (value,)


def _cast(kind: str, value: Value) -> Value:
    if kind == "string":
        return as_text(value)
    elements = list(value) if isinstance(value, list | tuple) else [value]
    if kind in ("array", "tuple"):
        return elements if kind == "array" else tuple(elements)
    (element,) = elements
    number = float({"true": 1, "false": 0}.get(element, element))
    return number if kind == "real" else bool(number)
