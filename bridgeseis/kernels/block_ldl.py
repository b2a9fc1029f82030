"""Sparse LDLᵀ factorisation of a symmetric matrix of 6 × 6 blocks, without pivoting.

Nodes are numbered in elimination order. Row k holds its diagonal block and then its blocks towards
later nodes. Factoring replaces the latter by the rows of Lᵀ, and the diagonal block A by the unit
triangle U for which Uᵀ A U is diagonal. A⁻¹ itself is never formed: rounding in it would swamp a
soft direction that lies askew beside a rigid one.

The same kernels serve single precision. They work on the rows that `group_starts` covers, so the
first rows of a matrix and the last can differ in precision.
"""

from typing import NamedTuple

from bridgeseis.arrays import Floats, Integers
from bridgeseis.kernels.batches import Six, inner, put_six, six, times
from bridgeseis.kernels.compiler import inline, kernel
from bridgeseis.kernels.simd import (
    BLOCK_SIZE,
    WIDTH,
    Lanes,
    as_stored,
    lane,
    load,
    load_block,
    load_six,
    outer,
    row_totals,
    splat,
    store,
    store_six,
    with_lane,
)
from bridgeseis.kernels.triples import unsigned


class BlockMatrix(NamedTuple):
    blocks: Floats
    order: Integers  # the model's node in each row
    row_starts: Integers  # each row's first block, and the number of blocks last
    group_starts: Integers  # the same for groups of rows that do not change each other
    columns: Integers  # of each block
    updates: Integers  # offset of the block that each step of the elimination changes
    free: Floats  # by row: 1 for an unknown, 0 for a restraint
    restrained_blocks: Integers  # rows of (block, row)
    flexibilities: Floats  # by row: the inverses of the pivots
    work: Floats  # a vector in elimination order


@kernel
def reset(matrix: BlockMatrix, diagonal: Floats) -> None:
    """Make the matrix diagonal."""
    blocks = matrix.blocks
    for offset in range(0, blocks.size, WIDTH):
        store(blocks, offset, splat(0.0))
    for row, node in enumerate(matrix.order):
        for i in range(6):
            blocks[matrix.row_starts[row], i, i] = diagonal.flat[6 * node + i]


@inline
def _apply_restraints(matrix: BlockMatrix) -> None:
    """Replace each restrained unknown's row and column by those of the identity."""
    for entry in range(len(matrix.restrained_blocks)):
        block, row = matrix.restrained_blocks[entry, 0], matrix.restrained_blocks[entry, 1]
        column = matrix.columns[block]
        for i in range(6):
            offset = block * BLOCK_SIZE + i * WIDTH
            kept = matrix.free[row, i] * load(matrix.free, column * WIDTH)
            store(matrix.blocks, offset, kept * load(matrix.blocks, offset))
            if row == column and matrix.free[row, i] == 0.0:
                matrix.blocks[block, i, i] = 1.0


@inline
def _diagonalise(matrix: BlockMatrix, row: int) -> int:
    """Replace a row's diagonal block by U. Returns the number of pivots that are not positive."""
    blocks, offset = matrix.blocks, matrix.row_starts[row] * BLOCK_SIZE
    not_positive = 0
    flexibilities = as_stored(blocks, splat(0.0))
    for k in range(6):
        pivot_row = load(blocks, offset + k * WIDTH)
        pivot = lane(pivot_row, k)
        not_positive += not pivot > 0.0
        flexibility = 1.0 / pivot
        flexibilities = with_lane(flexibilities, k, flexibility)
        ratios = with_lane(pivot_row, k, 0.0) * -flexibility
        # The rows above k already belong to U, and those below it still to A.
        for i in range(6):
            own = load(blocks, offset + i * WIDTH)
            kept = with_lane(own, k, 0.0) if i > k else own
            store(blocks, offset + i * WIDTH, kept + lane(own, k) * ratios)
        store(blocks, offset + k * WIDTH, with_lane(ratios, k, 1.0))
    store(matrix.flexibilities, row * WIDTH, flexibilities)
    return not_positive


@inline
def _transform(blocks: Floats, triangle: int, offset: int) -> None:
    """Replace a block B by Uᵀ B."""
    for i in range(5, 0, -1):
        own = load(blocks, offset + i * WIDTH)
        for k in range(i):
            own += blocks[triangle, k, i] * load(blocks, offset + k * WIDTH)
        store(blocks, offset + i * WIDTH, own)


@inline
def _numbers(array: Floats, first: int, stride: int) -> Six:
    flat = array.flat
    return (
        flat[first],
        flat[first + stride],
        flat[first + 2 * stride],
        flat[first + 3 * stride],
        flat[first + 4 * stride],
        flat[first + 5 * stride],
    )


