"""Natural modes about a structure's present state."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bridgeseis.arrays import Floats
from bridgeseis.deck.errors import InputError
from bridgeseis.fem.errors import AnalysisStopped
from bridgeseis.fem.model import DIRECTIONS
from bridgeseis.fem.structure import Structure

DENSE_SHARE = 0.15  # of all modes, past which a dense solver is faster than ARPACK
DENSE_SIZE = 150
LANCZOS_SEARCHES = 8
RITZ_VECTORS = 60


def mass_shares(participation: Floats, masses: Floats) -> Floats:
    """Effective masses over the mass that can move in each direction."""
    moving = masses[:, :3].sum(axis=0)
    return participation**2 / np.where(moving > 0.0, moving, np.inf)


@dataclass(frozen=True, eq=False)
class Modes:
    """Modes in order of falling period. Each shape has unit modal mass and one row a node."""

    periods: Floats
    shapes: Floats
    masses: Floats  # those that can move

    @property
    def circular_frequencies(self) -> Floats:
        return 2.0 * np.pi / self.periods

    @property
    def participation(self) -> Floats:
        """Γ = φᵀ M ι in X, Y and Z."""
        return np.einsum("mnd,nd->md", self.shapes[:, :, :3], self.masses[:, :3])

    @property
    def effective_masses(self) -> Floats:
        return self.participation**2

    @property
    def mass_shares(self) -> Floats:
        return mass_shares(self.participation, self.masses)

    @property
    def main_directions(self) -> list[str]:
        """The direction with most of each mode's kinetic energy, participating or not."""
        energies = np.einsum("mnd,mnd,nd->md", self.shapes, self.shapes, self.masses)
        return [DIRECTIONS[index] for index in energies.argmax(axis=1)]


class _Flexibility:
    """M^½ K⁻¹ M^½ on the unknowns that have mass. Its eigenvalues are 1/ω²."""

    def __init__(self, structure: Structure) -> None:
        self.masses = structure.model.masses * structure.free
        self.unknowns = np.flatnonzero(self.masses)
        self.roots = np.sqrt(self.masses.ravel()[self.unknowns])
        self.size = len(self.unknowns)
        self._loads = np.zeros(self.masses.size)
        self._matrix = structure.assemble()
        if self._matrix.factor():
            raise AnalysisStopped("collapse", "the structure is unstable, and so has no modes")

    def deflection(self, vector: Floats) -> Floats:
        self._loads[self.unknowns] = self.roots * vector.ravel()
        return self._matrix.solve(self._loads)

    def __call__(self, vector: Floats) -> Floats:
        return self.roots * self.deflection(vector)[self.unknowns]


def mode_count(structure: Structure) -> int:
    """How many modes exist: one for each unknown with mass."""
    return int(np.count_nonzero(structure.model.masses * structure.free))


def count_below(structure: Structure, frequency: float) -> int:
    """How many modes lie below a frequency [Hz], by Sylvester's law of inertia."""
    return structure.assemble(-((2.0 * np.pi * frequency) ** 2) * structure.model.masses).factor()


def find_modes(structure: Structure, count: int) -> Modes:
    """The first modes of the tangent stiffness at the structure's last evaluation."""
    if count > (existing := mode_count(structure)):
        raise InputError(
            f"asks for {count} modes, but the model has {existing}: one for each unknown with mass"
        )
    if existing > DENSE_SIZE and count < DENSE_SHARE * existing:
        return _sparse_modes(structure, count) or _dense_modes(_Flexibility(structure), count)
    return _dense_modes(_Flexibility(structure), count)


def _sparse_modes(structure: Structure, count: int) -> Modes | None:
    """Lanczos iteration can skip one of several equal periods, as twin towers and stays have.

    A count of the longer periods tells, and another search then looks beside the modes in hand.
    """
    values, vectors, skipped = np.zeros(0), np.zeros((mode_count(structure), 0)), count
    for seed in range(LANCZOS_SEARCHES):
        flexibility = _Flexibility(structure)  # counting overwrites the factor
        more_values, more_vectors = _lanczos(flexibility, min(skipped, count), vectors, seed)
        values, vectors = np.append(values, more_values), np.hstack([vectors, more_vectors])
        longest = np.argsort(values, kind="stable")[-count:]
        modes = _as_modes(flexibility, values[longest], vectors[:, longest])
        just_longer = modes.periods[-1] * (1.0 + 1e-5)
        skipped = count_below(structure, 1.0 / just_longer) - (modes.periods > just_longer).sum()
        if skipped <= 0:
            return None if skipped else modes
    return None


def _lanczos(flexibility: _Flexibility, count: int, known: Floats, seed: int) -> Sequence[Floats]:
    """The largest eigenvalues, and their vectors, at right angles to the `known` vectors."""
    from scipy.sparse.linalg import LinearOperator, eigsh

    def beside_known(vector: Floats) -> Floats:
        return vector - known @ (known.T @ vector) if known.size else vector

    size = flexibility.size
    operator = LinearOperator(
        (size, size), lambda vector: beside_known(flexibility(beside_known(vector))), dtype=float
    )
    start = beside_known(np.random.default_rng(seed).standard_normal(size))
    return eigsh(operator, count, which="LA", v0=start, tol=1e-12)


def _dense_modes(flexibility: _Flexibility, count: int) -> Modes:
    values, vectors = np.linalg.eigh([flexibility(unit) for unit in np.eye(flexibility.size)])
    return _as_modes(flexibility, values[-count:], vectors[:, -count:])


def _as_modes(flexibility: _Flexibility, values: Floats, vectors: Floats) -> Modes:
    # Rigid links give modes so stiff that rounding can take their eigenvalues below zero.
    values = np.maximum(values, values.max() * np.finfo(float).eps)
    order = np.argsort(-values, kind="stable")
    shapes = np.empty((len(order), flexibility.masses.size))
    for shape, index in zip(shapes, order, strict=True):
        vector = vectors[:, index] * np.sign(vectors[np.abs(vectors[:, index]).argmax(), index])
        shape[:] = flexibility.deflection(vector) / values[index]
        shape[flexibility.unknowns] = vector / flexibility.roots
    periods = 2.0 * np.pi * np.sqrt(values[order])
    return Modes(periods, shapes.reshape(len(order), -1, 6), flexibility.masses)


def excited_periods(structure: Structure, axis: int) -> tuple[Floats, Floats]:
    """The falling periods, and mass shares, of the modes that shaking along an axis reaches.

    These are the load-dependent Ritz modes of Wilson, Yuan and Dickens (1982). The long periods are
    the true ones; each short one stands for a band of true modes, so the shares add up to 1.
    """
    flexibility = _Flexibility(structure)
    vector = flexibility.roots * (flexibility.unknowns % 6 == axis)
    basis = np.zeros((0, flexibility.size))
    images = []
    smallest = 0.0
    while len(basis) < RITZ_VECTORS and (norm := float(np.linalg.norm(vector))) > smallest:
        basis = np.vstack([basis, vector / norm])
        images.append(flexibility(basis[-1]))
        vector = images[-1] - basis.T @ (basis @ images[-1])
        vector -= basis.T @ (basis @ vector)
        smallest = 1e-9 * float(np.linalg.norm(images[0]))
    if not images:
        return np.zeros(0), np.zeros(0)
    values, vectors = np.linalg.eigh(basis @ np.transpose(images))
    return 2.0 * np.pi * np.sqrt(np.abs(values[::-1])), vectors[0, ::-1] ** 2
