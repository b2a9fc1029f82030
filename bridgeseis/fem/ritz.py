"""The modes that an earthquake reaches, without the cost of all those between them."""

from typing import NamedTuple

import numpy as np

from bridgeseis.arrays import Flags, Floats, Integers
from bridgeseis.fem.matrix import Matrix
from bridgeseis.fem.modes import mass_shares
from bridgeseis.fem.structure import Structure

# How many blocks of vectors are drawn about each frequency [Hz].
BLOCKS = {0.0: 14, 4.0: 12, 10.0: 12, 22.0: 8}
DEPENDENT = 1e-7  # a vector with less than this share beside the others adds nothing
RESOLVED = 1e-8  # of the largest flexibility. Stiffer modes are those of rigid links
RECENT = 8  # rows. As in Lanczos's method, a new block lies mostly along the two before it
CANCELLED = 0.05  # a vector that a projection leaves less than this share of needs another


class RitzModes(NamedTuple):
    """Modes of unit modal mass, in order of rising frequency. Few of their shapes are needed."""

    circular_frequencies: Floats
    mass_shares: Floats
    deflections: Floats  # flat, one to a row
    weights: Floats  # of the deflections, with a row for each mode

    def shapes(self, chosen: Flags) -> Floats:
        return self.weights[chosen] @ self.deflections


def ritz_modes(structure: Structure) -> RitzModes:
    """Load-dependent Ritz modes (Wilson, Yuan and Dickens 1982) for shaking along all three axes.

    The long periods, and the modes with much mass, are the true ones. Any other stands for a band
    of true modes.
    """
    masses = structure.model.masses * structure.free
    unknowns = np.flatnonzero(masses)
    roots = np.sqrt(masses.ravel()[unknowns])
    forces = _basis(structure, unknowns, roots)
    forces *= roots
    matrix = structure.assemble()
    matrix.factor()
    deflections = _deflections(matrix, unknowns, forces, masses.size)
    at_masses = deflections.take(unknowns, axis=1)
    flexibilities, vectors = np.linalg.eigh(forces @ at_masses.T)
    kept = flexibilities > RESOLVED * flexibilities.max()
    # These sums of the deflections have a unit stiffness matrix.
    sums = (vectors[:, kept] / np.sqrt(flexibilities[kept])).T
    at_masses *= roots
    weighted = np.matmul(sums, at_masses, out=forces[: len(sums)])  # new memory is slow to touch
    inertias, vectors = np.linalg.eigh(weighted @ weighted.T)
    inertias, vectors = inertias[::-1], vectors[:, ::-1]
    weights = (vectors / np.sqrt(inertias)).T @ sums
    translations = roots[:, None] * (unknowns[:, None] % 6 == np.arange(3))
    shares = mass_shares(weights @ (at_masses @ translations), masses)
    return RitzModes(1.0 / np.sqrt(inertias), shares, deflections, weights)


def _basis(structure: Structure, unknowns: Integers, roots: Floats) -> Floats:
    """Orthonormal rows of M^½ × a motion: the three translations, and what follows from them."""
    basis = np.zeros((4 * sum(BLOCKS.values()) + 4, len(unknowns)))
    if len(unknowns) <= len(basis):
        return np.eye(len(unknowns))
    masses = structure.model.masses
    # The irregular fourth finds the longest period, whatever its symmetry.
    starts = [*(unknowns % 6 == axis for axis in range(3)), np.cos(np.arange(len(roots)) ** 2.0)]
    first, end = 0, _extend(basis, 0, roots * np.array(starts))
    for frequency, count in BLOCKS.items():
        matrix = structure.assemble(-((2.0 * np.pi * frequency) ** 2) * masses)
        matrix.factor()
        for _ in range(count):
            moved = _deflections(matrix, unknowns, roots * basis[first:end], masses.size)
            first, end = end, _extend(basis, end, roots * moved.take(unknowns, axis=1))
    return basis[:end]


def _deflections(matrix: Matrix, unknowns: Integers, forces: Floats, size: int) -> Floats:
    rows = np.zeros((len(forces), size))
    for row, own in zip(rows, forces, strict=True):
        row[unknowns] = own
        matrix.solve(row, row)
    return rows


def _extend(basis: Floats, end: int, vectors: Floats) -> int:
    """Add what the vectors have beside the first `end` rows. Returns the new end."""
    first, sizes = end, np.linalg.norm(vectors, axis=1)
    vectors = _beside(basis[max(end - RECENT, 0) : end], vectors)
    remainders = np.linalg.norm(vectors, axis=1)
    for vector, size, before in zip(_beside(basis[:end], vectors), sizes, remainders, strict=True):
        vector = _beside(basis[first:end], vector)
        if (left := np.linalg.norm(vector)) > DEPENDENT * size:
            if left < CANCELLED * before:
                vector = _beside(basis[:end], vector)
            basis[end] = vector / left
            end += 1
    return end


def _beside(rows: Floats, vectors: Floats) -> Floats:
    """What is left of vectors without their parts along some orthonormal rows."""
    return vectors - (vectors @ rows.T) @ rows
