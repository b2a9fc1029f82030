"""A spread footing, which can rock and lift off."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field

from bridgeseis.bridges.builder import Builder, as_point
from bridgeseis.bridges.checks import Size
from bridgeseis.bridges.connections import GLOBAL_AXES, Axes, Connection
from bridgeseis.bridges.foundation import Foundation
from bridgeseis.bridges.materials import CONCRETE_DENSITY
from bridgeseis.bridges.soil import Impedance, Soil, SoilOrType
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import Length, NotNegative, Ratio, Stress
from bridgeseis.fem.devices.device import Device
from bridgeseis.fem.devices.lift_off import LiftOff
from bridgeseis.fem.devices.radiation import Radiation
from bridgeseis.fem.devices.spring import Spring
from bridgeseis.fem.model import DIRECTIONS, NO_OFFSET, Footing, Link

# The contact's share of a footing's flexibility in rocking. With it, the moment grows after uplift
# much as it does on a half-space.
CONTACT_SHARE = 0.2
# Lobatto's rule over each side, which puts springs on the edges that the footing tips over.
_PLACES = np.array([-1.0, -np.sqrt(3 / 7), 0.0, np.sqrt(3 / 7), 1.0]) / 2
_SHARES = np.array([9.0, 49.0, 64.0, 49.0, 9.0]) / 180
_THROUGH_CONTACT = ("z", "rx", "ry")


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
        gain = 1.0 / (1.0 - impedance.stiffness / contact)
        spring = Spring(stiffness=gain * impedance.stiffness)
        waves = Radiation(coefficient=gain**2 * impedance.viscosity, lag=impedance.lag)
        return (spring, waves) if self.radiation else (spring,)

    def _add_contact(
        self, builder: Builder, name: str, nodes: tuple[int, int], axes: Axes, stiffness: float
    ) -> None:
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
