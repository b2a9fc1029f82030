"""Beam elements."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from bridgeseis.arrays import Floats, Integers
from bridgeseis.fem.elements import failures
from bridgeseis.fem.elements.sections import Sections
from bridgeseis.fem.model import Model
from bridgeseis.fem.runs import local_axes
from bridgeseis.fem.sections import Section
from bridgeseis.kernels import members as kernels
from bridgeseis.kernels import stepping
from bridgeseis.kernels.batches import added_to
from bridgeseis.kernels.compiler import Pinned
from bridgeseis.kernels.replay import Run, at_once

__all__ = ["Members", "local_axes"]

_FULL_MATRIX = np.array([[0, 1, 2], [1, 3, 4], [2, 4, 5]])


def _rigidities(sections: list[Section], lengths: Floats) -> Floats:
    upper = np.triu_indices(3)
    rows = {
        section: (*section.rigidity[upper], section.torsion, section.shear_y, section.shear_z)
        for section in dict.fromkeys(sections)
    }
    rigidity = np.array([rows[section] for section in sections], dtype=float).reshape(-1, 9)
    # One section misses the flexibility L²/12EI of a linear moment. Adding it to the shear
    # flexibility makes an elastic member of any length exact.
    for shear, bending in ((7, 5), (8, 3)):
        flexibility = 1.0 / rigidity[:, shear] + lengths**2 / (12.0 * rigidity[:, bending])
        rigidity[:, shear] = 1.0 / flexibility
    return rigidity


class Members:
    """All the members of a model."""

    def __init__(self, model: Model) -> None:
        count = len(model.members)
        sections = [member.section for member in model.members]
        lengths, axes = local_axes(model)
        self.sections = Sections(model, lengths, axes)
        self.fibres = self.sections.fibres
        rigidity = _rigidities(sections, lengths)
        rigidity[:, :6] *= self.sections.shares[:, None]
        self.arrays = kernels.MemberArrays(
            nodes=model.member_nodes,
            length=lengths,
            axes=axes,
            rigidity=rigidity,
            viscosity=np.zeros(count),
            slopes=np.zeros((count, 2)),
            strains=np.zeros((count, 6)),
            forces=np.zeros((count, 6)),
            tangents=np.zeros((count, 9)),
            second_order=float(model.p_delta),
        )
        self._kernels, self._vectors = Pinned(kernels), Pinned(stepping)
        # The same arrays, but for the rigidity to which the damping is proportional.
        self._damped, self._on_tangent = self.arrays, False
        self._frozen: tuple[Floats, Floats, Floats] | None = None

    def damp(self, viscosity: float, on_tangent: bool) -> None:
        """Damp by `viscosity` [s] times the initial, or the last committed, section stiffness."""
        self._damped = arrays = self.arrays
        arrays.viscosity[:] = viscosity
        self._on_tangent = on_tangent
        if on_tangent or self.sections.shear.acts:
            self._damped = arrays._replace(rigidity=arrays.rigidity.copy())
            self._fade_damping(at_once)

    def _fade_damping(self, run: Run) -> None:
        """Softening fibres count as zero, or the damping would feed energy in."""
        arrays, rigidity = self.arrays, self._damped.rigidity
        if self._on_tangent:
            run(np.copyto, rigidity, arrays.rigidity)
            self.sections.stretch(arrays, False, np.zeros_like(arrays.forces), rigidity, run)
        self.sections.shear.fade_damping(arrays, rigidity, run)

    @contextmanager
    def frozen(self) -> Iterator[None]:
        """Keep the sections' tangents of the last evaluation, whichever way they strain."""
        arrays = self.arrays
        tangents = np.zeros((len(arrays.length), 6, 6))
        tangents[:, :3, :3] = arrays.tangents[:, _FULL_MATRIX]
        tangents[:, range(3, 6), range(3, 6)] = arrays.tangents[:, 6:]
        self._frozen = arrays.strains.copy(), arrays.forces.copy(), tangents
        try:
            yield
        finally:
            self._frozen = None

    def _respond_in_sections(self, softening: bool, run: Run) -> None:
        if self._frozen is None:
            self.sections.respond(self.arrays, softening, run)
        else:
            run(self._follow_tangents, *self._frozen)

    def _follow_tangents(self, strains: Floats, forces: Floats, tangents: Floats) -> None:
        change = np.einsum("mij,mj->mi", tangents, self.arrays.strains - strains)
        self.arrays.forces[:] = forces + change

    def end_stiffness(self) -> Floats:
        """Each member's largest stiffness against a translation, and a rotation, of one end."""
        rigidity, length = self.arrays.rigidity, self.arrays.length
        shear = rigidity[:, 7:].max(axis=1)
        translation = np.maximum(rigidity[:, 0], shear) / length
        rotation = rigidity[:, [3, 5, 6]].max(axis=1) / length + shear * length / 4
        return np.column_stack([translation, rotation])

    def respond(
        self,
        displacement: Floats,
        velocity: Floats,
        softening: bool,
        restoring: Floats,
        damping: Floats,
        run: Run = at_once,
    ) -> None:
        run(kernels.deform, self.arrays, displacement)
        self._respond_in_sections(softening, run)
        run(kernels.resist, self._damped, velocity, restoring, damping)

    def find_tangents(self, velocity_factor: float, order: Integers, out: Floats, run: Run) -> None:
        """In the batches of `kernels.batches`."""
        run(kernels.find_tangents, self._damped, float(velocity_factor), order, out)

    def assemble(self, slots: Integers, velocity_factor: float, blocks: Floats) -> None:
        with added_to(slots, blocks) as batches:
            self.find_tangents(velocity_factor, *batches, at_once)

    def commit(self, run: Run = at_once) -> None:
        if self._damped is not self.arrays:
            self._fade_damping(run)
        self.sections.commit(self.arrays, run)

    def failures(self) -> list[str]:
        """Each loss of strength so far, in words."""
        return failures.failures(self.sections, self.arrays)

    def lost_support(self) -> str | None:
        """Why a pier or leg can no longer carry its axial load, if one cannot."""
        return failures.lost_support(self.sections, self.arrays)

    def gives_way(self) -> bool:
        """Whether the trial state crushes a pier or leg through. `lost_support` then names it."""
        return self.sections.gives_way(self.arrays)

    def stored_energy(self) -> float:
        energy = self._kernels.elastic_energy(self.arrays)
        for holder, lengths in self.sections.holders:
            energy += self._vectors.dot(holder.stored, lengths)
        return energy

    def dissipated_energy(self) -> Floats:
        return np.sum([own.dissipated * lengths for own, lengths in self.sections.holders], axis=0)

    def state_arrays(self) -> list[Floats]:
        return self.sections.state_arrays()
