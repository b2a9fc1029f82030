"""How two nodes are joined in each of the six directions."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import ValidationInfo, model_validator

from bridgeseis.bridges.lists import OneOrList
from bridgeseis.deck.choices import list_choices
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.readers import ReadBy
from bridgeseis.deck.settings import Length, Positive, Settings
from bridgeseis.fem.devices import AnyDevice
from bridgeseis.fem.devices.device import PLANE, Device
from bridgeseis.fem.devices.spring import SLIP_GAUGE
from bridgeseis.fem.model import DIRECTIONS, Link, Point

Axes = tuple[Point, Point, Point]
GLOBAL_AXES: Axes = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))

_Restraint = Literal["fixed", "free"] | Device | tuple[Device, ...]
_DEVICES = OneOrList(AnyDevice)


def facing_back(axes: Axes) -> Axes:
    """The axes of the last abutment, so that a joint opens with positive x at either end."""
    x, y, z = axes[0]
    return (0.0 - x, 0.0 - y, 0.0 - z), axes[1], axes[2]


def devices_of(restraint: object) -> tuple[Device, ...]:
    if isinstance(restraint, Device):
        return (restraint,)
    parts = restraint if isinstance(restraint, tuple) else ()
    return tuple(part for part in parts if isinstance(part, Device))


def _read_restraint(value: object, info: ValidationInfo) -> _Restraint:
    if isinstance(value, str) and value.lower() in ("fixed", "free"):
        return "fixed" if value.lower() == "fixed" else "free"
    if not value or not isinstance(value, list | tuple | Mapping | Device):
        raise ValueError("expected fixed, free, a device or a list of devices")
    context = {**(info.context or {}), "turning": info.field_name in DIRECTIONS[3:]}
    restraint = _DEVICES.read(value, context)
    for position, device in enumerate(devices_of(restraint)):
        if info.field_name not in device.directions:
            raise InputError(
                f"this device goes under {list_choices(device.directions)}",
                (position, "type") if isinstance(restraint, tuple) else ("type",),
            )
    return restraint


Restraint = Annotated[
    _Restraint, ReadBy(_read_restraint, Literal["fixed", "free"] | AnyDevice | list[AnyDevice])
]


class Connection(Settings):
    """Each direction takes fixed, free, a device, or a list of devices in parallel."""

    x: Restraint = "free"
    """Along the deck."""
    y: Restraint = "free"
    """Across the deck."""
    z: Restraint = "free"
    """Vertical."""
    rx: Restraint = "free"
    """Twist about the deck's axis. Devices in rotation take moments and radians."""
    ry: Restraint = "free"
    """Rotation in elevation."""
    rz: Restraint = "free"
    """Rotation in plan."""
    xy: Restraint = "free"
    """One bearing in both horizontal directions. `x` and `y` then hold only what is beside it."""
    independent: bool = True
    """Whether the same slider or isolator under `x` and `y` is meant as two that yield each on its
    own. If not, that gives a warning."""
    seat_length: Annotated[Length, Positive] | None = None
    """Slip in x at which the deck falls off: either way, unless there is a `back_wall`."""
    back_wall: bool = False
    """Whether negative x is towards a wall, where the deck cannot fall off."""

    @model_validator(mode="before")
    @classmethod
    def _spread_plane(cls, data: Any) -> Any:
        """A bearing under `xy` takes the place of the defaults of `x` and `y`."""
        plane = data.get(PLANE, "free") if isinstance(data, Mapping) else "free"
        if isinstance(plane, str) and plane.lower() == "fixed":
            return {"x": "fixed", "y": "fixed", **data, PLANE: "free"}
        is_left_out = not isinstance(data, Mapping) or PLANE not in data
        return data if is_left_out else {"x": "free", "y": "free", **data}

    @model_validator(mode="after")
    def _check_bearings(self) -> Self:
        for direction, other in ("xy", "yx") if self.holds(PLANE) else ():
            if getattr(self, direction) == "fixed":
                message = f"a bearing under xy moves both ways: put a guided one under {other}"
                raise InputError(message, (direction,))
        for direction in DIRECTIONS[:3]:
            if following := sum(device.follows_load for device in self.devices(direction)):
                written = devices_of(getattr(self, direction))
                key = direction if any(device.follows_load for device in written) else PLANE
                if direction == "z" or not self.holds("z"):
                    why = "only friction in x or y follows a vertical force, and only where z holds"
                    raise InputError(f"friction needs a normal_force here: {why}", (key,))
                if following > 1:
                    why = "only one can take the whole vertical force"
                    raise InputError(f"give each friction its normal_force: {why}", (key,))
        return self

    def devices(self, direction: str) -> tuple[Device, ...]:
        """Those that act in a direction, beginning with any under `xy`."""
        shared = devices_of(self.xy) if direction in ("x", "y") else ()
        return (*shared, *devices_of(getattr(self, direction)))

    def holds(self, direction: str) -> bool:
        return getattr(self, direction) != "free" or bool(self.devices(direction))

    def matters(self, key: str) -> bool:
        return key != "independent" or bool(self._in_both_directions())

    def _in_both_directions(self) -> list[Device]:
        """The yielding bearings that are written under `x` and again under `y`."""
        return [
            device
            for device in devices_of(self.x)
            if device.dissipates and PLANE in device.directions and device in devices_of(self.y)
        ]

    def doubts(self) -> Iterator[str]:
        """What can be built, but is seldom meant."""
        for device in () if self.independent else self._in_both_directions():
            yield (
                f"the same {device.type} under x and y yields in each on its own, and so is 41 % "
                "too strong at 45°: put one bearing under xy, or state independent: true"
            )
        for device in devices_of(self.x) if self.back_wall else ():
            if device.type == "gap" and "side" not in device.model_fields_set:
                yield (
                    "the gap under x also stops the deck as it leaves the abutment: state "
                    "side: negative for a back wall, or side: both"
                )

    def links(
        self,
        name: str,
        start: int,
        end: int,
        axes: Axes = GLOBAL_AXES,
        loaded: Collection[str] = DIRECTIONS,
        gauged: Collection[str] = ("x", "y"),
        **others: Any,
    ) -> list[Link]:
        """The links from one node to another; `others` are further fields of each.

        Only the `loaded` directions carry dead load. Where a `gauged` direction is free, a link
        without stiffness reports its slip.
        """
        links = []
        for index, direction in enumerate(DIRECTIONS):
            seat = self._seat() if direction == "x" else None
            if not (self.holds(direction) or direction in gauged or seat):
                continue
            devices = self.devices(direction) if self.holds(direction) else (SLIP_GAUGE,)
            axis = None if axes[index % 3] == GLOBAL_AXES[index % 3] else axes[index % 3]
            fields: dict[str, Any] = {"carries_dead_load": direction in loaded, "seat": seat}
            fields["shared"] = len(devices_of(self.xy)) if index < 2 else 0
            links.append(Link(name, start, end, direction, devices, axis, **fields, **others))
        return links

    def _seat(self) -> tuple[float, float] | None:
        if self.seat_length is None:
            return None
        return -math.inf if self.back_wall else -self.seat_length, self.seat_length
