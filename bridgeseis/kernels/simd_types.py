"""numba's view of the vectors of `simd`: their types, and their operators."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import (
    intrinsic,
    lower_builtin,
    models,
    overload,
    register_model,
    type_callable,
)

WIDTH = 8  # as in `simd`, which leads here
BLOCK_SIZE = 6 * WIDTH
FLAGS = ("reassoc", "contract")
DOUBLE, _SINGLE, INDEX = ir.DoubleType(), ir.FloatType(), ir.IntType(32)
_ELEMENTS = {types.float64: DOUBLE, types.float32: _SINGLE}


class Vector(types.Type):
    def __init__(self, element: ir.Type, width: int) -> None:
        self.llvm = ir.VectorType(element, width)
        super().__init__(name=f"Vector({element}, {width})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, vector.llvm)


LANES = Vector(DOUBLE, WIDTH)
MASK = Vector(ir.IntType(1), WIDTH)


class Primitives(dict[str, Any]):
    """The code of some of `simd`'s declarations, by name."""

    def define(self, definition: Callable[..., Any]) -> None:
        self[definition.__name__] = intrinsic(prefer_literal=True)(definition)


def narrowest(*kinds: Any) -> Any:
    """The precision of an operation on vectors. A plain number takes theirs."""
    is_single = any(isinstance(own, Vector) and own.llvm.element == _SINGLE for own in kinds)
    return _SINGLE if is_single else DOUBLE


def shuffle(builder: Any, vector: Any, indices: list[int]) -> Any:
    """Pick lanes of a vector; an index past its end gives zero."""
    selection = ir.Constant(ir.VectorType(INDEX, len(indices)), indices)
    return builder.shuffle_vector(vector, ir.Constant(vector.type, None), selection)


def number_of(lanes: Any) -> Any:
    return types.float32 if lanes.llvm.element == _SINGLE else types.float64


def converted(builder: Any, value: Any, element: Any) -> Any:
    is_vector = isinstance(value.type, ir.VectorType)
    kind = ir.VectorType(element, value.type.count) if is_vector else element
    if value.type == kind:
        return value
    return builder.fptrunc(value, kind) if element == _SINGLE else builder.fpext(value, kind)


def widen(builder: Any, value: Any, vector: Any) -> Any:
    """A number or a vector as a vector of the given LLVM type."""
    value = converted(builder, value, vector.element)
    if isinstance(value.type, ir.VectorType):
        return value
    single = builder.insert_element(ir.Constant(vector, None), value, INDEX(0))
    return shuffle(builder, single, [0] * vector.count)


def _common(*kinds: Any) -> Vector | None:
    """The vector that the operands of an operator have in common, if any."""
    widths = {own.llvm.count for own in kinds if isinstance(own, Vector)}
    if len(widths) == 1 and all(isinstance(own, Vector | types.Float) for own in kinds):
        return Vector(narrowest(*kinds), widths.pop())
    return None


def _define_operator(symbols: list[Any], emit: Callable[..., Any], result: Any = None) -> None:
    def typer(left: Any, right: Any) -> Any:
        vector = _common(left, right)
        return None if vector is None else result or vector

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector: Any = _common(*signature.args)
        return emit(builder, *(widen(builder, argument, vector.llvm) for argument in arguments))

    for symbol in symbols:
        type_callable(symbol)(lambda context: typer)
        for sides in [(Vector, Vector), (Vector, types.Float), (types.Float, Vector)]:
            lower_builtin(symbol, *sides)(lower)


_define_operator([operator.add, operator.iadd], lambda b, x, y: b.fadd(x, y, flags=FLAGS))
_define_operator([operator.sub, operator.isub], lambda b, x, y: b.fsub(x, y, flags=FLAGS))
_define_operator([operator.mul], lambda b, x, y: b.fmul(x, y, flags=FLAGS))
_define_operator([operator.truediv], lambda b, x, y: b.fdiv(x, y))
_define_operator([operator.lt], lambda b, x, y: b.fcmp_ordered("<", x, y), MASK)
_define_operator([operator.gt], lambda b, x, y: b.fcmp_ordered(">", x, y), MASK)


@overload(operator.neg)
def _negated(vector: Any) -> Any:
    def negated(vector: Any) -> Any:
        return -1.0 * vector

    return negated if isinstance(vector, Vector) else None


def operation(result: Any, arguments: tuple[Any, ...], emit: Callable[..., Any]) -> Any:
    """An intrinsic's signature and code, from a function of the builder and the argument values."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        values = [
            context.make_array(kind)(context, builder, value).data
            if isinstance(kind, types.Array)
            else value
            for kind, value in zip(signature.args, values, strict=True)
        ]
        emitted = emit(builder, *values)
        return context.get_dummy_value() if result == types.void else emitted

    return result(*arguments), generate


def element_of(array: Any) -> Any:
    if array.layout != "C":
        raise TypeError("vectors are read from contiguous arrays, and written to them")
    return _ELEMENTS[array.dtype]
