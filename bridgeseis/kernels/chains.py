"""Eliminating the inner nodes of chains of elements, along eight chains at once.

Each lane follows its chains from batch to batch. The *front* is the stiffness between a chain's
first node and the node that it has reached. A batch eliminates that node, by the LDLᵀ of its block,
and leaves the factor in place of its tangents: L and D⁻¹ in the block at the start, and L⁻¹ times
the couplings with the next node and with the first in the two others.

Where a chain begins, its first node is not `free` to be eliminated. The pivots' inverses are then
zero, so the same arithmetic makes the front that of the element alone.
"""

from typing import NamedTuple

from bridgeseis.arrays import Floats, Integers
from bridgeseis.kernels.batches import (
    ACROSS,
    BATCH,
    END,
    ROW,
    START,
    Six,
    add_batch,
    added,
    all_times,
    chosen,
    inner,
    narrowed,
    negated,
    put_six,
    rows_of,
    six,
    times,
)
from bridgeseis.kernels.compiler import inline, kernel
from bridgeseis.kernels.simd import (
    WIDTH,
    Lanes,
    Rows,
    any_lane,
    as_stored,
    gather,
    load,
    look_up,
    scatter,
    scatter_add,
    splat,
    store,
    total,
    where,
)

FIRST_NODE, START_NODE, END_NODE = range(3)
DIAGONAL = ROW + WIDTH


class ChainArrays(NamedTuple):
    """Tables have a row for each lane of each batch."""

    tangents: Floats  # the elements' batches, then those that gather the chains as they end
    front: Floats  # one more batch
    chained: Integers  # the batches that lie along chains, in order
    gathered: Integers  # for each of those, the batch that takes the chains that end there, or −1
    single: Integers  # the batches of whole elements and of ended chains
    nodes: Integers  # their offsets in a flat vector
    slots: Integers  # as in `assembly`
    begins: Floats  # 1 where a chain does, and else 0
    ends: Floats  # in a `single` batch, 1 in each lane that is in use
    flipped: Floats  # as in `slots`
    free: Floats  # six `Lanes` a batch: 1 for the unknowns that it eliminates
    diagonal: Floats  # added at those
    motions: Floats  # D⁻¹ L⁻¹ times their loads


@kernel
def reset(chains: ChainArrays, diagonal: Floats) -> None:
    for batch in chains.chained:
        nodes = look_up(chains.nodes, rows_of(batch), START_NODE)
        put_six(chains.diagonal, batch * ROW, WIDTH, gather(diagonal, nodes, 0, 6))


@inline
def _join(chains: ChainArrays, batch: int) -> None:
    """Sum the block of the node to eliminate, and restart the front where a chain begins."""
    tangents, front, own = chains.tangents, chains.front, batch * BATCH + START
    begins = load(chains.begins, batch * WIDTH)
    if any_lane(begins > 0.0):
        # A `where` would become a masked store, which some processors do very slowly.
        for offset in range(0, 6 * ROW, WIDTH):
            kept = (1.0 - begins) * load(front, START + offset)
            store(front, START + offset, kept + begins * load(tangents, own + offset))
    for offset in range(0, 6 * ROW, WIDTH):
        store(tangents, own + offset, load(tangents, own + offset) + load(front, END + offset))


@inline
def _pivot(chains: ChainArrays, batch: int, k: int) -> Lanes:
    """One step of LDLᵀ in the lower triangle. Returns 1 where the pivot is not positive."""
    tangents, own = chains.tangents, batch * BATCH + START
    pivot = load(tangents, own + k * DIAGONAL) + load(chains.diagonal, batch * ROW + k * WIDTH)
    free = load(chains.free, batch * ROW + k * WIDTH) > 0.0
    pivot = where(free, pivot, 1.0)
    flexibility = where(free, 1.0 / pivot, 0.0)
    store(tangents, own + k * DIAGONAL, flexibility)
    for i in range(5, k, -1):
        ratio = flexibility * load(tangents, own + i * ROW + k * WIDTH)
        for j in range(k + 1, i + 1):
            entry = own + i * ROW + j * WIDTH
            change = ratio * load(tangents, own + j * ROW + k * WIDTH)
            store(tangents, entry, load(tangents, entry) - change)
        store(tangents, own + i * ROW + k * WIDTH, ratio)
    return where(pivot > 0.0, 0.0, 1.0)


