"""Chains of elements, condensed in lanes, against dense linear algebra."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from bridgeseis.bridges.builder import Builder
from bridgeseis.fem.matrix import Matrix
from bridgeseis.fem.model import Member, Stay
from bridgeseis.fem.rough_matrix import RoughMatrix
from bridgeseis.fem.structure import Structure
from bridgeseis.kernels import members, rotating_members, sag, stays
from tests.solver.small_models import BOX, dense


def network(random, joints, first_node):
    """Chains of any length between joints, with some loops and some elements turned about."""
    pairs, node = [], first_node
    for _ in range(random.integers(0, 9)):
        start, end = random.integers(0, joints, 2)
        count = int(random.integers(2 * (start == end), 14))
        pairs += pairwise([start, *range(node, node + count), end])
        node += count
    pairs = np.array(pairs, np.int64).reshape(-1, 2)
    turned = random.random(len(pairs)) < 0.05
    pairs[turned] = pairs[turned, ::-1]
    return random.permutation(pairs), node


class Springs:
    """Random elements of two kinds, and the dense matrix that they make."""

    def __init__(self, seed, shift):
        random = np.random.default_rng(seed)
        first, count = network(random, 4, 4)
        second, count = network(random, 4, count)
        self.free = random.random((count, 6)) > 0.1
        self.matrix = Matrix(self.free, np.array([[0, 1]]), {0, 1}, (first, second))
        self.diagonal, self.loads = shift + random.random((count, 6)), random.normal(size=6 * count)
        self.full, self.elements = np.diag(self.diagonal.ravel()), []
        for pairs in (first, second):
            gradients = random.normal(size=(len(pairs), 12, 5))
            self.elements.append(gradients @ gradients.swapaxes(1, 2))
            for nodes, element in zip(pairs, self.elements[-1], strict=True):
                unknowns = (6 * nodes[:, None] + np.arange(6)).ravel()
                self.full[np.ix_(unknowns, unknowns)] += element

    def assemble(self, matrix):
        matrix.reset(self.diagonal)
        for (order, tangents), own in zip(matrix.chains.batches, self.elements, strict=True):
            blocks = np.stack([own[:, :6, :6], own[:, :6, 6:], own[:, 6:, 6:]], axis=1)
            tangents[:] = np.moveaxis(blocks[order].reshape(-1, 8, 3, 6, 6), 1, -1)
        return matrix

    def solution(self):
        free, solution = self.free.ravel(), np.zeros_like(self.loads)
        solution[free] = np.linalg.solve(self.full[np.ix_(free, free)], self.loads[free])
        return solution


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("shift", [0.1, -3.0])
def test_entries_solution_and_inertia_match_lapack(seed, shift):
    springs = Springs(seed, shift)
    matrix, free = springs.assemble(springs.matrix), springs.free.ravel()
    assert dense(matrix) == pytest.approx(springs.full, abs=1e-12)
    assert matrix.diagonal().ravel() == pytest.approx(springs.full.diagonal(), abs=1e-12)
    unstable = (np.linalg.eigvalsh(springs.full[np.ix_(free, free)]) <= 0).sum()
    for own in (matrix.copy(), matrix):
        assert own.factor() == unstable
        assert own.solve(springs.loads) == pytest.approx(springs.solution(), rel=1e-6, abs=1e-7)


def test_most_nodes_of_chains_are_condensed():
    inner = np.concatenate([Springs(seed, 1.0).matrix.chains.inner for seed in range(16)])
    assert inner.mean() > 0.5


@pytest.mark.parametrize("seed", range(4))
def test_single_precision_is_near_and_a_failed_factor_leaves_no_trace(seed):
    springs = Springs(seed, 1.0)
    rough = RoughMatrix(springs.matrix)
    springs.assemble(rough).chains.arrays.tangents[:] = np.nan
    assert rough.factor() > 0
    assert springs.assemble(rough).factor() == 0
    assert rough.solve(springs.loads) == pytest.approx(springs.solution(), abs=1e-5)


@pytest.mark.parametrize("large_rotations", [False, True])
def test_elements_still_add_into_a_matrix_of_the_caller(large_rotations):
    builder, random = Builder(), np.random.default_rng(0)
    nodes = [builder.add_node(tuple(point)) for point in random.normal(0, 5, (20, 3))]
    builder.members += [Member(a, b, BOX, (0.2, 1, 0.1), "leg", "legs") for a, b in pairwise(nodes)]
    stay = Stay("stay", 19, 0, 1e-3, 195e9, 5e6, start_offset=(0.3, 0.1, 0.2))
    builder.stays += [stay, replace(stay, name="slack", start=7, weight=1e4, sag="catenary")]
    model = builder.model(large_rotations=large_rotations)
    structure = Structure(model)
    structure.damp(0.01)
    structure.displacement[:] = random.normal(0, 1e-3, (20, 6))
    structure.evaluate()
    expected = dense(structure.assemble(None, 3.0))
    beams, cables = structure.members, structure.stays
    matrix = Matrix(structure.free, np.vstack([model.member_nodes, model.stay_nodes]))
    of_beams, of_cables = matrix.slots(model.member_nodes), matrix.slots(model.stay_nodes)

    beams.assemble(of_beams, 3.0, matrix.blocks)
    cables.assemble(of_cables, matrix.blocks)
    assert dense(matrix) == pytest.approx(expected, abs=1e-12 * expected.max())

    matrix.reset(np.zeros((20, 6)))
    kernels = rotating_members if large_rotations else members
    poses = (beams._turns, beams._poses) if large_rotations else ()
    kernels.assemble(beams.arrays, *poses, of_beams, 3.0, matrix.blocks)
    stays.assemble(cables.arrays, of_cables, matrix.blocks)
    sag.assemble(cables.arrays, cables._sag, of_cables, matrix.blocks)
    assert dense(matrix) == pytest.approx(expected, abs=1e-12 * expected.max())
