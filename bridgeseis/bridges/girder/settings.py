"""The deck keys of a girder bridge."""

import math
from itertools import accumulate
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from bridgeseis.bridges.bridge import Bridge, Dimension
from bridgeseis.bridges.checks import Size, key_at_fault, refuse_oversize, refuse_unused
from bridgeseis.bridges.foundation import Foundation
from bridgeseis.bridges.general import supports
from bridgeseis.bridges.general.alignment import Alignment
from bridgeseis.bridges.general.deck import GeneralDeck
from bridgeseis.bridges.general.deck_sections import GivenSection
from bridgeseis.bridges.general.sections import ReinforcedMember
from bridgeseis.bridges.general.settings import General
from bridgeseis.bridges.general.summary import HINGE_ASSUMPTIONS
from bridgeseis.bridges.general.taper import recast
from bridgeseis.bridges.girder.deck import GirderDeck, carried_lengths
from bridgeseis.bridges.girder.joints import AbutmentSeat, GirderConnections
from bridgeseis.bridges.girder.piers import Pier, Piers
from bridgeseis.bridges.lists import each
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import Length
from bridgeseis.deck.units import GRAVITY
from bridgeseis.fem.dead_load import refuse_mechanism
from bridgeseis.fem.model import DIRECTIONS, Model
from bridgeseis.fem.structure import Structure

_CRUSHING_SHARE = 0.85  # of the concrete's strength, under dead load alone
_DUCTILE_SHARE = 0.30  # Eurocode 8-2 lowers the behaviour factor above this axial load ratio


