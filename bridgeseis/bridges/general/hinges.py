"""The plastic hinges of a column. Local y lies along the deck."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from bridgeseis.bridges.builder import Builder
from bridgeseis.bridges.checks import Size
from bridgeseis.bridges.connections import Axes
from bridgeseis.bridges.general.seats import Foot
from bridgeseis.bridges.general.sections import fibres_of
from bridgeseis.bridges.reinforced import ReinforcedSection
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import Number, Ratio, Settings
from bridgeseis.fem.errors import AnalysisStopped
from bridgeseis.fem.sections import ElasticSection

if TYPE_CHECKING:
    from bridgeseis.fem.devices.pivot import Pivot
    from bridgeseis.fem.moment_curvature import Axis, Bilinear

# A hinge takes this share of the pier's elastic flexibility, and the members are that much stiffer.
_HINGE_FLEXIBILITY = 0.05
ELASTIC_ELEMENTS = 8
# A hinge's direction, and the local axis of the section about which it bends.
_BENDING: dict[str, "Axis"] = {"rx": "y", "ry": "z"}


@lru_cache(maxsize=256)
def _idealised(section: ReinforcedSection, compression: float, axis: "Axis") -> "Bilinear":
    from bridgeseis.fem.moment_curvature import moment_curvature

    return moment_curvature(fibres_of(section), -compression, axis).idealise()


class PierModel(Settings):
    """How a pier's columns are modelled."""

    model: Literal["fibre", "hinge", "elastic"] = "fibre"
    """Fibre sections throughout, plastic hinges at the ends of a cracked pier, or uncracked."""
    element_length: Size | None = None
    """Longest element. For fibres, by default `mechanics.self_mesh` chooses, or without that it
    is half a hinge length. Otherwise it is an eighth of a pier."""
    pivot_alpha: Annotated[Number, Field(gt=1)] = 10.0
    """The hinges' `alpha`, as for the pivot device."""
    pivot_beta: Annotated[Ratio, Field(gt=0, le=1)] = 1.0
    """The hinges' `beta`, as for the pivot device."""


@dataclass(frozen=True)
class Hinging:
    """Where and how one column of reinforced concrete forms plastic hinges."""

    name: str
    settings: PierModel
    height: float
    section: ReinforcedSection
    bent: set[str]  # the rotations in which its top takes moment
    clamped: set[str]  # and those in which it hardly turns

    def shear_span(self, direction: str) -> float:
        return self.height / 2 if direction in self.clamped else self.height

    @property
    def longest_element(self) -> float:
        if self.settings.model != "fibre":
            return self.height / ELASTIC_ELEMENTS
        # Camara (2011), section C.2.
        return self.section.hinge_length(min(map(self.shear_span, _BENDING))) / 2

    def add(
        self, builder: Builder, foot: int, top: int, axes: Axes, compression: float
    ) -> tuple[ElasticSection, int, int]:
        """Add the hinges. Returns the cracked section, and the nodes between which it runs."""
        section, hinges = self._idealise(compression)
        bottom, head = builder.add_node(builder.coordinates[foot]), top
        self._add_hinge(builder, "foot", foot, bottom, hinges, axes)
        if held := {way: hinges[way] for way in hinges if way in self.bent}:
            head = builder.add_node(builder.coordinates[top])
            self._add_hinge(builder, "top", head, top, held, axes)
        return section, bottom, head

    def _idealise(self, compression: float) -> tuple[ElasticSection, dict[str, "Pivot"]]:
        """The cracked section, and the hinge for each direction of bending."""
        from bridgeseis.fem.devices.pivot import Pivot

        rigidities, hinges = {}, {}
        for direction, axis in _BENDING.items():
            try:
                curve = _idealised(self.section, compression, axis)
            except AnalysisStopped as stop:
                raise InputError(f"in {self.name}, {stop}", ("section",)) from None
            shear_span = self.shear_span(direction)
            stiffness = 3 * curve.rigidity / shear_span / _HINGE_FLEXIBILITY
            length = self.section.hinge_length(shear_span)
            plastic = curve.rigidity * curve.hardening / (1 - curve.hardening) / length
            last = curve.ultimate
            capacity = length * (last.curvature - last.moment / curve.rigidity)
            rigidities[f"bending_{axis}"] = curve.rigidity / (1 - _HINGE_FLEXIBILITY)
            hinges[direction] = Pivot(
                stiffness=stiffness,
                yield_force=curve.yielding.moment,
                hardening=plastic / (stiffness + plastic),
                stroke_rating=capacity + last.moment / stiffness,
                alpha=self.settings.pivot_alpha,
                beta=self.settings.pivot_beta,
            )
        return replace(fibres_of(self.section).as_elastic(), **rigidities), hinges

    def _add_hinge(
        self,
        builder: Builder,
        end: str,
        below: int,
        above: int,
        laws: dict[str, "Pivot"],
        axes: Axes,
    ) -> None:
        for link in (
            Foot().model_copy(update=laws).links(f"{self.name}_{end}_hinge", below, above, axes)
        ):
            yields = link.direction in laws
            group = "piers" if yields else None
            builder.links.append(replace(link, reported=yields, damage_group=group))
