"""The shells of a frame, and their sections."""

import math
from collections.abc import Mapping, Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from bridgeseis.arrays import Floats
from bridgeseis.bridges.builder import Builder
from bridgeseis.bridges.checks import Size
from bridgeseis.bridges.frame.geometry import SHORTEST, Vector, are_parallel
from bridgeseis.bridges.frame.names import Name
from bridgeseis.bridges.materials import Poisson
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import (
    Density,
    Length,
    NotNegative,
    Positive,
    Ratio,
    Settings,
    Stress,
    quantity,
)
from bridgeseis.fem.model import Point
from bridgeseis.fem.shells import Shell, ShellSection, area_vectors, corner_areas

Factor = Annotated[Ratio, Positive]
MassPerArea = Annotated[float, quantity("a mass per area", "kg/m2", "t/m2"), NotNegative]

_SHEAR_SHARE = 5 / 6
_FLATTEST_CORNER = -1e-3  # the sine of the angle by which a corner may point inwards


class ShellModifiers(Settings):
    """Factors on a shell's rigidities, in its local axes."""

    membrane: tuple[Factor, Factor, Factor] = (1.0, 1.0, 1.0)
    """On stretching along x and y, and on shear in the plane."""
    bending: tuple[Factor, Factor, Factor] = (1.0, 1.0, 1.0)
    """On bending that stretches x and y, and on twisting."""
    shear: tuple[Factor, Factor] = (1.0, 1.0)
    """On shear across the thickness, on the x and the y face."""


class FrameShellSection(Settings):
    """An elastic plate."""

    modulus: Annotated[Stress, Positive]
    """Young's modulus."""
    thickness: Size
    """Thickness."""
    poisson: Poisson = 0.2
    """Poisson's ratio."""
    density: Annotated[Density, NotNegative] = 0.0
    """Mass per volume."""
    mass: MassPerArea = 0.0
    """Mass per area, beyond what the density gives."""
    element: Literal["thick", "thin", "mitc4"] = "thick"
    """`thin` has no shear strain across its thickness. `mitc4` is OpenSees's element, which a
    coarse mesh makes too stiff."""
    modifiers: ShellModifiers = ShellModifiers.model_construct()
    """For cracking, ribs or an equivalent thickness."""

    @property
    def mass_per_area(self) -> float:
        return self.mass + self.density * self.thickness

    def rigidities(self) -> ShellSection:
        poisson, factors = self.poisson, self.modifiers
        plane = np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])
        plane *= self.modulus * self.thickness / (1 - poisson**2)
        membrane, bending = (
            plane * np.sqrt(np.outer(own, own)) for own in (factors.membrane, factors.bending)
        )
        shear = math.inf if self.element == "thin" else _SHEAR_SHARE * plane[2, 2]
        shears = shear * factors.shear[0], shear * factors.shear[1]
        bending *= self.thickness**2 / 12
        return ShellSection(membrane, bending, shears, enhanced=self.element != "mitc4")


class FrameShell(Settings):
    """A flat elastic shell, whose mass is lumped at its nodes. It has no P-delta."""

    nodes: Annotated[tuple[Name, ...], Field(min_length=3, max_length=4)]
    """Three or four, anticlockwise about its local z."""
    section: Name
    """One of the frame's `shell_sections`."""
    x_axis: Vector | None = None
    """Local x lies towards this direction. By default from the first node to the second."""
    offsets: tuple[Length, ...] = ()
    """From each node to the mid-surface, along local z."""
    part: Name | None = None
    """Its name in results. By default that of its section."""

    @model_validator(mode="after")
    def _check_nodes(self) -> Self:
        if len(set(self.nodes)) < len(self.nodes):
            raise InputError("names a node twice", ("nodes",))
        if len(self.offsets) not in (0, len(self.nodes)):
            raise InputError("expected one for each node", ("offsets",))
        return self


def _by_size(shells: Sequence[FrameShell]) -> list[list[int]]:
    groups = ([i for i, own in enumerate(shells) if len(own.nodes) == size] for size in (3, 4))
    return [group for group in groups if group]


def are_misshapen(corners: Floats) -> list[bool]:
    """Whether each shell lacks area, crosses itself or has a corner that points inwards."""
    edges = np.roll(corners, -1, axis=1) - corners
    lengths, normals = np.linalg.norm(edges, axis=2), area_vectors(corners)
    areas = np.linalg.norm(normals, axis=1)
    turns = np.einsum("nki,ni->nk", np.cross(edges, np.roll(edges, -1, axis=1)), normals)
    least = _FLATTEST_CORNER * areas[:, None] * lengths * np.roll(lengths, -1, axis=1)
    degenerate = (lengths.min(axis=1) < SHORTEST) | (areas < SHORTEST * lengths.max(axis=1))
    return (degenerate | (turns < least).any(axis=1)).tolist()


def check_shells(shells: Sequence[FrameShell], positions: Mapping[str, Point]) -> None:
    for group in _by_size(shells):
        corners = np.array([[positions[node] for node in shells[i].nodes] for i in group])
        for index, normal, bad in zip(
            group, area_vectors(corners).tolist(), are_misshapen(corners), strict=True
        ):
            if bad:
                message = "expected the corners of a convex shape, in order around it"
                raise InputError(message, ("shells", index, "nodes"))
            if (axis := shells[index].x_axis) and are_parallel(axis, tuple(normal)):
                raise InputError("must point away from the normal", ("shells", index, "x_axis"))


def add_shells(
    builder: Builder,
    shells: Sequence[FrameShell],
    sections: Mapping[str, FrameShellSection],
    numbers: Mapping[str, int],
) -> tuple[Shell, ...]:
    """Add their masses, and return the elements."""
    rigidities = {name: own.rigidities() for name, own in sections.items()}
    elements = tuple(
        Shell(
            tuple(numbers[node] for node in own.nodes),
            rigidities[own.section],
            own.x_axis,
            own.offsets,
            own.part or own.section,
        )
        for own in shells
    )
    for group in _by_size(shells):
        nodes = np.array([elements[index].nodes for index in group])
        per_area = np.array([sections[shells[index].section].mass_per_area for index in group])
        masses = per_area[:, None] * corner_areas(np.array(builder.coordinates)[nodes])
        for node, mass in enumerate(np.bincount(nodes.ravel(), masses.ravel()).tolist()):
            builder.add_mass(node, mass)
    return elements
