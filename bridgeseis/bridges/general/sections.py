"""Sections of columns, legs, struts and caps. Local y lies along the deck."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field, ValidationInfo, model_validator

from bridgeseis.bridges.checks import MassDensity, MassPerLength, Size, refuse_unused
from bridgeseis.bridges.general.boxes import Box, Mesh, Reinforcement, TowerConcrete
from bridgeseis.bridges.materials import CONCRETE_DENSITY, Modulus, Poisson, shear_modulus_of
from bridgeseis.bridges.reinforced import ReinforcedSection
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.readers import ReadBy
from bridgeseis.deck.settings import Area, NotNegative, Positive, SecondMoment, Settings
from bridgeseis.deck.tagged import ByType
from bridgeseis.fem.sections import ElasticSection, FibreSection, Section
from bridgeseis.fem.shapes import Rectangle


class BoxMaterials(NamedTuple):
    """What all the hollow boxes of a bridge share."""

    concrete: TowerConcrete
    reinforcement: Reinforcement
    mesh: Mesh


class Made(NamedTuple):
    """A section as the builder needs it."""

    section: Section
    mass: float  # per length
    area: float
    sizes: tuple[float, float] | None  # along the deck and across, where they are known

    def as_elastic(self) -> "Made":
        is_fibres = isinstance(self.section, FibreSection)
        return self._replace(section=uncracked(self.section)) if is_fibres else self


uncracked = lru_cache(maxsize=256)(FibreSection.as_elastic)


class MemberSection(Settings):
    """A section of a support."""

    def make(self, shared: BoxMaterials) -> Made:
        raise NotImplementedError


class ReinforcedMember(ReinforcedSection, MemberSection):
    """A solid or hollow, rectangular or circular section with its own bars and hoops."""

    type: Literal["reinforced"] = "reinforced"

    def make(self, shared: BoxMaterials) -> Made:
        return Made(fibres_of(self), self.mass_per_length, self.area, self.outline.sizes)


fibres_of = lru_cache(maxsize=32)(ReinforcedSection.section)


class BoxMember(MemberSection):
    """A hollow box of the bridge's `concrete` and `reinforcement`."""

    type: Literal["box"] = "box"
    along: Size
    """Size along the deck."""
    across: Size
    """Size in the support's plane: the width of a leg, or the depth of a strut."""
    wall: Size
    """Wall thickness."""

    @model_validator(mode="after")
    def _check_void(self) -> Self:
        if 2 * self.wall >= min(self.along, self.across):
            raise InputError("leaves no void: use type: reinforced for a solid section", ("wall",))
        return self

    def make(self, shared: BoxMaterials) -> Made:
        concrete, bars, mesh = shared
        box = Box(self.along, self.across, self.wall)
        section = box.section(
            _confined(bars, concrete), concrete.shear_modulus, bars, mesh, concrete
        )
        return Made(section, box.area * concrete.density, box.area, (self.along, self.across))


_confined = lru_cache(maxsize=8)(Reinforcement.confine)


class ElasticMember(MemberSection):
    """An elastic section without shear deformation: a rectangle, or given properties."""

    type: Literal["elastic"] = "elastic"
    along: Size | None = None
    """Size of a rectangle along the deck."""
    across: Size | None = None
    """Its size in the support's plane."""
    wall: Size | None = None
    """Wall thickness, which makes it hollow."""
    area: Annotated[Area, Positive] | None = None
    """Area, in place of the rectangle's."""
    inertia_along: Annotated[SecondMoment, Positive] | None = None
    """The same for the second moment of area against bending along the deck."""
    inertia_across: Annotated[SecondMoment, Positive] | None = None
    """The same against bending in the support's plane."""
    torsion_constant: Annotated[SecondMoment, Positive] | None = None
    """The same for the torsion constant."""
    modulus: Modulus = 35e9
    """Young's modulus."""
    poisson: Poisson = 0.2
    """Poisson's ratio."""
    density: Annotated[MassDensity, NotNegative] = CONCRETE_DENSITY
    """Mass per volume."""
    mass: Annotated[MassPerLength, Field(ge=0)] | None = None
    """Mass per length, in place of what the density gives."""

    @model_validator(mode="after")
    def _check_stated(self) -> Self:
        if self.mass is not None:
            refuse_unused(self, ("density",), "where mass is given")
        if self.along and self.across:
            if 2 * (self.wall or 0.0) >= min(self.along, self.across):
                raise InputError("leaves no void: for a solid section, leave it out", ("wall",))
            return self
        refuse_unused(self, ("along", "across", "wall"), "without both along and across")
        for name in ("area", "inertia_along", "inertia_across", "torsion_constant"):
            if getattr(self, name) is None:
                raise InputError("this key is required, unless along and across are given", (name,))
        return self

    def make(self, shared: BoxMaterials) -> Made:
        outline = Rectangle(self.along or 0.0, self.across or 0.0)
        hole = outline.inset(self.wall) if self.wall else None
        parts = [(1, outline), *([(-1, hole)] if hole else [])]
        area = self.area or sum(sign * own.area for sign, own in parts)
        along, across = (
            sum(sign * own.area * own.sizes[axis] ** 2 / 12 for sign, own in parts)
            for axis in (0, 1)
        )
        torsion = self.torsion_constant or outline.torsion_constant(hole)
        section = ElasticSection(
            axial=self.modulus * area,
            bending_y=self.modulus * (self.inertia_across or across),
            bending_z=self.modulus * (self.inertia_along or along),
            torsion=shear_modulus_of(self.modulus, self.poisson) * torsion,
        )
        mass = self.density * area if self.mass is None else self.mass
        return Made(section, mass, area, outline.sizes if self.along else None)


SECTION_TYPES = {
    "reinforced": f"{__name__}:ReinforcedMember",
    "box": f"{__name__}:BoxMember",
    "elastic": f"{__name__}:ElasticMember",
}
_BY_TYPE = ByType(SECTION_TYPES, default="reinforced")
AnyMemberSection = Annotated[MemberSection, _BY_TYPE]


def _section_or_name(value: Any, info: ValidationInfo) -> Any:
    if isinstance(value, str | int):
        return str(value)
    if not isinstance(value, Mapping | Settings):
        raise ValueError("expected a section, or the name of one of the bridge's sections")
    return _BY_TYPE.validate(value, info)


SectionOrName = Annotated[MemberSection | str, ReadBy(_section_or_name, AnyMemberSection | str)]
