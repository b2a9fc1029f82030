"""The LLVM code that turns rows of an array into lanes and back, as `simd` declares.

Columns move in pairs, which every processor loads, stores and interleaves cheaply.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.cgutils import pack_array, unpack_tuple

from bridgeseis.kernels.simd_types import (
    INDEX,
    WIDTH,
    Primitives,
    Vector,
    element_of,
    shuffle,
    widen,
)

ROW_OPERATIONS = Primitives()

_ROWS = types.UniTuple(types.intp, WIDTH)
# Of two vectors of pairs, from the even rows and the odd: the first of each pair, and the second.
_INTERLEAVED = [
    [(lane & ~1) + half + WIDTH * (lane % 2) for lane in range(WIDTH)] for half in (0, 1)
]


def _on_rows(result: Any, array: Any, last: tuple[Any, ...], emit: Callable[..., Any]) -> Any:
    """An operation whose code is given a pointer to the first column in each row."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        native = context.make_array(array)(context, builder, values[0])
        width = builder.extract_value(native.shape, 1) if array.ndim == 2 else values[2].type(1)
        first = builder.gep(native.data, [values[2]])
        rows = unpack_tuple(builder, values[1])
        pointers = [builder.gep(first, [builder.mul(row, width)]) for row in rows]
        emitted = emit(builder, pointers, *values[3:])
        return context.get_dummy_value() if result == types.void else emitted

    if array.layout != "C":
        raise TypeError("rows are those of a contiguous array")
    return result(array, _ROWS, types.intp, *last), generate


def _part(builder: Any, row: Any, column: int, element: Any, count: int) -> Any:
    kind = ir.VectorType(element, count)
    return builder.bitcast(builder.gep(row, [INDEX(column)]), kind.as_pointer())


def _picked(builder: Any, left: Any, right: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(left, right, ir.Constant(ir.VectorType(INDEX, len(lanes)), lanes))


def _joined(builder: Any, parts: list[Any]) -> Any:
    while len(parts) > 1:
        both = list(range(2 * parts[0].type.count))
        parts = [_picked(builder, parts[at], parts[at + 1], both) for at in range(0, len(parts), 2)]
    return parts[0]


def _interleaved(builder: Any, left: Any, right: Any) -> list[Any]:
    """Its own inverse."""
    return [_picked(builder, left, right, lanes) for lanes in _INTERLEAVED]


@ROW_OPERATIONS.define
def rows_from(context: Any, first: Any, count: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        size = values[0].type
        last = builder.sub(values[1], size(1))
        rows = (builder.add(values[0], size(lane)) for lane in range(WIDTH))
        kept = [builder.select(builder.icmp_signed("<", row, last), row, last) for row in rows]
        return pack_array(builder, kept)

    return _ROWS(types.intp, types.intp), generate


@ROW_OPERATIONS.define
def look_up(context: Any, table: Any, rows: Any, column: Any) -> Any:
    if table.dtype != types.intp:
        raise TypeError("rows are looked up in a table of integers")
    return _on_rows(_ROWS, table, (), lambda b, found: pack_array(b, list(map(b.load, found))))


@ROW_OPERATIONS.define
def gather(context: Any, array: Any, rows: Any, first: Any, count: Any) -> Any:
    if not isinstance(count, types.IntegerLiteral):
        return None
    element, total = element_of(array), count.literal_value

    def emit(builder: Any, pointers: list[Any], _: Any) -> Any:
        columns = []
        for column in range(0, total, 2):
            size = min(total - column, 2)
            places = (_part(builder, row, column, element, size) for row in pointers)
            parts = [builder.load(place, align=4) for place in places]
            if size == 1:
                columns.append(_joined(builder, parts))
            else:
                halves = _joined(builder, parts[::2]), _joined(builder, parts[1::2])
                columns += _interleaved(builder, *halves)
        return pack_array(builder, columns)

    return _on_rows(types.UniTuple(Vector(element, WIDTH), total), array, (count,), emit)


def _scattering(array: Any, columns: Any, adds: bool) -> Any:
    lanes = ir.VectorType(element_of(array), WIDTH)

    def by_row(builder: Any, group: list[Any]) -> list[Any]:
        if len(group) == 1:
            return [shuffle(builder, group[0], [row]) for row in range(WIDTH)]
        if len(group) > 2:
            left, right = by_row(builder, group[:2]), by_row(builder, [group[2], group[-1]])
            kept = list(range(len(group)))
            return [_picked(builder, *both, kept) for both in zip(left, right, strict=True)]
        halves = _interleaved(builder, *group)
        return [shuffle(builder, halves[row % 2], [row & ~1, row | 1]) for row in range(WIDTH)]

    def emit(builder: Any, pointers: list[Any], given: Any) -> None:
        values = [widen(builder, own, lanes) for own in unpack_tuple(builder, given, len(columns))]
        for column in range(0, len(values), 4):
            parts = by_row(builder, values[column : column + 4])
            for row, part in zip(pointers, parts, strict=True):
                place = _part(builder, row, column, lanes.element, part.type.count)
                value = builder.fadd(builder.load(place, align=4), part) if adds else part
                builder.store(value, place, align=4)

    return _on_rows(types.void, array, (columns,), emit)


@ROW_OPERATIONS.define
def scatter(context: Any, array: Any, rows: Any, first: Any, columns: Any) -> Any:
    return _scattering(array, columns, adds=False)


@ROW_OPERATIONS.define
def scatter_add(context: Any, array: Any, rows: Any, first: Any, columns: Any) -> Any:
    return _scattering(array, columns, adds=True)
