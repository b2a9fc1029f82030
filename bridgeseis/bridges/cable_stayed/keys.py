"""The deck keys of a cable-stayed bridge. L is the main span."""

from typing import Annotated, Literal

from pydantic import Field

from bridgeseis.bridges.bridge import Bridge
from bridgeseis.bridges.cable_stayed.deck import Deck
from bridgeseis.bridges.checks import Size
from bridgeseis.bridges.connections import Restraint
from bridgeseis.bridges.foundation import AnyFoundation
from bridgeseis.bridges.general.boxes import Mesh, Reinforcement, TowerConcrete
from bridgeseis.bridges.general.seats import PierConnection, TowerConnection
from bridgeseis.bridges.general.shapes import Towers
from bridgeseis.bridges.general.stays import StaySteel
from bridgeseis.bridges.soil import SoilOrType
from bridgeseis.deck.settings import Area, Count, Length, Positive, Settings

Areas = tuple[Annotated[Area, Positive], ...]


class Stays(StaySteel):
    """The stays, in semi-harp fans."""

    count: Annotated[Count, Field(ge=2)] | None = None
    """Stays on each side of a tower, in each plane. By default (L − 20 m)/20 m, rounded."""
    tower_spacing: Size = 2.0
    """Height between anchors on a tower."""
    main_areas: Areas | None = None
    """Area of each main-span stay from the tower outwards, in place of the sized ones."""
    side_areas: Areas | None = None
    """The same for the side spans."""


class AbutmentConnection(PierConnection):
    """From the ground to the deck's end. Only `z` and `rx` carry dead load."""

    x: Restraint = "fixed"
    """Along the deck, positive away from the abutment."""
    y: Restraint = "fixed"
    """Across the deck."""
    back_wall: bool = True
    """Whether negative x is towards a wall, where the deck cannot fall off."""


class Connections(Settings):
    """How the deck is held. A direction that is left out keeps its default."""

    tower: TowerConnection = TowerConnection.model_construct()
    """From the middle of each lower strut. It engages after dead load."""
    abutment: AbutmentConnection = AbutmentConnection.model_construct()
    """At both abutments."""
    pier: PierConnection = PierConnection.model_construct()
    """At both intermediate piers. Only `z` and `rx` carry dead load."""


class CableStayedKeys(Bridge):
    """A symmetric bridge with two concrete towers, proportioned from its main span L."""

    type: Literal["cable-stayed"] = "cable-stayed"
    main_span: Annotated[Length, Field(gt=0, le=5000)]
    """Between the towers. The proportions were derived for 200 to 600 m."""
    tower: Literal["H", "Y", "YD", "A", "AD"] = "H"
    """Shape of the towers: H, inverted Y or A, the last two also on a lower diamond (D)."""
    cable_planes: Literal["lateral", "central"] = "lateral"
    """Two planes at the deck's edges, or one on its axis, which needs Y or YD towers."""
    soil: SoilOrType = Field(default="D", validate_default=True)
    """Ground under the towers: A (rock) to E, a shear-wave speed, or a mapping."""
    foundation: AnyFoundation | None = None
    """`footing`, which can rock, or a mapping for a footing or piles under each foot of the towers.
    By default the feet stand on springs and cannot turn."""
    side_span: Size | None = None
    """From a tower to its abutment. By default L/2.5."""
    tower_height: Size | None = None
    """Height of the towers above the deck. By default L/4.8."""
    deck_level: Size | None = None
    """Height of the deck's centroid above the foundations. By default half `tower_height`."""
    intermediate_piers: bool = True
    """Whether each side span has a pier."""
    pier_anchor: Count | None = None
    """The side anchor, counted from the tower, over the pier. By default 0.6 of them, rounded."""
    connections: Connections = Connections.model_construct()
    """How the deck is held."""
    deck: Deck = Deck.model_construct()
    """The deck's section and loads."""
    towers: Towers = Towers.model_construct()
    """The towers' sections and details."""
    stays: Stays = Stays.model_construct()
    """The stays."""
    concrete: TowerConcrete = TowerConcrete.model_construct()
    """The towers' concrete."""
    reinforcement: Reinforcement = Reinforcement.model_construct()
    """The towers' bars and hoops."""
    mesh: Mesh = Mesh.model_construct()
    """The division into elements and fibres."""