@inline
def _lowered(tangents: Floats, own: int, vector: Six) -> Six:
    """L⁻¹ times a vector."""
    a, b, c, d, e, f = vector
    of_a, of_b = six(tangents, own, ROW), six(tangents, own + WIDTH, ROW)
    of_c, of_d = six(tangents, own + 2 * WIDTH, ROW), six(tangents, own + 3 * WIDTH, ROW)
    b -= of_a[1] * a
    c -= of_a[2] * a + of_b[2] * b
    d -= of_a[3] * a + of_b[3] * b + of_c[3] * c
    e -= of_a[4] * a + of_b[4] * b + of_c[4] * c + of_d[4] * d
    last = load(tangents, own + 5 * ROW + 4 * WIDTH)
    return a, b, c, d, e, f - of_a[5] * a - of_b[5] * b - of_c[5] * c - of_d[5] * d - last * e


@inline
def _raised(tangents: Floats, own: int, vector: Six) -> Six:
    """L⁻ᵀ times a vector."""
    a, b, c, d, e, f = vector
    of_f, of_e = six(tangents, own + 5 * ROW, WIDTH), six(tangents, own + 4 * ROW, WIDTH)
    of_d, of_c = six(tangents, own + 3 * ROW, WIDTH), six(tangents, own + 2 * ROW, WIDTH)
    e -= of_f[4] * f
    d -= of_f[3] * f + of_e[3] * e
    c -= of_f[2] * f + of_e[2] * e + of_d[2] * d
    b -= of_f[1] * f + of_e[1] * e + of_d[1] * d + of_c[1] * c
    last = load(tangents, own + ROW)
    return a - of_f[0] * f - of_e[0] * e - of_d[0] * d - of_c[0] * c - last * b, b, c, d, e, f


@inline
def _advance_front(chains: ChainArrays, batch: int) -> None:
    tangents, front, own = chains.tangents, chains.front, batch * BATCH
    begins, flexibilities = load(chains.begins, batch * WIDTH), six(tangents, own, DIAGONAL)
    for i in range(6):
        put_six(front, END + i * ROW, WIDTH, six(tangents, own + END + i * ROW, WIDTH))
        to_first = _lowered(tangents, own, six(front, ACROSS + i * ROW, WIDTH))
        put_six(tangents, own + END + i * ROW, WIDTH, to_first)
        column = own + ACROSS + i * WIDTH
        put_six(tangents, column, ROW, _lowered(tangents, own, six(tangents, column, ROW)))
    for j in range(6):
        to_first = times(flexibilities, six(tangents, own + END + j * ROW, WIDTH))
        for i in range(j + 1):
            change = inner(six(tangents, own + END + i * ROW, WIDTH), to_first)
            _lessen(front, START, i, j, change)
        to_next = times(flexibilities, six(tangents, own + ACROSS + j * WIDTH, ROW))
        for i in range(j + 1):
            _lessen(front, END, i, j, inner(six(tangents, own + ACROSS + i * WIDTH, ROW), to_next))
        for i in range(6):
            entry = ACROSS + i * ROW + j * WIDTH
            change = inner(six(tangents, own + END + i * ROW, WIDTH), to_next)
            store(front, entry, begins * load(tangents, own + entry) - change)


@inline
def _lessen(front: Floats, block: int, i: int, j: int, change: Lanes) -> None:
    """In both triangles."""
    left = load(front, block + i * ROW + j * WIDTH) - change
    store(front, block + i * ROW + j * WIDTH, left)
    store(front, block + j * ROW + i * WIDTH, left)


@inline
def _keep_ended(chains: ChainArrays, batch: int, into: int) -> None:
    tangents, ends = chains.tangents, load(chains.ends, batch * WIDTH)
    for offset in range(0, BATCH, WIDTH):
        place = into * BATCH + offset
        store(tangents, place, load(tangents, place) + ends * load(chains.front, offset))


