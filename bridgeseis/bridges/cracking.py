"""How a deck cracks and yields: as fibres cut from its plates, or by cracked stiffnesses."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, ValidationInfo, model_validator

from bridgeseis.arrays import Floats
from bridgeseis.bridges.checks import refuse_unused
from bridgeseis.bridges.materials import ConcreteGrade
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.readers import ReadBy
from bridgeseis.deck.settings import Ratio, Settings, Stress
from bridgeseis.fem.deck_section import DeckSection, StressPoint
from bridgeseis.fem.materials import Concrete, Material, Steel
from bridgeseis.fem.sections import ElasticSection, Patch

ASSUMED_PRESTRESS = 5e6  # Pa, in a concrete deck that gives none
ASSUMED_YIELD_STRESS = 355e6  # Pa
STIFFEST_CONCRETE = 100e9  # Pa: a deck of one material with a higher modulus is of steel
DECK_BARS = Steel(modulus=200e9, yield_stress=550e6, hardening_modulus=2e9, ultimate_strain=0.075)
_STEEL_HARDENING = 0.01
_STRIPS, _LAYERS = 16, 4  # of fibres, over the whole width and the whole depth
_HULL = np.linspace(0.0, 2 * np.pi, 16, endpoint=False) + np.pi / 16

# Area, the level of the centre, height, width, and the centre's offset to either side.
Plate = tuple[float, float, float, float, float]
Share = Annotated[Ratio, Field(gt=0, le=1)]


class CrackedShares(Settings):
    """Cracked stiffnesses, as shares of the uncracked ones."""

    axial: Share = 1.0
    """In stretching."""
    vertical: Share = 1.0
    """In vertical bending."""
    lateral: Share = 1.0
    """In lateral bending."""
    torsion: Share = 1.0
    """In torsion."""

    def of(self, section: ElasticSection) -> ElasticSection:
        return replace(
            section,
            axial=self.axial * section.axial,
            bending_y=self.vertical * section.bending_y,
            bending_z=self.lateral * section.bending_z,
            torsion=self.torsion * section.torsion,
        )


_Choice = Literal["none", "fibres"] | CrackedShares


def _read_choice(value: object, info: ValidationInfo) -> _Choice:
    if not isinstance(value, str):
        return CrackedShares.model_validate(value)
    if value.lower() not in ("none", "fibres"):
        raise ValueError("expected none, fibres, or shares of stiffness such as {lateral: 0.5}")
    return "none" if value.lower() == "none" else "fibres"


class Build(NamedTuple):
    """What a deck is made of. Areas are true ones, and a `modulus` is that of its concrete."""

    modulus: float
    concrete: tuple[Plate, ...]
    steel_modulus: float = 0.0
    steel: tuple[Plate, ...] = ()

    @classmethod
    def of_one_material(cls, modulus: float, plates: Sequence[Plate]) -> "Build":
        if modulus > STIFFEST_CONCRETE:
            return cls(modulus, (), modulus, tuple(plates))
        return cls(modulus, tuple(plates))

    @classmethod
    def like(cls, section: ElasticSection, modulus: float, width: float | None = None) -> "Build":
        """The rectangle with a section's radii of gyration, unless its width is known."""
        depth = math.sqrt(12 * section.bending_y / section.axial)
        width = width or math.sqrt(12 * section.bending_z / section.axial)
        return cls.of_one_material(modulus, [(section.axial / modulus, 0.0, depth, width, 0.0)])


