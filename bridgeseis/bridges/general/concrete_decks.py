"""Sections of the deck that are of one material: slabs and boxes."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bridgeseis.bridges.checks import MassDensity, Size
from bridgeseis.bridges.cracking import Build, Cracking
from bridgeseis.bridges.general.composite import (
    Plates,
    combine,
)
from bridgeseis.bridges.general.deck_sections import DeckSection, Slice
from bridgeseis.bridges.materials import (
    CONCRETE_DENSITY,
    Modulus,
    Poisson,
    shear_modulus_of,
)
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import (
    Count,
    Positive,
)
from bridgeseis.fem.sections import ElasticSection
from bridgeseis.fem.shapes import Rectangle


class _OneMaterial(Cracking, DeckSection):
    width: Size
    """Overall width."""
    depth: Size
    """Overall depth."""
    modulus: Modulus = 34e9
    """Young's modulus."""
    poisson: Poisson = 0.2
    """Poisson's ratio."""
    density: Annotated[MassDensity, Positive] = CONCRETE_DENSITY
    """Mass per volume."""

    def _slice_of(self, plates: list[Plates], torsion: float) -> Slice:
        area, centroid, vertical, lateral = combine(plates)
        modulus, shear_modulus = self.modulus, shear_modulus_of(self.modulus, self.poisson)
        section = ElasticSection(
            modulus * area, modulus * vertical, modulus * lateral, shear_modulus * torsion
        )
        section = self.cracked(section, Build.of_one_material(modulus, plates))
        radius = math.sqrt((vertical + lateral) / area)
        return Slice(section, self.density * area, radius, centroid, self.width, self.depth)


class Slab(_OneMaterial):
    """A solid slab."""

    type: Literal["slab"] = "slab"

    def slice(self) -> Slice:
        plate = Plates(self.width * self.depth, self.depth / 2, self.depth, self.width)
        return self._slice_of([plate], Rectangle(self.width, self.depth).torsion_constant(None))


class BoxGirder(_OneMaterial):
    """A box of one or more cells, whose top slab may overhang."""

    type: Literal["box"] = "box"
    bottom_width: Size
    """Over the outer webs, at the soffit."""
    top_width: Size | None = None
    """Over the outer webs, under the top slab. By default the same."""
    top_thickness: Size = 0.25
    """Of the top slab."""
    bottom_thickness: Size = 0.25
    """Of the bottom slab."""
    web_thickness: Size = 0.4
    """Of each web, measured level."""
    cells: Annotated[Count, Field(le=50)] = 1
    """Cells, between evenly spaced webs."""

    @model_validator(mode="after")
    def _check_room(self) -> Self:
        widths = self.bottom_width, self.top_width or self.bottom_width
        if self.top_thickness + self.bottom_thickness >= self.depth:
            raise InputError("leaves no room between the two slabs", ("depth",))
        if (self.cells + 1) * self.web_thickness >= min(widths):
            raise InputError("leaves no room between the webs", ("web_thickness",))
        if widths[1] > self.width:
            raise InputError("is less than that of the box under it", ("width",))
        return self

    def slice(self) -> Slice:
        top, bottom, web = self.top_thickness, self.bottom_thickness, self.web_thickness
        lower, upper = self.bottom_width - web, (self.top_width or self.bottom_width) - web
        clear = self.depth - top - bottom
        plates = [
            Plates(self.width * top, self.depth - top / 2, top, self.width),
            Plates(self.bottom_width * bottom, bottom / 2, bottom, self.bottom_width),
        ]
        for share in (number / self.cells - 0.5 for number in range(self.cells + 1)):
            spread, offset = math.hypot(web, share * (upper - lower)), share * (upper + lower) / 2
            plates.append(Plates(web * clear, bottom + clear / 2, clear, spread, offset))
        # Bredt's formula round the outer walls; inner webs add little.
        height = self.depth - (top + bottom) / 2
        webs = 2 * (height**2 + (upper - lower) ** 2 / 4) / (web * height)
        torsion = (height * (upper + lower)) ** 2 / (upper / top + lower / bottom + webs)
        return self._slice_of(plates, torsion)