@kernel
def condense(chains: ChainArrays, blocks: Floats) -> int:
    """Add each chain to the block matrix as one element. Counts its unstable modes."""
    for offset in range(0, BATCH, WIDTH):
        store(chains.front, offset, splat(0.0))
    for offset in range(len(chains.free) * BATCH, chains.tangents.size, WIDTH):
        store(chains.tangents, offset, splat(0.0))
    not_positive = splat(0.0)
    for step, batch in enumerate(chains.chained):
        _join(chains, batch)
        for k in range(6):
            not_positive += _pivot(chains, batch, k)
        _advance_front(chains, batch)
        if chains.gathered[step] >= 0:
            _keep_ended(chains, batch, chains.gathered[step])
    for batch in chains.single:
        lanes = load(chains.ends, batch * WIDTH), load(chains.flipped, batch * WIDTH)
        add_batch(chains.tangents, batch * BATCH, chains.slots, rows_of(batch), blocks, *lanes)
    return int(total(not_positive))


@inline
def _products(tangents: Floats, first: int, step: int, stride: int, vector: Six) -> Six:
    """With the six rows, or columns, of a block."""
    return (
        inner(six(tangents, first, stride), vector),
        inner(six(tangents, first + step, stride), vector),
        inner(six(tangents, first + 2 * step, stride), vector),
        inner(six(tangents, first + 3 * step, stride), vector),
        inner(six(tangents, first + 4 * step, stride), vector),
        inner(six(tangents, first + 5 * step, stride), vector),
    )


@inline
def _nothing(like: Floats) -> Six:
    zero = as_stored(like, splat(0.0))
    return zero, zero, zero, zero, zero, zero


@inline
def _nodes(chains: ChainArrays, batch: int, which: int) -> Rows:
    return look_up(chains.nodes, rows_of(batch), which)


@inline
def _read(chains: ChainArrays, batch: int, which: int, vector: Floats) -> Six:
    return gather(vector, _nodes(chains, batch, which), 0, 6)


@kernel
def reduce(chains: ChainArrays, given: Floats, loads: Floats) -> None:
    """The `loads` once those of the inner nodes have been passed on to the chains' ends."""
    for i in range(len(loads)):
        loads[i] = given[i]
    tangents = chains.tangents
    on_next = on_first = _nothing(tangents)
    for step, batch in enumerate(chains.chained):
        own, here = batch * BATCH, added(on_next, _read(chains, batch, START_NODE, loads))
        motion = times(six(tangents, own, DIAGONAL), _lowered(tangents, own, here))
        put_six(chains.motions, batch * ROW, WIDTH, motion)
        on_next = negated(_products(tangents, own + ACROSS, WIDTH, ROW, motion))
        on_first = added(on_first, negated(_products(tangents, own + END, ROW, WIDTH, motion)))
        if chains.gathered[step] >= 0:
            ends = load(chains.ends, batch * WIDTH)
            scatter_add(loads, _nodes(chains, batch, END_NODE), 0, all_times(ends, on_next))
            scatter_add(loads, _nodes(chains, batch, FIRST_NODE), 0, all_times(ends, on_first))
            on_first = all_times(1.0 - ends, on_first)


@inline
def _inner_motion(chains: ChainArrays, batch: int, of_first: Six, of_next: Six) -> Six:
    tangents, own = chains.tangents, batch * BATCH
    by_first = _products(tangents, own + END, WIDTH, ROW, of_first)
    by_next = _products(tangents, own + ACROSS, ROW, WIDTH, of_next)
    held = negated(times(six(tangents, own, DIAGONAL), added(by_first, by_next)))
    return _raised(tangents, own, added(six(chains.motions, batch * ROW, WIDTH), held))


@kernel
def substitute(chains: ChainArrays, solution: Floats) -> None:
    """Fill in the motions of the inner nodes, from those of the chains' ends."""
    of_first = motion = _nothing(chains.tangents)
    for step in range(len(chains.chained) - 1, -1, -1):
        batch = chains.chained[step]
        if chains.gathered[step] >= 0:
            of_first = narrowed(chains.tangents, _read(chains, batch, FIRST_NODE, solution))
            motion = narrowed(chains.tangents, _read(chains, batch, END_NODE, solution))
        motion = _inner_motion(chains, batch, of_first, motion)
        nodes = _nodes(chains, batch, START_NODE)
        begins = load(chains.begins, batch * WIDTH) > 0.0
        if any_lane(begins):
            scatter(solution, nodes, 0, chosen(begins, gather(solution, nodes, 0, 6), motion))
        else:
            scatter(solution, nodes, 0, motion)