class Cracking(Settings):
    """The keys with which a deck cracks and yields, and its stresses are checked."""

    cracking: Annotated[_Choice, ReadBy(_read_choice, _Choice)] = "none"
    """`fibres` that crack and yield, `none`, or the shares of its stiffnesses that cracks leave."""
    concrete_strength: Annotated[Stress, Field(ge=12e6, le=150e6)] = 43e6
    """Mean cylinder strength of its concrete."""
    prestress: Annotated[Stress, Field(ge=0)] | None = None
    """Mean compression from tendons. By default none in a composite deck. A concrete deck is then
    taken to have 5 MPa, and its stresses are not checked."""
    bar_ratio: Annotated[Ratio, Field(ge=0.001, le=0.05)] = 0.01
    """Bars along the deck, as a share of its concrete, for `cracking: fibres`."""
    steel_yield_stress: Annotated[Stress, Field(ge=100e6)] | None = None
    """Of its steel plates. By default 355 MPa, and a deck all of steel is then not checked."""

    @model_validator(mode="after")
    def _check_materials(self) -> Self:
        if self.cracking != "fibres":
            refuse_unused(self, ("bar_ratio",), "without cracking: fibres")
        if self.prestress and not 1e4 <= self.prestress <= 0.4 * self.concrete_strength:
            most = 0.4 * self.concrete_strength / 1e6
            raise InputError(f"expected a stress of 0.01 to {most:.3g} MPa", ("prestress",))
        has_concrete, has_steel = self.materials()
        if not has_steel:
            refuse_unused(self, ("steel_yield_stress",), "in a concrete deck")
        if not has_concrete:
            refuse_unused(self, ("concrete_strength", "prestress", "bar_ratio"), "in a steel deck")
        return self

    def materials(self) -> tuple[bool, bool]:
        """Whether it has concrete, and whether it has steel plates."""
        is_steel = self.modulus > STIFFEST_CONCRETE  # type: ignore[attr-defined]
        return not is_steel, is_steel

    def cracked(self, section: ElasticSection, build: Build) -> DeckSection:
        """The deck that has these uncracked rigidities, with local y across it and z up."""
        keys = {name: getattr(self, name) for name in Cracking.model_fields}
        return _deck_section(Cracking.model_construct(**keys), section, build)


@lru_cache(maxsize=1024)
def _deck_section(keys: Cracking, section: ElasticSection, build: Build) -> DeckSection:
    is_composite = bool(build.concrete and build.steel)
    prestress = keys.prestress
    if prestress is None:
        prestress = 0.0 if is_composite else ASSUMED_PRESTRESS
    fields: dict[str, Any] = {"points": _points(keys, build), "keys": _stated(keys, section, build)}
    if keys.cracking == "fibres":
        fields |= _patches(keys, section, build)
    elif isinstance(keys.cracking, CrackedShares):
        section = keys.cracking.of(section)
    return DeckSection(**vars(section), prestrain=-prestress / build.modulus, **fields)


def _stated(keys: Cracking, section: ElasticSection, build: Build) -> dict[str, Any]:
    stated = keys.model_dump(mode="json", exclude_defaults=True) | {"up": "z"}
    stated |= {name: value for name, value in build._asdict().items() if value}
    stated["cracking"] = stated.get("cracking", "none")
    names = "area", "vertical_inertia", "lateral_inertia"
    stated |= dict(zip(names, (section.rigidity.diagonal() / build.modulus).tolist(), strict=True))
    return stated | {"torsion": section.torsion}


def _centroid(build: Build) -> float:
    rows = [(build.modulus * own[0], own[1]) for own in build.concrete]
    rows += [(build.steel_modulus * own[0], own[1]) for own in build.steel]
    return sum(weight * level for weight, level in rows) / sum(weight for weight, _ in rows)


def _corners(plates: Sequence[Plate]) -> Floats:
    """Rows of y and level."""
    return np.array(
        [
            (side * (abs(offset) + width / 2), level + face * height / 2)
            for _, level, height, width, offset in plates
            for side in (-1, 1)
            for face in (-1, 1)
        ]
    )


def _outermost(plates: Sequence[Plate], centroid: float) -> list[list[float]]:
    if not plates:
        return []
    corners = _corners(plates) - (0.0, centroid)
    reaches = corners / np.ptp(corners, axis=0) @ np.array([np.cos(_HULL), np.sin(_HULL)])
    return corners[sorted(set(reaches.argmax(axis=0)))].tolist()  # np.unique imports numpy.ma


