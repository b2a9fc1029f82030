"""Reinforced-concrete sections by shape: cover, a core that its hoops confine, and bars.

The depth lies along the member's local y and the width along its local z. Confinement follows
Mander, Priestley and Park (1988).
"""

import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from bridgeseis.arrays import Floats
from bridgeseis.bridges.checks import Size, refuse_unused
from bridgeseis.bridges.materials import ConcreteGrade, SteelGrade, Strain, Strength
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import Count, Settings
from bridgeseis.fem import detailing
from bridgeseis.fem.materials import Concrete
from bridgeseis.fem.sections import FibreSection, Patch
from bridgeseis.fem.shapes import Circle, Rectangle

Legs = Annotated[Count, Field(ge=2)]
_FIBRES_THROUGH_WALL = 2


def _check_bar(diameter: float) -> float:
    if diameter > 0.2:
        raise ValueError(f"a bare number is in metres: write '{diameter:g} mm' if that is meant")
    return diameter


BarDiameter = Annotated[Size, AfterValidator(_check_bar)]


class Bars(Settings):
    """Longitudinal bars of one size, evenly spaced just inside the hoops."""

    count: Annotated[Count, Field(ge=4, le=2000)]
    """Bars along the outer face. A rectangle needs an even number."""
    diameter: BarDiameter
    """Diameter of a bar."""
    inner_count: Annotated[Count, Field(ge=4, le=2000)] | None = None
    """Further bars along the inner face of a hollow section."""
    per_width: Legs | None = None
    """Outer bars on each side that runs along a rectangle's width, corners included."""

    @property
    def area(self) -> float:
        """Of them all."""
        return (self.count + (self.inner_count or 0)) * Circle(self.diameter).area


class Hoops(Settings):
    """Transverse reinforcement."""

    diameter: BarDiameter
    """Diameter of the hoops' bar."""
    spacing: Size
    """Between centres, along the member."""
    spiral: bool = False
    """Whether those of a solid circle form a spiral."""
    depth_legs: Legs = 2
    """Legs that run along the depth of a solid rectangle."""
    width_legs: Legs = 2
    """Legs that run along its width."""
    tie_spacing: Size | None = None
    """Between the ties through the wall of a hollow section, which is unconfined without them."""
    yield_stress: Strength | None = None
    """By default that of the bars."""
    ultimate_strain: Strain | None = None
    """By default that of the bars."""


