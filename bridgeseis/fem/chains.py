"""The members and stays of a matrix, laid out in lanes so that their chains condense quickly."""

import copy
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import DTypeLike

from bridgeseis.arrays import Flags, Floats, Integers, aligned_copy, aligned_zeros
from bridgeseis.kernels import chains as kernels
from bridgeseis.kernels.batches import SHAPE
from bridgeseis.kernels.compiler import Pinned
from bridgeseis.kernels.simd import WIDTH

_NUMBERS = ("tangents", "front", "begins", "ends", "flipped", "free", "diagonal", "motions")


class Batches(NamedTuple):
    """Where one kind of element puts its tangents."""

    order: Integers
    tangents: Floats


def _chains(pairs: Integers, degrees: Integers) -> Iterator[list[int]]:
    """The elements that follow each other, end to start, through nodes that nothing else meets."""
    starts, ends = pairs.T.tolist()
    reached = {node for node in ends if degrees[node] == 2}
    onward = {node: element for element, node in enumerate(starts) if node in reached}
    for first, node in enumerate(starts):
        if node not in onward:
            chain = [first]
            while ends[chain[-1]] in onward:
                chain.append(onward[ends[chain[-1]]])
            # A loop must have two ends.
            yield chain[:-1] if ends[chain[-1]] == node else chain


def _lay_out(pairs: Integers, degrees: Integers) -> tuple[Integers, Flags, Flags]:
    """By batch and lane: the element, whether it begins a chain, and whether it is no padding.

    The chains, end to end, are cut into eight equal lanes. Any other element is a chain of one.
    """
    chains = sorted((own for own in _chains(pairs, degrees) if len(own) > 1), key=len, reverse=True)
    in_line = np.array([element for chain in chains for element in chain], np.int64)
    in_line = in_line[: len(in_line) // WIDTH * WIDTH]
    is_single, is_first = np.ones((2, len(pairs)), bool)
    is_single[in_line] = False
    is_first[[element for chain in chains for element in chain[1:]]] = False
    chained, singles = in_line.reshape(WIDTH, -1).T, np.flatnonzero(is_single)
    padded = np.resize(singles, -(-len(singles) // WIDTH) * WIDTH).reshape(-1, WIDTH)
    order = np.vstack([chained, padded])
    begins = (is_first | is_single)[order]
    begins[:1] = True
    return order, begins, np.arange(order.size).reshape(-1, WIDTH) < len(pairs)


def _gather_ends(ends: Flags) -> Integers:
    """For each batch in which chains end, one of a few more that has their lanes free."""
    taken: list[Flags] = []
    places = np.full(len(ends), -1)
    for batch in np.flatnonzero(ends.any(axis=1)):
        free = (at for at, lanes in enumerate(taken) if not (lanes & ends[batch]).any())
        places[batch] = place = next(free, len(taken))
        if place == len(taken):
            taken.append(np.zeros(WIDTH, bool))
        taken[place] |= ends[batch]
    return places


class Chains:
    """Elements of some kinds, whose nodes are `kinds`. `others` are the pairs that the rest couple.

    `inner` marks the nodes that are eliminated here, and `couplings` are the chains' end nodes.
    """

    def __init__(self, free: Flags, kinds: Sequence[Integers], others: Integers) -> None:
        degrees = np.bincount(np.vstack([others, *kinds]).ravel(), minlength=len(free))
        kinds = kinds or [others[:0]]
        orders, begins, real = zip(*(_lay_out(pairs, degrees) for pairs in kinds), strict=True)
        self._orders = [own.ravel() for own in orders]
        self._pairs = np.vstack([own[order] for own, order in zip(kinds, orders, strict=True)])
        self._free, self._begins, self._real = free, np.vstack(begins), np.vstack(real)
        self._ends = np.roll(self._begins, -1, axis=0)
        batches = np.arange(len(self._begins))[:, None]
        began = np.maximum.accumulate(self._begins * batches)
        self._firsts = np.take_along_axis(self._pairs[..., 0], began, axis=0)
        self.couplings = np.stack([self._firsts, self._pairs[..., 1]], axis=2)[self._ends]
        self.inner = np.zeros(len(free), bool)
        self.inner[self._pairs[~self._begins, 0]] = True
        self._kernels = Pinned(kernels)

    def connect(self, slots_of: Callable[[Integers], Integers]) -> None:
        """Make the storage, once the block matrix can say where the `couplings` go."""
        begins, ends, count = self._begins, self._ends, len(self._ends)
        is_single = (begins & ends).all(axis=1)
        places = _gather_ends(ends & ~is_single[:, None])
        total = count + places.max(initial=-1) + 1
        # The batch and lane from which each chain, or single element, goes into the block matrix.
        batches, lanes = np.nonzero(ends)
        sources = np.where(is_single[batches], batches, count + places[batches]), lanes
        slots, kept = np.zeros((total, WIDTH, 4), np.int64), np.zeros((total, WIDTH))
        slots[sources], kept[sources] = slots_of(self.couplings), self._real[ends]
        kept[:count][~is_single] = ends[~is_single]
        free = (self._free[self._pairs[..., 0]] & ~begins[..., None]).swapaxes(1, 2)
        self.arrays = kernels.ChainArrays(
            tangents=aligned_zeros(total, *SHAPE),
            front=aligned_zeros(*SHAPE),
            chained=np.flatnonzero(~is_single),
            gathered=np.where(places < 0, -1, count + places)[~is_single],
            single=np.append(np.flatnonzero(is_single), np.arange(count, total)),
            nodes=6 * np.dstack([self._firsts, self._pairs]).reshape(-1, 3),
            slots=slots.reshape(-1, 4),
            begins=aligned_copy(begins),
            ends=aligned_copy(kept),
            flipped=aligned_copy(slots[..., 3] * kept),
            free=aligned_copy(free),
            diagonal=aligned_zeros(*free.shape),
            motions=aligned_zeros(*free.shape),
        )
        self._share_out()

    def _share_out(self) -> None:
        limits = np.cumsum([len(order) // WIDTH for order in self._orders])
        self.batches = list(map(Batches, self._orders, np.split(self.arrays.tangents, limits)))

    def copy(self, dtype: DTypeLike = float) -> Self:
        """The same entries in storage of their own."""
        other = copy.copy(self)
        stored: dict[str, Any] = {n: aligned_copy(getattr(self.arrays, n), dtype) for n in _NUMBERS}
        other.arrays = self.arrays._replace(**stored)
        other._share_out()
        return other

    def condense(self, blocks: Floats) -> int:
        return self._kernels.condense(self.arrays, blocks)

    def entries(self) -> tuple[Floats, Integers]:
        """The 6 × 6 blocks, before they are condensed, and the two nodes of each.

        A block across two nodes stands for its transpose as well.
        """
        blocks = np.moveaxis(self.arrays.tangents[: len(self._real)], -1, 1)[self._real].astype(
            float
        )
        added = self.arrays.diagonal.swapaxes(1, 2) * ~self._begins[..., None]
        blocks[:, 0, range(6), range(6)] += added[self._real]
        nodes = self._pairs[self._real][:, [[0, 0], [0, 1], [1, 1]]]
        return blocks.reshape(-1, 6, 6), nodes.reshape(-1, 2)