class Girder(Bridge):
    """A continuous girder on reinforced-concrete piers."""

    type: Literal["girder"] = "girder"
    spans: Annotated[tuple[Size, ...], Field(min_length=1, max_length=500)]
    """Measured along the deck, from abutment 1."""
    radius: Length | None = None
    """Radius in plan. The deck bulges towards +Y, or −Y if this is negative. None is straight."""
    deck: GirderDeck
    """The deck's mass and section."""
    piers: Piers | None = None
    """The piers, which a single span has none of."""
    connections: GirderConnections = GirderConnections.model_construct()
    """How the deck sits on its supports. By default pinned on piers, and guided on abutments."""
    abutment_axes: Literal["tangent", "chord"] = "tangent"
    """What the x direction of a curved bridge's abutments follows."""

    @model_validator(mode="after")
    def _check_buildable(self) -> Self:
        if self.radius is not None and math.pi * abs(self.radius) < sum(self.spans):
            least = sum(self.spans) / math.pi
            raise InputError(
                f"the deck may turn through a half circle at most, so at least {least:.4g} m; "
                "leave it out for a straight deck",
                ("radius",),
            )
        if self.piers is None and len(self.spans) > 1:
            raise InputError(f"{len(self.spans)} spans need this key", ("piers",))
        self._refuse_unused()
        piers = self.each_pier()
        self._check_held(piers)
        for pier in piers:
            if not pier.foot.holds("z"):
                raise InputError(f"nothing holds {pier.name} up", ("piers", "foot"))
            if _axial_load_ratio(pier) > _CRUSHING_SHARE:
                raise InputError(
                    f"dead load alone, {pier.compression / 1e6:.4g} MN, would crush {pier.name}",
                    ("piers", "section"),
                )
        refuse_oversize(
            len(self.spans) * self.deck.elements + sum(pier.element_count for pier in piers),
            sum(pier.element_count * pier.section.fibre_count for pier in piers),
            key_at_fault(self, "deck.elements", "piers"),
        )
        return self

    def _refuse_unused(self) -> None:
        if self.radius is None:
            refuse_unused(self, ("abutment_axes",), "on a straight deck")
        if len(self.spans) == 1:
            refuse_unused(self, ("piers",), "with a single span")
            refuse_unused(self.connections, ("pier",), "with a single span", ("connections",))
        if self.piers and any(self._foundations()):
            refuse_unused(self.piers, ("foot",), "where foundation is given", ("piers",))
        if self.piers and self.piers.model != "hinge":
            refuse_unused(self.piers, ("pivot_alpha", "pivot_beta"), "without hinges", ("piers",))

    def _check_held(self, piers: list[Pier]) -> None:
        seats = [*self.each_abutment(), *(pier.seat for pier in piers)]
        holding = {way: sum(seat.holds(way) for seat in seats) for way in ("x", "y", "rx", "rz")}
        loose = {
            "along its axis": not holding["x"] and self.radius is None,
            "across": not holding["y"] or holding["y"] + holding["rz"] < 2,
            "against twist": not holding["rx"] and self.radius is None,
            "up at every support": not all(seat.holds("z") for seat in seats),
        }
        for how, is_loose in loose.items():
            if is_loose:
                raise InputError(f"at rest, the deck is not held {how}", ("connections",))

    def each_abutment(self) -> tuple[AbutmentSeat, ...]:
        return each(self.connections.abutment, 2, "abutment", ("connections", "abutment"))

    def _foundations(self) -> tuple[Foundation | None, ...]:
        given = self.piers.foundation if self.piers else None
        return each(given, len(self.spans) - 1, "pier", ("piers", "foundation"))

    def each_pier(self) -> list[Pier]:
        if (settings := self.piers) is None:
            return []
        count = len(self.spans) - 1
        columns = zip(
            each(settings.heights, count, "pier", ("piers", "heights")),
            each(settings.section, count, "pier", ("piers", "section")),
            each(settings.foot, count, "pier", ("piers", "foot")),
            each(self.connections.pier, count, "pier", ("connections", "pier")),
            carried_lengths(self.spans).tolist(),
            strict=True,
        )
        piers = []
        for number, (height, section, foot, seat, carried) in enumerate(columns, start=1):
            weight = GRAVITY * (carried * self.deck.mass + height * section.mass_per_length)
            piers.append(Pier(f"pier{number}", settings, height, section, foot, seat, weight))
        return piers

    def check(self) -> None:
        """Counting the restraints settles only a straight deck on sound, held piers."""
        piers = self.each_pier()
        loose = not all(pier.foot.holds(way) for pier in piers for way in DIRECTIONS)
        if self.radius or loose or self.warnings():
            refuse_mechanism(Structure(self.draw()))

    def described(self) -> General:
        """The lowest foot is at Z = 0, and abutment 1 at negative X."""
        piers, stations = self.each_pier(), [0.0, *accumulate(self.spans)]
        distinct = dict.fromkeys(pier.section for pier in piers)
        names = {own: f"section{number}" for number, own in enumerate(distinct, start=1)}
        held: dict[str, supports.Support] = {
            pier.name: recast(
                supports.Pier,
                pier.settings,
                station=station,
                height=pier.height,
                section=names[pier.section],
                foot=pier.foot,
                foundation=foundation,
                connection=pier.seat,
            )
            for pier, station, foundation in zip(
                piers, stations[1:-1], self._foundations(), strict=True
            )
        }
        axes: Any = {"axes": "chord"} if self.abutment_axes == "chord" else {}
        for number, seat in enumerate(self.each_abutment(), start=1):
            held[f"abutment{number}"] = supports.Abutment.model_construct(
                station=stations[1 - number], connection=seat, **axes
            )
        level = max((pier.height for pier in piers), default=0.0) + self.deck.seat_depth
        section = recast(GivenSection, self.deck)
        return recast(
            General,
            self,
            alignment=Alignment.model_construct(radius=self.radius, level=level),
            deck=GeneralDeck.model_construct(sections=section, elements=self.deck.elements),
            supports=held,
            sections={name: recast(ReinforcedMember, own) for own, name in names.items()},
        )

    def draw(self) -> Model:
        try:
            return self.described().draw()
        except InputError as error:
            raise InputError(str(error), ("piers", *error.key[2:])) from None

    def in_fibres(self) -> Self:
        piers = self.piers and self.piers.model_copy(update={"model": "fibre"})
        return self.model_copy(update={"piers": piers})

    def dimensions(self) -> list[Dimension]:
        return [
            Dimension("length", sum(self.spans), "m"),
            Dimension("spans", len(self.spans), "1"),
            Dimension("longest span", max(self.spans), "m"),
            *([Dimension("radius", self.radius, "m")] if self.radius else []),
            *(Dimension(f"{pier.name} height", pier.height, "m") for pier in self.each_pier()),
        ]

    def assumptions(self) -> list[str]:
        return HINGE_ASSUMPTIONS * bool(self.piers and self.piers.model == "hinge")

    def warnings(self) -> list[str]:
        return [
            f"dead load takes {_axial_load_ratio(pier):.0%} of the concrete's strength in "
            f"{pier.name}, which leaves it little ductility"
            for pier in self.each_pier()
            if _axial_load_ratio(pier) > _DUCTILE_SHARE
        ]


def _axial_load_ratio(pier: Pier) -> float:
    return pier.compression / (pier.section.area * pier.section.concrete.strength)
