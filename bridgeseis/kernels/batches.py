"""The tangents of two-node elements, eight at a time and one to a lane.

A batch has three 6 × 6 blocks of `Lanes`: at the start nodes, from those across to the end nodes,
and at the end nodes. An `order` lists the element in each lane of each batch.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from bridgeseis.arrays import Floats, Integers
from bridgeseis.kernels.compiler import inline, kernel
from bridgeseis.kernels.simd import (
    WIDTH,
    Lanes,
    Mask,
    Rows,
    as_stored,
    gather,
    load,
    look_up,
    rows_from,
    scatter_add,
    splat,
    store,
    where,
)
from bridgeseis.kernels.triples import Triple

Six = tuple[Lanes, Lanes, Lanes, Lanes, Lanes, Lanes]

# Offsets, in numbers.
ROW = 6 * WIDTH
START, ACROSS, END, BATCH = range(0, 24 * ROW, 6 * ROW)
SHAPE = (3, 6, 6, WIDTH)
_LANE_NUMBERS = np.arange(float(WIDTH))


@inline
def rows_of(batch: int) -> Rows:
    """In a table with a row for each lane of each batch."""
    return rows_from(batch * WIDTH, (batch + 1) * WIDTH)


@inline
def real_lanes(first: int, count: int) -> Lanes:
    """1 in the lanes that `rows_from` does not repeat, and 0 in the rest."""
    return where(load(_LANE_NUMBERS, 0) < float(count - first), 1.0, 0.0)


@inline
def six(array: Floats, offset: int, stride: int) -> Six:
    """A row of a block, with the stride `WIDTH`, or a column, with `ROW`."""
    return (
        load(array, offset),
        load(array, offset + stride),
        load(array, offset + 2 * stride),
        load(array, offset + 3 * stride),
        load(array, offset + 4 * stride),
        load(array, offset + 5 * stride),
    )


@inline
def put_six(array: Floats, offset: int, stride: int, values: Six) -> None:
    for i in range(6):
        store(array, offset + i * stride, values[i])


@inline
def times(left: Six, right: Six) -> Six:
    a, b, c, d, e, f = left
    return a * right[0], b * right[1], c * right[2], d * right[3], e * right[4], f * right[5]


@inline
def all_times(factor: Lanes, values: Six) -> Six:
    return times((factor, factor, factor, factor, factor, factor), values)


@inline
def added(left: Six, right: Six) -> Six:
    a, b, c, d, e, f = left
    return a + right[0], b + right[1], c + right[2], d + right[3], e + right[4], f + right[5]


@inline
def negated(values: Six) -> Six:
    return all_times(splat(-1.0), values)


@inline
def moved(origin: Six, factor: Lanes, values: Six) -> Six:
    """origin + factor × values."""
    return added(origin, all_times(factor, values))


@inline
def inner(left: Six, right: Six) -> Lanes:
    a, b, c, d, e, f = times(left, right)
    return (a + b + c) + (d + e + f)


@inline
def chosen(mask: Mask, if_true: Six, if_false: Six) -> Six:
    return (
        where(mask, if_true[0], if_false[0]),
        where(mask, if_true[1], if_false[1]),
        where(mask, if_true[2], if_false[2]),
        where(mask, if_true[3], if_false[3]),
        where(mask, if_true[4], if_false[4]),
        where(mask, if_true[5], if_false[5]),
    )


@inline
def narrowed(like: Floats, values: Six) -> Six:
    """In the precision of an array."""
    return all_times(as_stored(like, splat(1.0)), values)


@inline
def three(table: Floats, rows: Rows, first: int, like: Floats) -> Triple:
    """Three columns of a table, in the precision of an array."""
    x, y, z = gather(table, rows, first, 3)
    return as_stored(like, x), as_stored(like, y), as_stored(like, z)


@inline
def one(values: Floats, rows: Rows) -> Lanes:
    return gather(values, rows, 0, 1)[0]


@inline
def add_batch(
    tangents: Floats,
    at: int,
    slots: Integers,
    rows: Rows,
    blocks: Floats,
    kept: Lanes,
    flipped: Lanes,
) -> None:
    """Add to the block matrix the lanes in which `kept` is 1. `slots` are those of `assembly`."""
    for side in range(2):
        places = look_up(slots, rows, side)
        for i in range(6):
            row = six(tangents, at + side * END + i * ROW, WIDTH)
            scatter_add(blocks, places, i * WIDTH, all_times(kept, row))
    places, across = look_up(slots, rows, 2), at + ACROSS
    for i in range(6):
        row = all_times(kept - flipped, six(tangents, across + i * ROW, WIDTH))
        column = six(tangents, across + i * WIDTH, ROW)
        scatter_add(blocks, places, i * WIDTH, moved(row, flipped, column))


@kernel
def _add_all(tangents: Floats, slots: Integers, flipped: Floats, blocks: Floats) -> None:
    for batch in range(len(tangents)):
        rows, kept = rows_from(batch * WIDTH, len(slots)), real_lanes(batch * WIDTH, len(slots))
        turned = kept * one(flipped, rows)
        add_batch(tangents, batch * BATCH, slots, rows, blocks, kept, turned)


@contextmanager
def added_to(slots: Integers, blocks: Floats) -> Iterator[tuple[Integers, Floats]]:
    """An order and batches for some elements' tangents, which then go into a block matrix."""
    count = -(-len(slots) // WIDTH)
    tangents = np.zeros((count, *SHAPE))
    yield np.minimum(np.arange(count * WIDTH), len(slots) - 1), tangents
    _add_all(tangents, np.ascontiguousarray(slots), slots[:, 3].astype(float), blocks)
