"""The structure's symmetric matrix, assembled straight into the storage of its factor."""

import copy
from collections.abc import Sequence, Set
from typing import Any, Self

import numpy as np
from numpy.typing import DTypeLike

from bridgeseis.arrays import Flags, Floats, Integers, aligned_copy, aligned_zeros
from bridgeseis.fem.chains import Chains
from bridgeseis.fem.ordering import minimum_degree
from bridgeseis.kernels import block_ldl
from bridgeseis.kernels import chains as chain_kernels
from bridgeseis.kernels.compiler import Pinned
from bridgeseis.kernels.replay import Run, at_once
from bridgeseis.kernels.simd import BLOCK_SIZE, WIDTH

GROUP_SIZE = 16  # rows, whose blocks stay in the first-level cache


def _independent_groups(pattern: list[list[int]], split: int) -> Integers:
    """Where each run of rows that are not coupled to each other starts, and the last one ends."""
    starts, limit = [], 0
    for row, *later in pattern:
        if row >= limit or row == split:
            starts.append(row)
            limit = row + GROUP_SIZE
        limit = min([limit, *later])
    return np.array([*starts, len(pattern)])


def _flat(values: Floats) -> Floats:
    return np.asarray(values, float).ravel()


def with_own_storage(arrays: block_ldl.BlockMatrix, dtype: DTypeLike) -> block_ldl.BlockMatrix:
    names = "blocks", "flexibilities", "free", "work"
    stored: dict[str, Any] = {name: aligned_copy(getattr(arrays, name), dtype) for name in names}
    return arrays._replace(**stored)


