"""Sections of the deck that have a concrete slab on steel plates."""

import math
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from bridgeseis.bridges.checks import Size, refuse_unused
from bridgeseis.bridges.general.composite import (
    BOX_KEYS,
    GIRDER_KEYS,
    Composite,
)
from bridgeseis.bridges.general.deck_sections import DeckSection, Slice
from bridgeseis.bridges.materials import (
    CONCRETE_DENSITY,
    STEEL_DENSITY,
)
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import (
    Count,
    Stress,
)
from bridgeseis.deck.units import GRAVITY


class _CompositeSection(Composite, DeckSection):
    width: Size
    """Width of the slab."""
    depth: Size
    """Overall depth."""
    weight: Annotated[Stress, Field(ge=100)] | None = None
    """Dead load per area of deck, in place of the weight of the slab and the plates."""

    is_closed: ClassVar[bool]

    @model_validator(mode="after")
    def _check_plates(self) -> Self:
        refuse_unused(self, GIRDER_KEYS if self.is_closed else BOX_KEYS, "in this type of section")
        if self.depth <= (least := self.least_depth(self.is_closed)):
            raise InputError(f"the slab and the plates alone take {least:.3g} m", ("depth",))
        return self

    def slice(self) -> Slice:
        section, centroid = self.homogenise(self.depth, self.is_closed)
        steel = sum(plate.area for plate in self.steel_plates(self.depth, self.is_closed))
        own = CONCRETE_DENSITY * self.width * self.slab_thickness + STEEL_DENSITY * steel
        mass = self.weight * self.width / GRAVITY if self.weight else own
        return Slice(section, mass, self.width / math.sqrt(12), centroid, self.width, self.depth)


class PlateGirders(_CompositeSection):
    """A concrete slab on steel I-girders, with the slab's torsion alone."""

    type: Literal["plate-girders"] = "plate-girders"
    girders: Annotated[Count, Field(ge=2, le=50)] = 2
    """Evenly spaced girders."""
    girder_spacing: Size | None = None
    """Between neighbours. By default the outer ones are at the slab's edges."""

    is_closed: ClassVar[bool] = False

    @model_validator(mode="after")
    def _check_spacing(self) -> Self:
        if (self.girders - 1) * (self.girder_spacing or 0.0) > self.width * (1 + 1e-9):
            raise InputError("puts the outer girders beyond the slab", ("girder_spacing",))
        return self

    def girder_offsets(self) -> list[float]:
        spacing = self.girder_spacing or self.width / (self.girders - 1)
        return [spacing * (number - (self.girders - 1) / 2) for number in range(self.girders)]


class SteelTrough(_CompositeSection):
    """A concrete slab that closes a steel U."""

    type: Literal["composite-box"] = "composite-box"

    is_closed: ClassVar[bool] = True
