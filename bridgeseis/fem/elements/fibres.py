"""The fibres of all sections, gathered by material."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import chain
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

from bridgeseis.arrays import Floats, aligned_copy, aligned_zeros
from bridgeseis.fem.elements.damage import Damage, is_damageable, without_softening
from bridgeseis.fem.materials import Concrete, Material, RoundedSteel, Steel
from bridgeseis.fem.mechanics import Mechanics
from bridgeseis.fem.sections import FibreSection, Patch, Section
from bridgeseis.kernels import concrete, steel
from bridgeseis.kernels.damage import CRUSHED
from bridgeseis.kernels.fibres import PatchArrays
from bridgeseis.kernels.replay import Run, at_once
from bridgeseis.kernels.simd import WIDTH
from bridgeseis.kernels.stepping import clear


class Law(NamedTuple):
    """A material as its kernels see it."""

    kernels: ModuleType
    parameters: tuple[float, ...]
    virgin_state: tuple[float, ...]
    elastic_range: tuple[float, float]
    table: Floats = np.zeros((0, 0))


def _concrete_law(material: Concrete) -> Law:
    strains, stresses = material.envelope_strains, material.envelope_stresses
    plastic_flow = np.diff(strains - stresses / material.modulus)
    energies = np.append(0.0, np.cumsum(0.5 * (stresses[1:] + stresses[:-1]) * plastic_flow))
    strength, open_strain = material.tensile_strength, material.open_crack_strain
    fall = strength / (open_strain - material.cracking_strain) if strength else 0.0
    return Law(
        kernels=concrete,
        parameters=(material.modulus, strength, open_strain, fall),
        virgin_state=(0.0, material.modulus if strength else 0.0, -stresses[0], 0.0),
        elastic_range=(-stresses[0] / material.modulus, material.cracking_strain),
        table=np.array([strains, stresses, energies]),
    )


def _steel_law(material: Steel) -> Law:
    return Law(
        kernels=steel,
        parameters=(material.modulus, material.yield_stress, material.hardening_modulus),
        virgin_state=(0.0,),
        elastic_range=(-material.yield_strain, material.yield_strain),
    )


def _rounded_steel_law(material: RoundedSteel) -> Law:
    from bridgeseis.kernels import rounded_steel

    strain = material.yield_strain
    linear = rounded_steel.LINEAR_SHARE * strain
    gap = material.yield_stress - material.hardening_modulus * strain
    first_branch = rounded_steel.FIRST_SHARPNESS, gap
    lines = _steel_law(material)
    return lines._replace(
        kernels=rounded_steel,
        parameters=(*lines.parameters, material.largest_stress, material.cyclic_hardening),
        virgin_state=(*[0.0] * rounded_steel.SHARPNESS, *first_branch, -strain, strain),
        elastic_range=(-linear, linear),
    )


LAWS: dict[type, Callable[[Any], Law]] = {
    Concrete: _concrete_law,
    Steel: _steel_law,
    RoundedSteel: _rounded_steel_law,
}


def _padded_geometry(shapes: list[Patch], counts: list[int]) -> Floats:
    """Rows of y, z and area. Padding repeats a shape's last position, with no area."""
    geometry = aligned_zeros(3, sum(counts))
    for shape, count, end in zip(shapes, counts, np.cumsum(counts), strict=True):
        own = geometry[:, end - count : end]
        own[:2] = [[shape.y[-1]], [shape.z[-1]]]
        own[:, : len(shape.y)] = shape.y, shape.z, shape.area
    return geometry


def _gather(law: Law, owned: list[tuple[int, Patch]], energies: Floats) -> PatchArrays:
    shapes = list(dict.fromkeys(patch for _, patch in owned))
    index_of = {shape: index for index, shape in enumerate(shapes)}
    shape_of = np.array([index_of[patch] for _, patch in owned])
    padded = [-(-len(shape.y) // WIDTH) * WIDTH for shape in shapes]
    y, z, area = _padded_geometry(shapes, padded)
    counts = np.array(padded)[shape_of]
    state = aligned_zeros(len(law.virgin_state), counts.sum())
    state[:] = np.array(law.virgin_state)[:, None]
    intact = aligned_zeros(2, counts.sum())
    intact[:] = 1.0
    moments = area * np.array([np.ones_like(y), z, -y, z * z, -y * z, y * y])
    return PatchArrays(
        member=np.array([member for member, _ in owned]),
        first_fibre=np.cumsum([0, *padded])[shape_of],
        first_state=np.cumsum(counts) - counts,
        fibre_count=counts,
        reach=np.array([[abs(shape.y).max(), abs(shape.z).max()] for shape in shapes])[shape_of],
        elastic_range=np.tile(law.elastic_range, (len(owned), 1)),
        y=y,
        z=z,
        area=area,
        state=state,
        stored=energies[0],
        dissipated=energies[1],
        parameters=np.array(law.parameters, dtype=float),
        table=law.table,
        intact=intact,
        moments=aligned_copy(moments.reshape(6, -1, WIDTH).swapaxes(0, 1)),
        listed=np.zeros(len(owned), np.uint64),
    )


class Fibres:
    """The state of every fibre in a list of sections, whose strains are rows of an array.

    `stored` and `dissipated` are each section's energies per length at the last commit, the first
    less that of an elastic section. `wear` has the columns of `kernels.damage`.
    """

    def __init__(self, sections: Sequence[Section], mechanics: Mechanics | None = None) -> None:
        mechanics = mechanics or Mechanics.model_construct()
        owned: dict[tuple[Material, bool], list[tuple[int, Patch]]] = defaultdict(list)
        of_fibres = {i: own for i, own in enumerate(sections) if isinstance(own, FibreSection)}
        for member, section in of_fibres.items():
            for patch in section.patches:
                damageable = bool(section.detailing) and is_damageable(patch.material, mechanics)
                owned[patch.material, damageable].append((member, patch))
        self._energies = np.zeros((2, len(sections)))
        self.stored, self.dissipated = self._energies
        self.wear = np.zeros((len(sections), CRUSHED + 1))
        self._materials, self.damages = [], []
        for (material, damageable), patches in owned.items():
            law = LAWS[type(material)](without_softening(material) if damageable else material)
            arrays = _gather(law, patches, self._energies)
            self._materials.append((law.kernels, arrays))
            if damageable:
                owners = [of_fibres[member] for member, _ in patches]
                self.damages.append(Damage(material, arrays, owners, mechanics, self.wear))

    def respond(
        self, strains: Floats, softening: bool, forces: Floats, tangents: Floats, run: Run = at_once
    ) -> None:
        """Turn elastic section forces and tangents into true ones."""
        for kernels, patches in self._materials:
            run(kernels.respond, patches, strains, float(softening), forces, tangents)

    def commit(self, strains: Floats, run: Run = at_once) -> None:
        run(clear, self.stored)
        for kernels, patches in self._materials:
            run(kernels.commit, patches, strains)

    def weaken(self, strains: Floats, gauged: Floats) -> float:
        """After a commit, let damage follow the gauge-length strains.

        What the damaged fibres stored is dissipated. Returns the largest share of a patch lost.
        """
        lost = max([damage.weaken(gauged) for damage in self.damages])
        if lost:
            self.dissipated += self.stored
            self.commit(strains)
            self.dissipated -= self.stored
        return lost

    def state_arrays(self) -> list[Floats]:
        states = [(own.state, own.elastic_range, own.intact) for _, own in self._materials]
        damages = [damage.arrays.state for damage in self.damages]
        return [self._energies, self.wear, *chain.from_iterable(states), *damages]
