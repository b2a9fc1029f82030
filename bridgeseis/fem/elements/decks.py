"""The fibres and the stresses of a deck's members."""

from typing import NamedTuple

import numpy as np

from bridgeseis.arrays import Flags, Floats, Integers
from bridgeseis.fem.deck_section import DeckSection, StressPoint
from bridgeseis.fem.elements.fibres import Fibres
from bridgeseis.fem.model import Model
from bridgeseis.fem.sections import FibreSection, Section
from bridgeseis.kernels.compiler import kernel
from bridgeseis.kernels.members import MemberArrays
from bridgeseis.kernels.replay import Run, at_once
from bridgeseis.kernels.triples import triple


class DeckPoints(NamedTuple):
    """The `StressPoint`s of all members, each at the member's start and then at its end."""

    members: Integers
    ends: Floats  # −1 or 1
    y: Floats
    z: Floats
    modulus: Floats
    is_steel: Flags
    tensile_strength: Floats
    compressive_strength: Floats
    cracking_stress: Floats


def deck_points(model: Model) -> DeckPoints:
    rows = [
        (index, end, *point)
        for index, member in enumerate(model.members)
        if isinstance(member.section, DeckSection)
        for end in (-1, 1)
        for point in member.section.points
    ]
    table = np.array(rows, dtype=float).reshape(-1, 2 + len(StressPoint._fields)).T.copy()
    points = DeckPoints(*table)
    return points._replace(members=table[0].astype(np.int64), is_steel=points.is_steel > 0)


def _fibres(sections: list[Section], material: str) -> Fibres:
    none = np.zeros((0, 2))
    return Fibres(
        [
            FibreSection(patches, 0.0, 0.0, 0.0, none, none) if patches else section
            for section in sections
            for patches in [getattr(section, material, ())]
        ]
    )


class Decks:
    """Corrects elastic forces and tangents. The concrete is elastic until `settle` is called."""

    def __init__(self, model: Model) -> None:
        plain = DeckSection(0.0, 0.0, 0.0, 0.0)
        own = [m.section if isinstance(m.section, DeckSection) else plain for m in model.members]
        self.have_fibres = any(section.has_fibres for section in own)
        self.points = deck_points(model)
        self._prestrains = np.array([section.prestrain for section in own])
        self._steel, self._concrete = (_fibres([*own], name) for name in ("steel", "concrete"))
        self.fibres = [self._steel, self._concrete] if self.have_fibres else []
        self._shift, self._shifted = np.zeros((2, len(own), 6))
        self._locked_stresses = np.zeros(len(self.points.members))
        self._settled = False

    def settle(self, members: MemberArrays) -> None:
        """Take the present bending out of the concrete, and put its prestress in."""
        self._settled = True
        self._shift[:, 0], self._shift[:, 1:3] = self._prestrains, -members.strains[:, 1:3]
        points, bending = self.points, np.zeros_like(self._locked_stresses)
        self._locked_stresses[:] = 0.0
        self.measure(members, bending)
        bending -= points.modulus * members.strains[points.members, 0]
        locked = points.modulus * self._prestrains[points.members] - bending
        self._locked_stresses[:] = np.where(points.is_steel, 0.0, locked)

    def respond(
        self, strains: Floats, softening: bool, forces: Floats, tangents: Floats, run: Run
    ) -> None:
        if self.have_fibres:
            self._steel.respond(strains, softening, forces, tangents, run)
            if self._settled:
                run(np.add, strains, self._shift, self._shifted)
                self._concrete.respond(self._shifted, softening, forces, tangents, run)

    def commit(self, strains: Floats, run: Run) -> None:
        if self.have_fibres:
            self._steel.commit(strains, run)
            if self._settled:
                run(np.add, strains, self._shift, self._shifted)
                self._concrete.commit(self._shifted, run)

    def measure(self, members: MemberArrays, stresses: Floats, run: Run = at_once) -> None:
        """Fill in each point's strain times its modulus, which is its stress until it gives."""
        if len(stresses):
            state = members.strains, members.forces, members.rigidity, members.length
            run(_stresses, *self.points[:5], *state, self._locked_stresses, stresses)

    def state_arrays(self) -> list[Floats]:
        return self._steel.state_arrays() + self._concrete.state_arrays()


@kernel
def _stresses(
    members: Integers,
    ends: Floats,
    y: Floats,
    z: Floats,
    moduli: Floats,
    strains: Floats,
    forces: Floats,
    rigidity: Floats,
    lengths: Floats,
    locked: Floats,
    stresses: Floats,
) -> None:
    """Shear carries the curvatures from mid-length to the ends."""
    last, axial, about_y, about_z, change_y, change_z = -1, 0.0, 0.0, 0.0, 0.0, 0.0
    for point in range(len(stresses)):
        if members[point] != last:
            last = members[point]
            axial, about_y, about_z = triple(strains, last, 0)
            _, shear_y, shear_z = triple(forces, last, 3)
            change_y = 0.5 * lengths[last] * shear_z / rigidity[last, 3]
            change_z = -0.5 * lengths[last] * shear_y / rigidity[last, 5]
        end = ends[point]
        strain = (
            axial + z[point] * (about_y + end * change_y) - y[point] * (about_z + end * change_z)
        )
        stresses[point] = locked[point] + moduli[point] * strain
