"""What each of the modes that an earthquake reaches strains: members, or devices."""

import numpy as np

from bridgeseis.arrays import Flags, Floats, Integers
from bridgeseis.fem.model import Link
from bridgeseis.fem.ritz import ritz_modes
from bridgeseis.fem.structure import Structure

LEAST_MASS_SHARE = 0.01
MOSTLY = 0.5  # a mode with more than this share of its strain energy in devices is theirs
# Records hold nothing above this frequency [rad/s], so a stiffer mode moves with the ground.
RIGID = 2.0 * np.pi * 50.0


def is_device(link: Link) -> bool:
    """Whether a link is a bearing, isolator or damper, rather than a part of the structure."""
    return not link.damage_group and not all(device.structural for device in link.devices)


def member_stiffnesses(structure: Structure, shapes: Floats) -> Floats:
    """φᵀ K φ of the members' initial stiffness, read off the forces that a history would feel."""
    structure.damp(1.0, False)
    stiffnesses = np.empty(len(shapes))
    for row, shape in enumerate(shapes):
        structure.velocity[:] = shape
        structure.evaluate()
        stiffnesses[row] = np.vdot(shape, structure.damping)
    structure.damp(0.0, False)
    structure.revert()
    return stiffnesses


class StrainedModes:
    """The modes with 1 % of the mass in some direction, and those that mostly strain devices."""

    def __init__(self, structure: Structure) -> None:
        links, arrays = structure.model.links, structure.links.arrays
        in_device = np.array([is_device(link) for link in links], dtype=bool)
        self.devices: Integers = np.flatnonzero(in_device & (arrays.stiffness > 0.0))
        self.device_stiffnesses = arrays.stiffness[self.devices]
        self.gradients = arrays.gradients[self.devices]
        self.unknowns = (6 * arrays.nodes[self.devices, :, None] + np.arange(6)).reshape(-1, 12)

        modes = ritz_modes(structure)
        frequencies = modes.circular_frequencies
        self.lowest = float(frequencies[0])
        self.highest = max(RIGID, 5.0 * self.lowest)
        slips = modes.weights @ self.slips(modes.deflections)
        in_devices = slips**2 @ self.device_stiffnesses / frequencies**2
        heavy = (modes.mass_shares >= LEAST_MASS_SHARE).any(axis=1)
        kept = (heavy | (in_devices > MOSTLY)) & (frequencies <= self.highest)
        self.shapes, self.frequencies = modes.shapes(kept), frequencies[kept]
        self.mass_shares, self.device_shares = modes.mass_shares[kept], in_devices[kept]
        by_node = self.shapes.reshape(-1, *structure.free.shape)
        self.member_stiffnesses = member_stiffnesses(structure, by_node)

    @property
    def of_devices(self) -> Flags:
        return self.device_shares > MOSTLY

    def slips(self, shapes: Floats) -> Floats:
        """One row a shape, and one column a device."""
        return np.einsum("mdi,di->md", shapes[:, self.unknowns], self.gradients)

    def excited(self, axes: list[int]) -> Flags:
        return self.mass_shares[:, axes].max(axis=1, initial=0.0) >= LEAST_MASS_SHARE