class Matrix:
    """A matrix over the nodes that `pairs` couple. The symbolic work is done once."""

    def __init__(
        self,
        free: Flags,
        pairs: Integers,
        linked: Set[int] = frozenset(),
        batched: Sequence[Integers] = (),
    ) -> None:
        """The `linked` nodes are among the rows before `split`.

        `batched` has the pairs of each further kind of element, which goes into `chains`. The
        blocks have no rows for the inner nodes of those.
        """
        self.chains = chains = Chains(free, batched, pairs)
        pairs, inner = np.vstack([pairs, chains.couplings]), np.flatnonzero(chains.inner)
        eliminated = minimum_degree(len(free), pairs, linked, set(inner.tolist()))
        self._row_of = {node: row for row, node in enumerate(eliminated)}
        self.split = max((self._row_of[node] + 1 for node in linked), default=0)
        pattern = [
            [row, *sorted(self._row_of[node] for node in later)]
            for row, later in enumerate(eliminated.values())
        ]
        entries = [(columns[0], column) for columns in pattern for column in columns]
        self._offset_of = {entry: block * BLOCK_SIZE for block, entry in enumerate(entries)}
        self._rows, columns = np.array(entries).T.copy()
        order = np.array(list(eliminated))
        free_lanes = aligned_zeros(len(order), WIDTH)
        free_lanes[:, :6] = free[order]
        held = ~free[order].all(axis=1)
        restrained = np.flatnonzero(held[self._rows] | held[columns])
        self._kernels = Pinned(block_ldl)
        self.blocks = aligned_zeros(len(entries), 6, WIDTH)
        self.arrays = block_ldl.BlockMatrix(
            blocks=self.blocks,
            order=order,
            row_starts=np.cumsum([0, *map(len, pattern)]),
            group_starts=_independent_groups(pattern, self.split),
            columns=columns,
            updates=self._updates(pattern),
            free=free_lanes,
            restrained_blocks=np.column_stack([restrained, self._rows[restrained]]),
            flexibilities=aligned_zeros(len(order), WIDTH),
            work=aligned_zeros(len(order), WIDTH),
        )
        chains.connect(self.slots)

    def _updates(self, pattern: list[list[int]]) -> Integers:
        targets = [
            self._offset_of[left, columns[right]]
            for columns in pattern
            for right in range(len(columns) - 1, 0, -1)
            for left in columns[1 : right + 1]
        ]
        return np.array(targets, dtype=np.int64)

    def slots(self, pairs: Integers) -> Integers:
        """Where two-node elements add their blocks, as `kernels.assembly` describes."""
        offset = self._offset_of
        rows = [(self._row_of[start], self._row_of[end]) for start, end in pairs.tolist()]
        slots = [(offset[a, a], offset[b, b], offset[min(a, b), max(a, b)], a > b) for a, b in rows]
        return np.array(slots, dtype=np.int64).reshape(-1, 4)

    @property
    def link_blocks(self) -> Floats:
        """Where links add their stiffness."""
        return self.blocks

    def copy(self) -> Self:
        """The same entries in storage of their own."""
        other = copy.copy(self)
        other.arrays = with_own_storage(self.arrays, float)
        other.blocks, other.chains = other.arrays.blocks, self.chains.copy()
        return other

    def block_slots(self, pairs: Integers) -> Integers:
        """Where the block of two nodes lies, or −1 where only its transpose is stored."""
        rows = ((self._row_of[first], self._row_of[second]) for first, second in pairs.tolist())
        return np.array([self._offset_of.get(entry, -1) for entry in rows], dtype=np.int64)

    def reset(self, diagonal: Floats, run: Run = at_once) -> None:
        """Start again from a diagonal. The elements in `chains` overwrite their tangents."""
        diagonal = _flat(diagonal)
        run(block_ldl.reset, self.arrays, diagonal)
        run(chain_kernels.reset, self.chains.arrays, diagonal)

    def factor(self) -> int:
        """Factor in place. Returns the number of eigenvalues that are not positive."""
        return self.chains.condense(self.blocks) + self._factor_blocks()

    def _factor_blocks(self) -> int:
        return self._kernels.factor(self.arrays)

    def solve(self, loads: Floats, out: Floats | None = None, run: Run = at_once) -> Floats:
        """Solve for nodal loads, flat or one row a node. Restrained unknowns stay zero."""
        solution = np.empty(loads.shape) if out is None else out
        if not solution.flags.c_contiguous:
            raise ValueError("the solution's array must be contiguous")
        flat = solution.ravel()
        run(chain_kernels.reduce, self.chains.arrays, _flat(loads), flat)
        self._solve_blocks(flat, run)
        run(chain_kernels.substitute, self.chains.arrays, flat)
        return solution

    def _solve_blocks(self, vector: Floats, run: Run) -> None:
        run(block_ldl.solve, self.arrays, vector, vector)

    def _entries(self) -> tuple[Floats, Integers]:
        blocks, nodes = self.chains.entries()
        own_nodes = self.arrays.order[np.column_stack([self._rows, self.arrays.columns])]
        return np.concatenate([self.blocks[:, :, :6], blocks]), np.vstack([own_nodes, nodes])

    def diagonal(self) -> Floats:
        """The diagonal, one row a node, of a matrix that is not yet factored."""
        blocks, nodes = self._entries()
        own, diagonal = nodes[:, 0] == nodes[:, 1], np.zeros((len(self.chains.inner), 6))
        np.add.at(diagonal, nodes[own, 0], np.diagonal(blocks, axis1=1, axis2=2)[own])
        return diagonal

    def triplets(self) -> tuple[Floats, tuple[Integers, Integers]]:
        """A matrix that is not yet factored, restraints included, in scipy's COO form."""
        (values, nodes), within = self._entries(), np.arange(6)
        rows, columns = np.broadcast_arrays(
            6 * nodes[:, 0, None, None] + within[:, None], 6 * nodes[:, 1, None, None] + within
        )
        mirrored = nodes[:, 0] != nodes[:, 1]
        return np.append(values, values[mirrored]), (
            np.append(rows, columns[mirrored]),
            np.append(columns, rows[mirrored]),
        )
