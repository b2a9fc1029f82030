"""What a tower or pier stands on: a spread footing that can rock, or a group of piles."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from bridgeseis.arrays import Floats
from bridgeseis.bridges.builder import Builder, as_point
from bridgeseis.bridges.checks import Size
from bridgeseis.bridges.connections import GLOBAL_AXES, Axes, Connection
from bridgeseis.bridges.materials import CONCRETE_DENSITY
from bridgeseis.bridges.soil import Impedance, Soil, SoilOrType
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import Length, NotNegative, Number, Ratio, Settings, Stress
from bridgeseis.deck.tagged import ByType
from bridgeseis.fem.devices.device import Device
from bridgeseis.fem.devices.spring import Spring
from bridgeseis.fem.model import DIRECTIONS, NO_OFFSET, Footing, Link

# The contact's share of a footing's flexibility in rocking. With it, the moment grows after uplift
# much as it does on a half-space.
CONTACT_SHARE = 0.2
# Lobatto's rule over each side, which puts springs on the edges that the footing tips over.
_PLACES = np.array([-1.0, -np.sqrt(3 / 7), 0.0, np.sqrt(3 / 7), 1.0]) / 2
_SHARES = np.array([9.0, 49.0, 64.0, 49.0, 9.0]) / 180
_THROUGH_CONTACT = ("z", "rx", "ry")
_ASYMMETRY = 0.05  # of a pair of coupling terms, over the root of the product of their diagonals


class Foundation(Settings):
    """Joins a node to the ground."""

    type: str

    def completed(self, size: tuple[float, float] | None, soil: Soil | None) -> Self:
        """The same, with a bridge's own size and soil for those that are left out."""
        return self

    def add(self, builder: Builder, support: str, foot: int, axes: Axes = GLOBAL_AXES) -> None:
        """Put it under the node `foot`, as part of a support."""
        raise NotImplementedError


class SpreadFooting(Foundation):
    """A rigid footing on the surface of the soil."""

    type: Literal["footing"] = "footing"
    size: tuple[Size, Size] | None = None
    """Along the deck and across it. Under a tower, by default from `footing_ratio`."""
    soil: SoilOrType | None = None
    """A to E, a shear-wave speed, or a mapping. By default the bridge's `soil`, if it has one."""
    thickness: Annotated[Length, NotNegative] = 0.0
    """From the column's foot down to the soil. It gives the footing its weight."""
    uplift: bool = True
    """Whether it can lift off the soil."""
    radiation: bool = True
    """Whether it loses energy to waves in the soil."""
    friction: Annotated[Ratio, Field(gt=0, le=2)] | None = None
    """Coefficient of friction on its base, against which sliding is checked."""
    bearing_capacity: Annotated[Stress, Field(ge=1e4)] | None = None
    """Pressure at which the soil fails. It is checked, and with `uplift` the soil yields at it."""

    def completed(self, size: tuple[float, float] | None, soil: Soil | None) -> Self:
        whole = {"size": self.size or size, "soil": self.soil or soil}
        for key in (key for key, value in whole.items() if value is None):
            raise InputError("a footing needs this key here", ("foundation", key))
        return self.model_copy(update=whole)

    def doubts(self) -> Iterator[str]:
        if self.soil and self.soil.is_soft_type:
            yield (
                f"ground types C to E stand for a firm stratum, here of {self.soil.speed:.0f} m/s: "
                "give the shear-wave speed under the footing as its soil"
            )

    def add(self, builder: Builder, support: str, foot: int, axes: Axes = GLOBAL_AXES) -> None:
        assert self.size and self.soil, "`completed` gives both"
        name, under = f"{support}_foundation", np.array([0.0, 0.0, -self.thickness])
        position = as_point(builder.coordinates[foot] + under)
        ground, links = builder.add_ground(support, position), {}
        builder.add_mass(foot, CONCRETE_DENSITY * self.size[0] * self.size[1] * self.thickness)
        impedances = dict(zip(DIRECTIONS, self.soil.impedances(*self.size), strict=True))
        surface = builder.add_node(position) if self.uplift else foot
        contact = self._contact_stiffnesses(impedances) if self.uplift else {}
        for direction, impedance in impedances.items():
            end = surface if direction in contact else foot
            devices = self._devices(impedance, contact.get(direction, np.inf))
            links[direction] = len(builder.links)
            connection = Connection().model_copy(update={direction: devices})
            offset = as_point(under) if end == foot else NO_OFFSET
            builder.links += connection.links(
                name, ground, end, axes, gauged=(), end_offset=offset, reported=False
            )
        if self.uplift:
            self._add_contact(builder, name, (surface, foot), axes, contact["z"])
        number = 1 + sum(own.support == support for own in builder.footings)
        label = f"{support}.footing{number}"
        strengths = self.friction, self.bearing_capacity
        builder.footings.append(Footing(label, support, *self.size, links, *strengths))

    def _contact_stiffnesses(self, impedances: dict[str, Impedance]) -> dict[str, float]:
        """Of a uniform bed of springs between the footing and the half-space."""
        assert self.size
        arms = {"z": 1.0, "rx": self.size[1] ** 2 / 12, "ry": self.size[0] ** 2 / 12}
        vertical = max(impedances[way].stiffness / arms[way] for way in _THROUGH_CONTACT)
        return {way: vertical / CONTACT_SHARE * arms[way] for way in _THROUGH_CONTACT}

    def _devices(self, impedance: Impedance, contact: float) -> tuple[Device, ...]:
        """Those that have the half-space's impedance when in series with the contact."""
        from bridgeseis.fem.devices.radiation import Radiation

        gain = 1.0 / (1.0 - impedance.stiffness / contact)
        spring = Spring(stiffness=gain * impedance.stiffness)
        waves = Radiation(coefficient=gain**2 * impedance.viscosity, lag=impedance.lag)
        return (spring, waves) if self.radiation else (spring,)

    def _add_contact(
        self, builder: Builder, name: str, nodes: tuple[int, int], axes: Axes, stiffness: float
    ) -> None:
        from bridgeseis.fem.devices.lift_off import LiftOff

        assert self.size
        strength = self.bearing_capacity and self.bearing_capacity * self.size[0] * self.size[1]
        sides = np.array(axes[:2]) * np.array(self.size)[:, None]
        for along, across in np.ndindex(len(_PLACES), len(_PLACES)):
            share, arm = _SHARES[along] * _SHARES[across], _PLACES[[along, across]] @ sides
            bed = LiftOff(stiffness=share * stiffness, yield_force=strength and share * strength)
            builder.links.append(
                Link(
                    name,
                    *nodes,
                    "z",
                    (bed,),
                    start_offset=as_point(arm),
                    end_offset=as_point(arm - (0.0, 0.0, self.thickness)),
                    reported=False,
                )
            )