class ReinforcedSection(Settings):
    """A solid or hollow, rectangular or circular section of reinforced concrete."""

    shape: Literal["rectangle", "circle"]
    """The outline."""
    depth: Size | None = None
    """Of a rectangle, along local y. In a pier that is along the deck."""
    width: Size | None = None
    """Of a rectangle, along local z. In a pier that is across the deck."""
    diameter: Size | None = None
    """Of a circle."""
    wall: Size | None = None
    """Wall thickness, which makes the section hollow."""
    void: tuple[Size, Size] | None = None
    """Depth and width of a rectangle's void, where its walls differ."""
    cover: Size = 0.04
    """From each face to the outside of the hoops, or of the bars where there are none."""
    bars: Bars
    """The longitudinal bars."""
    hoops: Hoops | None = None
    """The hoops. Without them the core is unconfined."""
    concrete: ConcreteGrade = ConcreteGrade.model_construct()
    """The concrete."""
    steel: SteelGrade = SteelGrade.model_construct()
    """The bars' steel."""
    fibres: Annotated[Count, Field(ge=4, le=200)] = 12
    """Concrete fibres across the section."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_keys()
        self._check_room()
        return self

    def _check_keys(self) -> None:
        round_ = self.shape == "circle"
        for name in ("diameter",) if round_ else ("depth", "width"):
            if getattr(self, name) is None:
                raise InputError(f"a {self.shape} needs this key", (name,))
        why = f"in a {'hollow' if self.hole else 'solid'} {self.shape}"
        refuse_unused(self, ("depth", "width", "void") if round_ else ("diameter",), why)
        refuse_unused(self, ("wall",) if self.void else (), "where void is given")
        unused = ("per_width",) * round_ + ("inner_count",) * (not self.hole)
        refuse_unused(self.bars, unused, why, ("bars",))
        if self.hoops:
            legs = ("depth_legs", "width_legs")
            solid = ("tie_spacing", *(legs if round_ else ("spiral",)))
            refuse_unused(self.hoops, ("spiral", *legs) if self.hole else solid, why, ("hoops",))
        for name in () if round_ else ("count", "inner_count"):
            if (getattr(self.bars, name) or 0) % 2:
                raise InputError("a rectangle needs an even number of bars", ("bars", name))
        if (self.bars.per_width or 0) > self.bars.count // 2:
            raise InputError("two such sides take more bars than there are", ("bars", "per_width"))

    def _check_room(self) -> None:
        if self.hole and min(self.hole.sizes) <= 0:
            raise InputError("leaves no void: for a solid section, leave it out", ("wall",))
        thickness = self._thinnest_wall if self.hole else min(self.outline.sizes)
        if thickness <= 2 * self._bar_inset:
            raise InputError(
                f"{thickness:.3g} m of concrete has no room for cover, hoops and bars, which take "
                f"{self._bar_inset:.3g} m from each face",
                ("void" if self.void else "wall" if self.wall else "cover",),
            )
        if self.bars.area > 0.2 * self.area:
            share = self.bars.area / self.area
            raise InputError(f"would be {share:.0%} of the section; at most 20 % fits", ("bars",))
        if self.hoops and self.hoops.spacing < self.hoops.diameter:
            raise InputError("is less than the hoops' diameter", ("hoops", "spacing"))

    @property
    def outline(self) -> Any:
        if self.shape == "circle":
            return Circle(self.diameter or 0.0)
        return Rectangle(self.depth or 0.0, self.width or 0.0)

    @property
    def hole(self) -> Any:
        """An outline of the same shape, or None."""
        if self.void:
            return Rectangle(*self.void)
        return self.outline.inset(self.wall) if self.wall else None

    @property
    def area(self) -> float:
        return self.outline.area - (self.hole.area if self.hole else 0.0)

    @property
    def mass_per_length(self) -> float:
        return self.area * self.concrete.density

    @property
    def fibre_count(self) -> int:
        """Roughly."""
        return self.fibres * (16 if self.hole else self.fibres + 4) + self.bars.count

    @property
    def strain_penetration(self) -> float:
        """The length of member that turns as much as its bars' slip in a footing: Eq. C.7."""
        return detailing.strain_penetration(self.steel.yield_stress, self.bars.diameter)

    def hinge_length(self, shear_span: float) -> float:
        """Priestley, Seible and Calvi (1996), as in Camara (2011), Eq. C.7."""
        return detailing.hinge_length(self.strain_penetration, shear_span)

    def section(self) -> FibreSection:
        """The patches are the core, the cover and the bars, in that order."""
        outline, hole, count = self.outline, self.hole, self.fibres
        core, core_hole = outline.inset(self._core_inset), hole and hole.inset(-self._core_inset)
        cover = [outline.fibres(core, count, 1)]
        bars = [self._ring(outline.inset(self._bar_inset), self.bars.count, self.bars.per_width)]
        if hole:
            cover.append(core_hole.fibres(hole, count, 1))
        if self.bars.inner_count:
            bars.append(self._ring(hole.inset(-self._bar_inset), self.bars.inner_count, None))
        y, z = np.vstack(bars).T
        shear_modulus, (shear_y, shear_z) = self.concrete.shear_modulus, outline.shear_areas(hole)
        return FibreSection(
            patches=(
                Patch(self.core_concrete(), *core.fibres(core_hole, count, _FIBRES_THROUGH_WALL).T),
                Patch(self.concrete.unconfined(), *np.vstack(cover).T),
                Patch(self.steel.law(), y, z, np.full(len(y), self.bars.area / len(y))),
            ),
            torsion=shear_modulus * outline.torsion_constant(hole),
            shear_y=shear_modulus * shear_y,
            shear_z=shear_modulus * shear_z,
            concrete_gauges=outline.extremes(),
            steel_gauges=outline.inset(self._bar_inset).extremes(),
            cover=self._core_inset,
            core_edge=core.extremes(),
            detailing=self._detailing(),
        )

    def _detailing(self) -> detailing.Detailing:
        return detailing.Detailing(
            area=self.area,
            concrete_strength=self.concrete.strength,
            bar_ratio=self.bars.area / self.area,
            bar_diameter=self.bars.diameter,
            yield_stress=self.steel.yield_stress,
            steel_modulus=self.steel.modulus,
            slenderness=self._bar_slenderness(),
            webs=(self._web(0), self._web(1)),
            hollow=bool(self.hole),
        )

    def _web(self, axis: int) -> detailing.Web:
        """The terms of EN 1998-3, Eqs. A.13 and A.14. A hollow wall has a hoop on each face."""
        hoops, depth = self.hoops, self.outline.sizes[axis]
        lever, width = depth - 2 * self._bar_inset, self.outline.sizes[1 - axis]
        width -= self.hole.sizes[1 - axis] if self.hole else 0.0
        area = width * (depth - self._bar_inset)
        if self.shape == "circle" and not self.hole:
            area = self.outline.inset(self._bar_inset - self.bars.diameter / 2).area
        elif self.shape == "circle":
            area = width * 0.8 * depth  # two walls, and the effective depth of ACI 318
        if hoops is None:
            return detailing.Web(depth, area, lever, 0.0)
        legs: float = 4 if self.hole else (hoops.depth_legs, hoops.width_legs)[axis]
        crossed = lever
        if self.shape == "circle":
            mean_diameter = depth - (self.wall or 2 * self.cover)
            legs, crossed = legs * math.pi / 4, mean_diameter
        steel = legs * Circle(hoops.diameter).area / hoops.spacing
        stress = hoops.yield_stress or self.steel.yield_stress
        return detailing.Web(depth, area, lever, steel * stress * crossed)

    def _bar_slenderness(self) -> float:
        """Ties are springs: a circular hoop of 2 E A/D, or legs shared by a side's bars."""
        hoops, steel = self.hoops, self.steel
        if hoops is None:
            return detailing.UNTIED_SLENDERNESS
        leg = steel.modulus * Circle(hoops.diameter).area
        core = self.outline.inset(self._core_inset)
        if self.hole and hoops.tie_spacing:
            perimeter = (math.pi / 2 if self.shape == "circle" else 2) * sum(core.sizes)
            ties = min(perimeter / hoops.tie_spacing / self.bars.count, 1.0)
            stiffness = ties * leg / (self._thinnest_wall - 2 * self._core_inset)
        elif self.shape == "circle":
            stiffness = 2 * leg / core.diameter
        else:
            per_side = self.bars.count / 4 + 1
            legs = hoops.depth_legs / core.size_y, hoops.width_legs / core.size_z
            stiffness = leg * math.sqrt(math.prod(legs)) / per_side
        bar = self.bars.diameter, steel.yield_stress, steel.modulus
        return detailing.bar_slenderness(*bar, hoops.spacing, stiffness)

    def core_concrete(self) -> Concrete:
        """The two directions' pressures combine by their geometric mean, as in Eurocode 8-2."""
        if self.hoops is None:
            return self.concrete.confined(0.0, 0.0)
        ratio, effectiveness = self._confinement(self.hoops)
        hoop_stress = ratio * (self.hoops.yield_stress or self.steel.yield_stress)
        strain = self.hoops.ultimate_strain or self.steel.ultimate_strain
        return self.concrete.confined(effectiveness * hoop_stress, 2 * hoop_stress * strain)

    def _confinement(self, hoops: Hoops) -> tuple[float, float]:
        """The hoops' volume ratio in one direction, and the share of the core that they confine."""
        leg = Circle(hoops.diameter).area / hoops.spacing
        core, bar = self.outline.inset(self._core_inset), self.bars.diameter

        def between_hoops(size: float) -> float:
            return max(1 - (hoops.spacing - hoops.diameter) / (2 * size), 0.0)

        if self.hole:  # a wall is a long rectangle, with a hoop on each face and ties across
            if hoops.tie_spacing is None:
                return 0.0, 0.0
            wall = self._thinnest_wall - 2 * self._core_inset
            arches = (hoops.tie_spacing - bar) ** 2 / (3 * hoops.tie_spacing * wall)
            ratio = leg * math.sqrt(2 / (wall * hoops.tie_spacing))
            return ratio, max(1 - arches, 0.0) * between_hoops(wall)
        concrete_share = max(1 - self.bars.area / core.area, 0.5)
        if self.shape == "circle":
            confined = between_hoops(core.diameter) ** (1 if hoops.spiral else 2)
            return 2 * leg / core.diameter, confined / concrete_share
        ring = self.outline.inset(self._bar_inset)
        sides = (ring.size_y, hoops.width_legs - 1), (ring.size_z, hoops.depth_legs - 1)
        arches = sum(gaps * (side / gaps - bar) ** 2 for side, gaps in sides) / (3 * core.area)
        confined = max(1 - arches, 0.0) * between_hoops(core.size_y) * between_hoops(core.size_z)
        ratio = leg * math.sqrt(hoops.depth_legs * hoops.width_legs / core.area)
        return ratio, confined / concrete_share

    @property
    def _thinnest_wall(self) -> float:
        return float(np.subtract(self.outline.sizes, self.hole.sizes).min() / 2)

    @property
    def _core_inset(self) -> float:
        return self.cover + (self.hoops.diameter / 2 if self.hoops else 0.0)

    @property
    def _bar_inset(self) -> float:
        return self.cover + (self.hoops.diameter if self.hoops else 0.0) + self.bars.diameter / 2

    @staticmethod
    def _ring(ring: Rectangle | Circle, count: int, per_width: int | None) -> Floats:
        if isinstance(ring, Circle):
            return ring.perimeter_points(count)
        gaps = count // 2
        even = min(max(round(gaps * ring.size_z / sum(ring.sizes)), 1), gaps - 1)
        gaps_z = per_width - 1 if per_width else even
        return ring.perimeter_points(gaps - gaps_z, gaps_z)
