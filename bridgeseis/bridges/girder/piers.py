"""The piers of a girder bridge."""

import math
from dataclasses import dataclass
from typing import Annotated

from bridgeseis.bridges.builder import Builder, element_count
from bridgeseis.bridges.checks import Size
from bridgeseis.bridges.connections import Axes
from bridgeseis.bridges.foundation import Foundation, SizedFoundation
from bridgeseis.bridges.general import supports
from bridgeseis.bridges.general.alignment import Place
from bridgeseis.bridges.general.description import Description
from bridgeseis.bridges.general.hinges import Hinging, PierModel
from bridgeseis.bridges.general.layout import Arrangement
from bridgeseis.bridges.general.piers import PierFrame
from bridgeseis.bridges.general.seats import Foot, PierSeat
from bridgeseis.bridges.general.sections import ReinforcedMember
from bridgeseis.bridges.general.taper import recast
from bridgeseis.bridges.girder.joints import Feet
from bridgeseis.bridges.lists import OneOrList
from bridgeseis.bridges.reinforced import ReinforcedSection
from bridgeseis.fem.model import Point


class Piers(PierModel):
    """The piers, from abutment 1 onwards."""

    heights: Annotated[Size | tuple[Size, ...], OneOrList(Size)]
    """From foot to top: one for all, or a list."""
    section: Annotated[
        ReinforcedSection | tuple[ReinforcedSection, ...], OneOrList(ReinforcedSection)
    ]
    """The section: one for all, or a list."""
    foot: Feet = Foot.model_construct()
    """`fixed`, or a mapping of directions to springs or other devices: one for all, or a list."""
    foundation: (
        Annotated[Foundation | tuple[Foundation, ...], OneOrList(SizedFoundation)] | None
    ) = None
    """A footing that can rock, or piles, in place of the `foot`: one for all, or a list."""


@dataclass(frozen=True)
class Pier:
    """One pier."""

    name: str
    settings: Piers
    height: float
    section: ReinforcedSection
    foot: Foot
    seat: PierSeat
    compression: float  # at the foot, under dead load

    def shear_span(self, direction: str) -> float:
        return self._hinging.shear_span(direction)

    @property
    def element_count(self) -> int:
        longest = self.settings.element_length or self._hinging.longest_element
        return element_count(self.height, longest)

    def add(self, builder: Builder, top_position: Point, axes: Axes) -> int:
        """Add the pier alone to a model of one's own, and return its top."""
        x, y, level = top_position
        keys: dict[str, object] = {
            "height": self.height,
            "section": recast(ReinforcedMember, self.section),
        }
        keys |= {"foot": self.foot, "foundation": None, "connection": self.seat, "seat_depth": 0.0}
        pier = recast(supports.Pier, self.settings, station=0.0, **keys)
        deck = {"sections": {"type": "slab", "width": 1, "depth": 1}, "end": 1}
        site = {"alignment": {"level": level}, "deck": deck, "supports": {self.name: pier}}
        layout = Arrangement(Description.model_validate(site))
        place = Place(x, y, math.atan2(axes[0][1], axes[0][0]))
        frame = PierFrame(builder, layout, self.name, {self.name: self.compression}, place)
        return frame.carrier(None)

    @property
    def _hinging(self) -> Hinging:
        clamped = {"ry"} if self.seat.ry == "fixed" else set()
        return Hinging(self.name, self.settings, self.height, self.section, set(), clamped)