_Row = Annotated[tuple[Number, ...], Field(min_length=6, max_length=6)]


class PileGroup(Foundation):
    """A linear foundation, given by its stiffness matrix at the column's foot."""

    type: Literal["piles"] = "piles"
    stiffness: Annotated[tuple[_Row, ...], Field(min_length=6, max_length=6)]
    """Six rows, in the order x, y, z, rx, ry, rz, and in N, m and rad. z is up."""

    @model_validator(mode="after")
    def _check_matrix(self) -> Self:
        matrix = np.array(self.stiffness)
        scales = np.sqrt(np.abs(np.outer(matrix.diagonal(), matrix.diagonal())))
        for row, column in np.argwhere(np.abs(matrix - matrix.T) > _ASYMMETRY * scales).tolist():
            message = f"the matrix must be symmetric, but has {matrix[column, row]:g} opposite"
            raise InputError(message, ("stiffness", row, column))
        try:
            self._factor()
        except np.linalg.LinAlgError:
            message = "some motion takes no work: the matrix must be positive definite"
            raise InputError(message, ("stiffness",)) from None
        return self

    def doubts(self) -> Iterator[str]:
        if self.stiffness[0][4] > 0.0 or self.stiffness[1][3] < 0.0:
            yield (
                "with z up, piles have a negative x-ry term and a positive y-rx term: check the "
                "axes of the matrix"
            )

    def _factor(self) -> Floats:
        matrix = np.array(self.stiffness)
        return np.linalg.cholesky((matrix + matrix.T) / 2).astype(float)

    def add(self, builder: Builder, support: str, foot: int, axes: Axes = GLOBAL_AXES) -> None:
        """Each column of the matrix's factor is one spring, on a lever where terms are coupled."""
        name = f"{support}_foundation"
        ground = builder.add_ground(support, builder.coordinates[foot])
        for direction, column in zip(DIRECTIONS, self._factor().T, strict=True):
            sliding, turning = column.reshape(2, 3) @ np.array(axes)
            line = turning if direction.startswith("r") else sliding
            size = float(np.linalg.norm(line))
            offset = as_point(np.cross(sliding, turning) / size**2)
            builder.links.append(
                Link(
                    name,
                    ground,
                    foot,
                    direction,
                    (Spring(stiffness=size**2),),
                    as_point(line / size),
                    start_offset=offset,
                    end_offset=offset,
                    reported=False,
                    pitch=round(float(sliding @ turning) / size**2, 12),
                )
            )


FOUNDATION_TYPES = {
    "footing": "bridgeseis.bridges.foundation:SpreadFooting",
    "piles": "bridgeseis.bridges.foundation:PileGroup",
}


def _spell_out(value: object) -> object:
    return {"type": value} if isinstance(value, str) else value


def _check_complete(foundation: Foundation) -> Foundation:
    try:
        return foundation.completed(None, None)
    except InputError as error:
        raise InputError(str(error), error.key[1:]) from None


_BY_TYPE = Annotated[Foundation, ByType(FOUNDATION_TYPES, default="footing")]
AnyFoundation = Annotated[
    _BY_TYPE, BeforeValidator(_spell_out, json_schema_input_type=_BY_TYPE | Literal["footing"])
]
# Where the bridge has no size or soil of its own to offer.
SizedFoundation = Annotated[_BY_TYPE, AfterValidator(_check_complete)]
