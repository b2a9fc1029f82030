"""The types of section that a deck can have, and the one that is given by its properties."""

import math
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from bridgeseis.bridges.checks import MassPerLength, Size
from bridgeseis.bridges.cracking import Build, Cracking
from bridgeseis.bridges.materials import (
    Modulus,
    Poisson,
    shear_modulus_of,
)
from bridgeseis.deck.settings import (
    Area,
    Length,
    NotNegative,
    Positive,
    SecondMoment,
    Settings,
)
from bridgeseis.deck.tagged import ByType
from bridgeseis.fem.sections import ElasticSection, Section


class Slice(NamedTuple):
    """The deck at one station."""

    section: Section
    mass: float  # per length
    gyration_radius: float
    soffit: float  # below the centroid
    width: float | None
    depth: float | None


class DeckSection(Settings):
    """A section of the deck, at a station."""

    station: Length | None = None
    """Where the deck has this section. A deck of one section needs none."""
    taper: Literal["linear", "parabolic"] = "linear"
    """How it changes towards the next section. A parabola is level at the shallower one."""

    def slice(self) -> Slice:
        raise NotImplementedError


class DeckProperties(Cracking):
    """A deck without shear deformation."""

    mass: Annotated[MassPerLength, Field(ge=100)]
    """Mass per length, with all permanent load."""
    area: Annotated[Area, Positive]
    """Area of the section."""
    vertical_inertia: Annotated[SecondMoment, Positive]
    """Second moment of area in vertical bending."""
    lateral_inertia: Annotated[SecondMoment, Positive]
    """Second moment of area in lateral bending."""
    torsion_constant: Annotated[SecondMoment, Positive]
    """Saint-Venant's torsion constant."""
    modulus: Modulus = 34e9
    """Young's modulus."""
    poisson: Poisson = 0.2
    """Poisson's ratio."""
    gyration_radius: Annotated[Length, NotNegative] = 0.0
    """Radius of gyration of the mass about the deck's axis."""
    seat_depth: Annotated[Length, NotNegative] = 0.0
    """From the deck's axis down to the tops of the piers and the abutments' bearings."""
    width: Size | None = None
    """Width, at whose edges stresses are found. By default that of the rectangle that has the
    deck's properties."""

    def section(self) -> ElasticSection:
        section = ElasticSection(
            axial=self.modulus * self.area,
            bending_y=self.modulus * self.vertical_inertia,
            bending_z=self.modulus * self.lateral_inertia,
            torsion=shear_modulus_of(self.modulus, self.poisson) * self.torsion_constant,
        )
        return self.cracked(section, Build.like(section, self.modulus, self.width))


class GivenSection(DeckProperties, DeckSection):
    """A section of given properties."""

    type: Literal["properties"] = "properties"
    gyration_radius: Annotated[Length, NotNegative] | None = None  # type: ignore[assignment]
    """Of the mass about the deck's axis. By default width/√12, or else that of the area."""
    width: Size | None = None
    """Width, which places the stays and the towers' legs, and carries the live load."""
    depth: Size | None = None
    """Overall depth, for drawings and for the wind."""

    def slice(self) -> Slice:
        radius = self.gyration_radius
        if radius is None:
            of_area = (self.vertical_inertia + self.lateral_inertia) / self.area
            radius = math.sqrt(self.width**2 / 12 if self.width else of_area)
        return Slice(self.section(), self.mass, radius, self.seat_depth, self.width, self.depth)


DECK_SECTION_TYPES = {
    "properties": f"{__name__}:GivenSection",
    "box": "bridgeseis.bridges.general.concrete_decks:BoxGirder",
    "slab": "bridgeseis.bridges.general.concrete_decks:Slab",
    "plate-girders": "bridgeseis.bridges.general.composite_decks:PlateGirders",
    "composite-box": "bridgeseis.bridges.general.composite_decks:SteelTrough",
}
AnyDeckSection = Annotated[DeckSection, ByType(DECK_SECTION_TYPES, default="properties")]
