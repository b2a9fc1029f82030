"""The model: all that an analysis knows of a bridge. X runs along the deck, Y across, Z up."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from bridgeseis.arrays import Flags, Floats, Integers
from bridgeseis.fem.devices.device import Device
from bridgeseis.fem.devices.spring import SLIP_GAUGE
from bridgeseis.fem.mechanics import Mechanics
from bridgeseis.fem.sections import FibreSection, Section

if TYPE_CHECKING:
    from bridgeseis.fem.shells import Shell

DIRECTIONS = ("x", "y", "z", "rx", "ry", "rz")

Point = tuple[float, float, float]
NO_OFFSET: Point = (0.0, 0.0, 0.0)
SagLaw = Literal["none", "ernst", "catenary"]


@dataclass(frozen=True)
class Member:
    """A beam element. Its local x runs from start to end, and its local y lies towards `y_axis`."""

    start: int
    end: int
    section: Section
    y_axis: Point
    part: str  # the leg, strut or span that it belongs to, such as "tower1.leg1" or "deck"
    group: str  # under which its dissipated energy is reported, such as "legs" or "s1"


@dataclass(frozen=True)
class Stay:
    """A corotational bar, whose ends may hang on rigid offsets from their nodes."""

    name: str
    start: int
    end: int
    area: float
    modulus: float
    prestress: float = 0.0  # force [N] when the bar has the length at which it is drawn
    start_offset: Point = NO_OFFSET
    end_offset: Point = NO_OFFSET
    tension_only: bool = True
    sag: SagLaw = "none"  # a catenary's prestress and force are those at its middle
    weight: float = 0.0  # [N] that makes it sag. The model's dead load holds half at each end
    segment_of: str | None = None  # the name of the whole stay, if this is a piece of one
    # It hardens in a straight line from its yield stress, and breaks at its ultimate strain.
    yield_stress: float | None = None
    breaking_stress: float | None = None
    ultimate_strain: float = math.inf
    second_order: bool = True  # if not, it keeps the direction in which it is drawn

    @property
    def whole_name(self) -> str:
        return self.segment_of or self.name

    @property
    def sags(self) -> bool:
        return self.sag != "none" and self.weight != 0.0


@dataclass(frozen=True)
class Link:
    """Devices in parallel that resist the motion of `end` relative to `start` in one direction.

    A link without devices is rigid. The links of one connection share a name.
    """

    name: str  # such as "tower1_link"
    start: int
    end: int
    direction: str  # one of DIRECTIONS
    devices: tuple[Device, ...] = ()
    axis: Point | None = None  # unit vector, where the direction is not along a global axis
    start_offset: Point = NO_OFFSET
    end_offset: Point = NO_OFFSET
    carries_dead_load: bool = True  # if not, it engages in the dead-load state
    reported: bool = True  # whether its force and slip are among the metrics and histories
    damage_group: str | None = None  # for a plastic hinge: the member group that it counts towards
    shared: int = 0  # how many of the first devices act in x and y together, and are in both links
    pitch: float = 0.0  # [m] slip for each radian of turn about the axis of a translation
    seat: tuple[float, float] | None = None  # the slips beyond which the deck is unseated

    def __post_init__(self) -> None:
        object.__setattr__(self, "devices", tuple(own.together() for own in self.devices))

    @property
    def lifts_off(self) -> bool:
        return any(device.type == "lift-off" for device in self.devices)

    @property
    def is_rotation(self) -> bool:
        return self.direction.startswith("r")

    @property
    def dissipates(self) -> bool:
        return any(device.dissipates for device in self.devices)


@dataclass(frozen=True, eq=False)
class Footing:
    """A spread footing. The forces of its links are its actions on the soil, in its own axes."""

    name: str
    support: str
    size_x: float
    size_y: float
    links: dict[str, int]  # by direction
    friction: float | None = None
    bearing_capacity: float | None = None  # a pressure


class ListedDevice(NamedTuple):
    """A device whose own force, stroke and energy are reported."""

    name: str  # such as "tower1_link.viscous", or "tower1_link.viscous2" among several
    device: Device
    link: int
    position: int  # among the link's devices


def _end_nodes(elements: Sequence[Member | Stay | Link]) -> Integers:
    pairs = [(element.start, element.end) for element in elements]
    return np.array(pairs, dtype=np.int64).reshape(-1, 2)


@dataclass(frozen=True)
class Column:
    """A tower leg or a pier, whose drift is measured from its foot."""

    foot: int
    nodes: tuple[int, ...]  # upwards, all higher than the foot


@dataclass(frozen=True, eq=False)
class Model:
    """Nodes are rows of the arrays, whose six columns follow DIRECTIONS."""

    coordinates: Floats
    restraints: Flags
    masses: Floats
    dead_load: Floats
    members: tuple[Member, ...] = ()
    stays: tuple[Stay, ...] = ()
    links: tuple[Link, ...] = ()
    # Each support's restrained nodes. A sprung foot is linked to a restrained node of its own.
    supports: dict[str, tuple[int, ...]] = field(default_factory=dict)
    points: dict[str, int] = field(default_factory=dict)
    columns: dict[str, Column] = field(default_factory=dict)
    deck_nodes: tuple[int, ...] = ()  # in order along the deck
    level_nodes: tuple[int, ...] = ()  # where the deck's dead-load deflection is measured
    node_names: dict[int, str] = field(default_factory=dict)
    load_cases: dict[str, Floats] = field(default_factory=dict)  # beyond the dead load
    p_delta: bool = True
    large_rotations: bool = False  # of members. Rotations are then rotation vectors
    drift_limit: float = 0.10  # a column that drifts further has collapsed
    mechanics: Mechanics = field(default_factory=Mechanics)  # of its concrete members
    shells: tuple["Shell", ...] = ()
    footings: tuple[Footing, ...] = ()

    @property
    def mass(self) -> float:
        return float(self.masses[:, :3].sum(axis=0).max())

    @property
    def fibre_elements(self) -> int:
        return sum(isinstance(member.section, FibreSection) for member in self.members)

    @cached_property
    def listed_devices(self) -> list[ListedDevice]:
        listed = []
        for index, link in enumerate(self.links):
            kinds = [device.type for device in link.devices]
            shown = link.reported and not link.damage_group
            for position, (device, kind) in enumerate(zip(link.devices, kinds, strict=True)):
                if device.is_rated or (shown and device != SLIP_GAUGE):
                    number = kinds[: position + 1].count(kind) if kinds.count(kind) > 1 else ""
                    name = f"{link.name}.{kind}{number}"
                    listed.append(ListedDevice(name, device, index, position))
        return listed

    @cached_property
    def member_nodes(self) -> Integers:
        return _end_nodes(self.members)

    @cached_property
    def stay_nodes(self) -> Integers:
        return _end_nodes(self.stays)

    @cached_property
    def link_nodes(self) -> Integers:
        return _end_nodes(self.links)

    @cached_property
    def shell_pairs(self) -> Integers:
        """The nodes that shells couple, two by two."""
        pairs = [pair for shell in self.shells for pair in combinations(shell.nodes, 2)]
        return np.array(pairs, dtype=np.int64).reshape(-1, 2)

    @cached_property
    def stay_anchors(self) -> Floats:
        """The coordinates of each stay's two ends."""
        offsets = [(stay.start_offset, stay.end_offset) for stay in self.stays]
        return self.coordinates[self.stay_nodes] + np.reshape(offsets, (-1, 2, 3))

    def describe_node(self, node: int) -> str:
        """Say where a node is, in words that the user can find on the bridge."""
        names = [self.node_names[node]] if node in self.node_names else []
        names += [name for name, point in self.points.items() if point == node]
        names += [member.part for member in self.members if node in (member.start, member.end)]
        x, y, z = self.coordinates[node]
        return f"{names[0] if names else f'node {node}'} at ({x:.6g}, {y:.6g}, {z:.6g}) m"