def _points(keys: Cracking, build: Build) -> tuple[StressPoint, ...]:
    is_composite, centroid = bool(build.concrete and build.steel), _centroid(build)
    cracking = ConcreteGrade.model_construct(strength=keys.concrete_strength).cracking_stress
    cracking = math.nan if isinstance(keys.cracking, CrackedShares) else cracking
    known = is_composite or keys.prestress is not None
    concrete = (cracking, keys.concrete_strength) if known else (math.nan, math.nan)
    steel = keys.steel_yield_stress or (ASSUMED_YIELD_STRESS if is_composite else math.nan)
    return (
        *(
            StressPoint(y, z, build.modulus, False, *concrete, cracking)
            for y, z in _outermost(build.concrete, centroid)
        ),
        *(
            StressPoint(y, z, build.steel_modulus, True, steel, steel, math.nan)
            for y, z in _outermost(build.steel, centroid)
        ),
    )


@lru_cache
def _concrete(strength: float, modulus: float) -> Concrete:
    """Between cracks it goes on pulling, less and less, until its bars yield."""
    peak = max(0.002, 1.5 * strength / modulus)
    open_crack = max(DECK_BARS.yield_strain, peak)
    grade = ConcreteGrade.model_construct(
        strength=strength, modulus=modulus, peak_strain=peak, open_crack_strain=open_crack
    )
    return grade.confined(0.0, 0.0)


def _cut(plates: Sequence[Plate], extent: Floats) -> Floats:
    """Rows of y, level and area. Fibres that fall together become one."""
    areas: dict[tuple[float, float], float] = {}
    for area, level, height, width, offset in plates:
        strips = math.ceil(_STRIPS * width / extent[0] - 1e-9)
        layers = max(math.ceil(_LAYERS * height / extent[1] - 1e-9), 1 + (strips > 2))
        for across, up, side in np.ndindex(strips, layers, 2):
            y = (2 * side - 1) * (offset + width * _place(across, strips))
            place = round(y, 9), round(level + height * _place(up, layers), 9)
            areas[place] = areas.get(place, 0.0) + area / (2 * strips * layers)
    return np.array([(*place, area) for place, area in areas.items()]).reshape(-1, 3).T


def _place(index: int, count: int) -> float:
    """Of one of `count` equal fibres across a unit width, spread to have its second moment."""
    return (index - (count - 1) / 2) / math.sqrt(count**2 - 1) if count > 1 else 0.0


def _patches(keys: Cracking, section: ElasticSection, build: Build) -> dict[str, tuple[Patch, ...]]:
    extent = np.ptp(_corners([*build.concrete, *build.steel]), axis=0)
    parts: list[tuple[str, Material, Floats]] = []
    if build.concrete:
        fibres = _cut(build.concrete, extent)
        # The bars' stiffness comes out of the concrete's, which the rigidities are those of.
        left = max(1 - keys.bar_ratio * DECK_BARS.modulus / build.modulus, 0.1)
        concrete = _concrete(keys.concrete_strength, build.modulus)
        for material, share in ((concrete, left), (DECK_BARS, keys.bar_ratio)):
            parts.append(("concrete", material, fibres * [[1.0], [1.0], [share]]))
    if build.steel:
        stress, modulus = keys.steel_yield_stress or ASSUMED_YIELD_STRESS, build.steel_modulus
        steel = Steel(modulus, stress, _STEEL_HARDENING * modulus, ultimate_strain=0.15)
        parts.append(("steel", steel, _cut(build.steel, extent)))
    _match(parts, section)
    return {
        name: tuple(Patch(material, *fibres) for own, material, fibres in parts if own == name)
        for name in ("concrete", "steel")
    }


def _match(parts: list[tuple[str, Material, Floats]], section: ElasticSection) -> None:
    """Centre the fibres, and stretch them until they have exactly the section's rigidities."""
    y, z, weights = np.hstack([own * [[1.0], [1.0], [made.modulus]] for _, made, own in parts])
    centroid, gain = np.average(z, weights=weights), section.axial / weights.sum()
    across = math.sqrt(section.bending_z / (gain * weights @ y**2))
    up = math.sqrt(section.bending_y / (gain * weights @ (z - centroid) ** 2))
    for _, _, fibres in parts:
        fibres[1] -= centroid
        fibres *= [[across], [up], [gain]]
