"""The LLVM code of the vector operations that `simd` declares."""

import math
import struct
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function

from bridgeseis.kernels.simd_types import (
    BLOCK_SIZE,
    DOUBLE,
    FLAGS,
    INDEX,
    LANES,
    MASK,
    WIDTH,
    Primitives,
    Vector,
    converted,
    element_of,
    narrowest,
    number_of,
    operation,
    shuffle,
    widen,
)

OPERATIONS = Primitives()

_TALLY = Vector(DOUBLE, WIDTH // 2)
_WORDS = ir.VectorType(ir.IntType(64), WIDTH)
_FRACTION_BITS, _BIAS = 52, 1023
# Added to a small number, this leaves its nearest integer plus the bias in the lowest bits.
_ROUNDER = 2.0**_FRACTION_BITS + _BIAS


def _reading(array: Any, count: int, width: int) -> Any:
    """Read `count` numbers into a vector of `width`."""
    kind = ir.VectorType(element_of(array), count)

    def emit(builder: Any, data: Any, offset: Any) -> Any:
        pointer = builder.bitcast(builder.gep(data, [offset]), kind.as_pointer())
        return shuffle(builder, builder.load(pointer, align=4), list(range(width)))

    return operation(Vector(kind.element, width), (array, types.intp), emit)


def _writing(array: Any, vector: Any, count: int) -> Any:
    """Write the first `count` numbers of a vector."""

    def emit(builder: Any, data: Any, offset: Any, values: Any) -> None:
        values = converted(builder, shuffle(builder, values, list(range(count))), element_of(array))
        pointer = builder.bitcast(builder.gep(data, [offset]), values.type.as_pointer())
        builder.store(values, pointer, align=4)

    return operation(types.void, (array, types.intp, vector), emit)


@OPERATIONS.define
def load(context: Any, array: Any, offset: Any) -> Any:
    return _reading(array, WIDTH, WIDTH)


@OPERATIONS.define
def load_block(context: Any, array: Any, offset: Any) -> Any:
    return _reading(array, BLOCK_SIZE, BLOCK_SIZE)


@OPERATIONS.define
def load_six(context: Any, array: Any, offset: Any) -> Any:
    return _reading(array, 6, WIDTH)


@OPERATIONS.define
def store(context: Any, array: Any, offset: Any, vector: Any) -> Any:
    return _writing(array, vector, vector.llvm.count)


@OPERATIONS.define
def store_six(context: Any, array: Any, offset: Any, lanes: Any) -> Any:
    return _writing(array, lanes, 6)


@OPERATIONS.define
def as_stored(context: Any, array: Any, lanes: Any) -> Any:
    result = Vector(element_of(array), WIDTH)
    return operation(result, (array, lanes), lambda b, _, x: widen(b, x, result.llvm))


@OPERATIONS.define
def splat(context: Any, value: Any) -> Any:
    return operation(LANES, (types.float64,), lambda b, x: widen(b, x, LANES.llvm))


@OPERATIONS.define
def pack(context: Any, translation: Any, rotation: Any) -> Any:
    def emit(builder: Any, *triples: Any) -> Any:
        lanes = ir.Constant(LANES.llvm, None)
        for index in range(6):
            value = builder.extract_value(triples[index // 3], index % 3)
            lanes = builder.insert_element(lanes, value, INDEX(index))
        return lanes

    triple = types.UniTuple(types.float64, 3)
    return operation(LANES, (triple, triple), emit)


@OPERATIONS.define
def lane(context: Any, lanes: Any, index: Any) -> Any:
    return operation(number_of(lanes), (lanes, types.intp), lambda b, x, i: b.extract_element(x, i))


@OPERATIONS.define
def with_lane(context: Any, lanes: Any, index: Any, value: Any) -> Any:
    def emit(builder: Any, vector: Any, position: Any, replacement: Any) -> Any:
        positions = ir.Constant(ir.VectorType(position.type, WIDTH), list(range(WIDTH)))
        wanted = builder.insert_element(ir.Constant(positions.type, None), position, INDEX(0))
        chosen = builder.icmp_signed("==", positions, shuffle(builder, wanted, [0] * WIDTH))
        return builder.select(chosen, widen(builder, replacement, vector.type), vector)

    return operation(lanes, (lanes, types.intp, number_of(lanes)), emit)


@OPERATIONS.define
def where(context: Any, mask: Any, if_true: Any, if_false: Any) -> Any:
    def emit(builder: Any, condition: Any, *choices: Any) -> Any:
        return builder.select(condition, *(widen(builder, own, result.llvm) for own in choices))

    # A choice rounds neither side.
    result = LANES if LANES in (if_true, if_false) else Vector(narrowest(if_true, if_false), WIDTH)
    return operation(result, (MASK, if_true, if_false), emit)


@OPERATIONS.define
def any_lane(context: Any, mask: Any) -> Any:
    def emit(builder: Any, flags: Any) -> Any:
        bits = builder.bitcast(flags, ir.IntType(WIDTH))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return operation(types.boolean, (MASK,), emit)


@OPERATIONS.define
def lane_bits(context: Any, mask: Any) -> Any:
    def emit(builder: Any, flags: Any) -> Any:
        return builder.zext(builder.bitcast(flags, ir.IntType(WIDTH)), ir.IntType(64))

    return operation(types.int64, (MASK,), emit)


@OPERATIONS.define
def total(context: Any, lanes: Any) -> Any:
    def emit(builder: Any, vector: Any) -> Any:
        kind = ir.FunctionType(DOUBLE, [DOUBLE, vector.type])
        name = f"llvm.vector.reduce.fadd.v{vector.type.count}f64"
        reduce = get_or_insert_function(builder.module, kind, name)
        return builder.call(reduce, [DOUBLE(-0.0), vector], fastmath=FLAGS)

    return operation(types.float64, (lanes,), emit)


@OPERATIONS.define
def no_products(context: Any) -> Any:
    return operation(_TALLY, (), lambda builder: ir.Constant(_TALLY.llvm, None))


@OPERATIONS.define
def add_products(context: Any, tally: Any, left: Any, right: Any) -> Any:
    def emit(builder: Any, sums: Any, *factors: Any) -> Any:
        for half in (range(WIDTH // 2), range(WIDTH // 2, WIDTH)):
            parts = (shuffle(builder, widen(builder, own, LANES.llvm), [*half]) for own in factors)
            sums = builder.fadd(sums, builder.fmul(*parts, flags=FLAGS[1:]), flags=FLAGS[1:])
        return sums

    return operation(_TALLY, (_TALLY, left, right), emit)


@OPERATIONS.define
def root(context: Any, lanes: Any) -> Any:
    def emit(builder: Any, vector: Any) -> Any:
        name = f"llvm.sqrt.v{WIDTH}f{number_of(lanes).bitwidth}"
        kind = ir.FunctionType(lanes.llvm, [lanes.llvm])
        return builder.call(get_or_insert_function(builder.module, kind, name), [vector])

    return operation(lanes, (lanes,), emit)


@OPERATIONS.define
def row_totals(context: Any, block: Any) -> Any:
    def emit(builder: Any, sums: Any) -> Any:
        while (count := sums.type.count) > 6:
            even, odd = (shuffle(builder, sums, list(range(first, count, 2))) for first in (0, 1))
            sums = builder.fadd(even, odd)
        return shuffle(builder, sums, list(range(WIDTH)))

    return operation(Vector(block.llvm.element, WIDTH), (block,), emit)


_ROW_OF_ENTRY = [entry // WIDTH for entry in range(BLOCK_SIZE)]
_COLUMN_OF_ENTRY = [entry % WIDTH for entry in range(BLOCK_SIZE)]


@OPERATIONS.define
def outer(context: Any, left: Any, right: Any) -> Any:
    element = narrowest(left, right)

    def emit(builder: Any, *sides: Any) -> Any:
        column, row = (converted(builder, side, element) for side in sides)
        columns = shuffle(builder, column, _ROW_OF_ENTRY)
        return builder.fmul(columns, shuffle(builder, row, _COLUMN_OF_ENTRY), flags=FLAGS)

    return operation(Vector(element, BLOCK_SIZE), (left, right), emit)


@OPERATIONS.define
def transposed_product(context: Any, blocks: Any, offset: Any, right: Any) -> Any:
    def emit(builder: Any, data: Any, start: Any, block: Any) -> Any:
        left = builder.gep(data, [start])
        rows = [shuffle(builder, block, list(range(k * WIDTH, (k + 1) * WIDTH))) for k in range(6)]
        result = ir.Constant(block.type, None)
        for i in range(6):
            row = None
            for k in range(6):
                entry = builder.load(builder.gep(left, [INDEX(k * WIDTH + i)]))
                term = builder.fmul(widen(builder, entry, rows[k].type), rows[k], flags=FLAGS)
                row = term if row is None else builder.fadd(row, term, flags=FLAGS)
            in_row = ir.Constant(
                ir.VectorType(ir.IntType(1), BLOCK_SIZE), [int(k == i) for k in _ROW_OF_ENTRY]
            )
            result = builder.select(in_row, shuffle(builder, row, _COLUMN_OF_ENTRY), result)
        return result

    block = Vector(element_of(blocks), BLOCK_SIZE)
    return operation(block, (blocks, types.intp, block), emit)


def _bits(value: float) -> int:
    return struct.unpack("<q", struct.pack("<d", value))[0]


def _all(kind: Any, value: float) -> Any:
    return ir.Constant(kind, [value] * WIDTH)


@OPERATIONS.define
def nearest_exponent(context: Any, lanes: Any) -> Any:
    def emit(builder: Any, vector: Any) -> Any:
        shift = _all(_WORDS, _bits(1.0) - _bits(math.sqrt(0.5)))
        words = builder.add(builder.bitcast(vector, _WORDS), shift)
        words = builder.lshr(words, _all(_WORDS, _FRACTION_BITS))
        words = builder.or_(words, _all(_WORDS, _bits(2.0**_FRACTION_BITS)))
        return builder.fsub(builder.bitcast(words, vector.type), _all(vector.type, _ROUNDER))

    return operation(LANES, (LANES,), emit)


@OPERATIONS.define
def whole_power(context: Any, lanes: Any) -> Any:
    def emit(builder: Any, vector: Any) -> Any:
        words = builder.bitcast(builder.fadd(vector, _all(vector.type, _ROUNDER)), _WORDS)
        return builder.bitcast(builder.shl(words, _all(_WORDS, _FRACTION_BITS)), vector.type)

    return operation(LANES, (LANES,), emit)
