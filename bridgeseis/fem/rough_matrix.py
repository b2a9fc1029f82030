"""A matrix that is mostly of single precision, whose factor takes little over half the time."""

import numpy as np

from bridgeseis.arrays import Floats
from bridgeseis.fem.matrix import Matrix, with_own_storage
from bridgeseis.kernels import block_ldl
from bridgeseis.kernels.replay import Run, at_once
from bridgeseis.kernels.simd import BLOCK_SIZE


class RoughMatrix(Matrix):
    """Has the pattern of another, and can only be assembled, factored and solved with.

    A link can be 10⁴ times as stiff as what it joins, which single precision would lose beside it.
    So the linked nodes are eliminated first, in double precision, which leaves no such stiffness.
    """

    def __init__(self, exact: Matrix) -> None:
        vars(self).update(vars(exact))
        whole, split = exact.arrays, exact.split
        group = int(np.searchsorted(whole.group_starts, split))
        couplings = np.diff(whole.row_starts[: split + 1]) - 1
        update = (couplings * (couplings + 1) // 2).sum()
        restrained, in_head = whole.restrained_blocks, whole.restrained_blocks[:, 1] < split
        self._head = with_own_storage(whole, float)._replace(
            group_starts=whole.group_starts[: group + 1], restrained_blocks=restrained[in_head]
        )
        self.arrays = with_own_storage(whole, np.float32)._replace(
            group_starts=whole.group_starts[group:],
            updates=whole.updates[update:],
            restrained_blocks=restrained[~in_head],
        )
        self.blocks, self.chains = self.arrays.blocks, exact.chains.copy(np.float32)
        self._own = BLOCK_SIZE * np.arange(whole.row_starts[split])
        self._changed = np.array(sorted({*whole.updates[:update]} - {*self._own}), np.int64)
        self._used = np.append(self._own, self._changed)

    @property
    def link_blocks(self) -> Floats:
        return self._head.blocks

    def reset(self, diagonal: Floats, run: Run = at_once) -> None:
        super().reset(diagonal, run)
        run(block_ldl.clear_blocks, self._used, self._head.blocks)

    def _factor_blocks(self) -> int:
        self._kernels.add_blocks(self._own, self.blocks, self._head.blocks)
        not_positive = self._kernels.factor(self._head)
        self._kernels.add_blocks(self._changed, self._head.blocks, self.blocks)
        return not_positive + super()._factor_blocks()

    def _solve_blocks(self, vector: Floats, run: Run) -> None:
        run(block_ldl.solve_in_parts, self._head, self.arrays, vector, vector)