@inline
def _eliminate(matrix: BlockMatrix, row: int, update: int) -> int:
    """Take a diagonalised row out of the later ones. Returns the next place in `updates`."""
    blocks = matrix.blocks
    diagonal, end = matrix.row_starts[row], matrix.row_starts[row + 1]
    for block in range(diagonal + 1, end):
        _transform(blocks, diagonal, block * BLOCK_SIZE)
    flexibilities = _numbers(matrix.flexibilities, row * WIDTH, 1)
    # Right to left, so that the blocks still needed have not been overwritten.
    for right in range(end - 1, diagonal, -1):
        multiplier = times(flexibilities, six(blocks, right * BLOCK_SIZE, WIDTH))
        for left in range(diagonal + 1, right + 1):
            target = matrix.updates[update]
            for i in range(6):
                column = _numbers(blocks, left * BLOCK_SIZE + i, WIDTH)
                offset = target + i * WIDTH
                store(blocks, offset, load(blocks, offset) - inner(column, multiplier))
            update += 1
        put_six(blocks, right * BLOCK_SIZE, WIDTH, multiplier)
    return update


@kernel
def factor(matrix: BlockMatrix) -> int:
    """Factor in place. Returns the number of eigenvalues that are not positive."""
    _apply_restraints(matrix)
    not_positive = update = 0
    for group in range(len(matrix.group_starts) - 1):
        rows = range(matrix.group_starts[group], matrix.group_starts[group + 1])
        # Side by side, the rows' divisions need not wait for each other.
        for row in rows:
            not_positive += _diagonalise(matrix, row)
        for row in rows:
            update = _eliminate(matrix, row, update)
    return not_positive


@inline
def _transposed_times(blocks: Floats, block: int, work: Floats, row: int) -> Lanes:
    at = unsigned(row)
    product = work[at, 0] * load(blocks, block * BLOCK_SIZE)
    for i in range(1, 6):
        product += work[at, i] * load(blocks, block * BLOCK_SIZE + i * WIDTH)
    return product


@inline
def _times(blocks: Floats, block: int, vector: Lanes) -> Lanes:
    return row_totals(load_block(blocks, block * BLOCK_SIZE) * outer(splat(1.0), vector))


@inline
def _take_loads(matrix: BlockMatrix, loads: Floats) -> None:
    for row, node in enumerate(matrix.order):
        store(matrix.work, row * WIDTH, load_six(loads, 6 * node) * load(matrix.free, row * WIDTH))


@inline
def _reduce(matrix: BlockMatrix) -> None:
    blocks, work, starts = matrix.blocks, matrix.work, matrix.row_starts
    for row in range(matrix.group_starts[0], matrix.group_starts[-1]):
        reduced = _transposed_times(blocks, starts[row], work, row)
        store(work, row * WIDTH, reduced)
        for block in range(starts[row] + 1, starts[row + 1]):
            later = matrix.columns[block] * WIDTH
            store(work, later, load(work, later) - _transposed_times(blocks, block, work, row))
        store(work, row * WIDTH, reduced * load(matrix.flexibilities, row * WIDTH))


@inline
def _substitute(matrix: BlockMatrix, solution: Floats) -> None:
    blocks, work, starts = matrix.blocks, matrix.work, matrix.row_starts
    for row in range(matrix.group_starts[-1] - 1, matrix.group_starts[0] - 1, -1):
        value = load(work, row * WIDTH)
        for block in range(starts[row] + 1, starts[row + 1]):
            value -= _times(blocks, block, load(work, matrix.columns[block] * WIDTH))
        value = _times(blocks, starts[row], value)
        store(work, row * WIDTH, value)
        store_six(solution, 6 * matrix.order[row], value)


@kernel
def solve(matrix: BlockMatrix, loads: Floats, solution: Floats) -> None:
    """Solve with the factored matrix. Restrained unknowns come out as zero."""
    _take_loads(matrix, loads)
    _reduce(matrix)
    _substitute(matrix, solution)


@kernel
def clear_blocks(offsets: Integers, blocks: Floats) -> None:
    for first in offsets:
        for offset in range(first, first + BLOCK_SIZE, WIDTH):
            store(blocks, offset, splat(0.0))


@kernel
def add_blocks(offsets: Integers, blocks: Floats, totals: Floats) -> None:
    for first in offsets:
        for offset in range(first, first + BLOCK_SIZE, WIDTH):
            store(totals, offset, load(totals, offset) + as_stored(totals, load(blocks, offset)))


@kernel
def solve_in_parts(head: BlockMatrix, tail: BlockMatrix, loads: Floats, solution: Floats) -> None:
    """The same, for a matrix whose first rows and last are stored apart."""
    first = tail.group_starts[0] * WIDTH
    _take_loads(head, loads)
    _reduce(head)
    for offset in range(first, tail.work.size, WIDTH):
        store(tail.work, offset, load(head.work, offset))
    _reduce(tail)
    _substitute(tail, solution)
    for block in range(head.row_starts[head.group_starts[-1]]):
        offset = head.columns[block] * WIDTH
        if offset >= first:
            store(head.work, offset, load(tail.work, offset))
    _substitute(head, solution)
