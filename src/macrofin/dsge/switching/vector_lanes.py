"""The operations of `lanes` as the processor's vector instructions, through numba's internals.

Outside numba these are plain NumPy indexing, which is their definition; the rest of this file only
tells the compiler the same. Importing it fails if they do not compile, or give a wrong result.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, models, register_model

from macrofin.arrays import Array
from macrofin.jit import kernel

LANES = 8


def load(array: Array, *index: int) -> Array:
    """Return the eight numbers at `index`, which covers all axes but the last."""
    return array[index].copy()


def store(numbers: Array, array: Array, *index: int) -> None:
    """Write eight numbers at `index`, which covers all axes but the last."""
    array[index] = numbers


def repeat(number: float) -> Array:
    """Return eight copies of a number."""
    return np.full(LANES, number)


def add_up(numbers: Array) -> float:
    """Return the sum of the eight numbers."""
    return numbers.sum()


class _Lanes(types.Type):
    """The type, inside a kernel, of what `load` returns."""


_LANES, _VECTOR = _Lanes("lanes"), ir.VectorType(ir.DoubleType(), LANES)
register_model(_Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _define(function: Callable[..., Any], typer: Any, code: Any, *signatures: Any) -> None:
    """`typer` gives a call's type from its arguments' types, and `code` emits its instructions."""

    @infer_global(function)
    class Template(AbstractTemplate):
        def generic(self, arguments: Any, _: Any) -> Any:
            result = typer(*arguments)
            return None if result is None else result(*arguments)

    for signature in signatures:
        lower_builtin(function, *signature)(code)


def _fits(array: Any, index: Any) -> bool:
    return array == types.Array(types.float64, len(index) + 1, "C")


def _address(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    """Of the eight numbers, from the types and values of an array and then an index."""
    array = context.make_array(kinds[0])(context, builder, values[0])
    index = [
        context.cast(builder, value, kind, types.intp)
        for value, kind in zip(values[1:], kinds[1:], strict=True)
    ]
    first = cgutils.get_item_pointer(context, builder, kinds[0], array, [*index, index[0].type(0)])
    return builder.bitcast(first, _VECTOR.as_pointer())


def _vector(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    first = builder.insert_element(_VECTOR(None), value, ir.IntType(32)(0))
    return _shuffle(builder, first, [0] * LANES)


def _shuffle(builder: Any, vector: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.VectorType(ir.IntType(32), LANES)(order))


def _load(context: Any, builder: Any, call: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, call.args, values), align=8, typ=_VECTOR)


def _store(context: Any, builder: Any, call: Any, values: Any) -> Any:
    builder.store(values[0], _address(context, builder, call.args[1:], values[1:]), align=8)
    return context.get_dummy_value()


def _add_up(context: Any, builder: Any, call: Any, values: Any) -> Any:
    vector = values[0]
    for distance in (4, 2, 1):
        vector = builder.fadd(
            vector, _shuffle(builder, vector, [i ^ distance for i in range(LANES)])
        )
    return builder.extract_element(vector, ir.IntType(32)(0))


def _arithmetic(instruction: str) -> Callable[..., Any]:
    def code(context: Any, builder: Any, call: Any, values: Any) -> Any:
        return getattr(builder, instruction)(*(_vector(builder, value) for value in values))

    return code


_INDEX = types.VarArg(types.Integer)
_PAIRS = ((_LANES, _LANES), (_LANES, types.float64), (types.float64, _LANES))
_define(load, lambda array, *i: _LANES if _fits(array, i) else None, _load, (types.Array, _INDEX))
_define(
    store,
    lambda numbers, array, *i: types.none if _fits(array, i) else None,
    _store,
    (_LANES, types.Array, _INDEX),
)
_define(repeat, lambda x: _LANES, lambda _, b, __, x: _vector(b, x[0]), (types.float64,))
_define(add_up, lambda numbers: types.float64, _add_up, (_LANES,))
for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    for _operator in (getattr(operator, _name), getattr(operator, f"i{_name}")):
        _define(
            _operator,
            lambda a, b: _LANES if (a, b) in _PAIRS else None,
            _arithmetic(_instruction),
            *_PAIRS,
        )


@kernel
def _every_operation(numbers: Array) -> float:
    x = load(numbers, 0)
    x += (1.0 + x) * repeat(3.0) - x / 2.0
    store(x, numbers, 1)
    return add_up(load(numbers, 1))


# Like any kernel this is compiled once, and afterwards read from the cache.
if _every_operation(np.arange(2.0 * LANES).reshape(2, LANES)) != 122:
    raise ArithmeticError("the vector instructions gave a wrong sum")
