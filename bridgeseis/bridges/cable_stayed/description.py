"""A cable-stayed bridge as a general one, and what a user is told of it before it is analysed."""

from typing import Any

from bridgeseis.bridges.bridge import Dimension
from bridgeseis.bridges.cable_stayed.layout import Layout
from bridgeseis.bridges.general.alignment import Alignment
from bridgeseis.bridges.general.composite_decks import PlateGirders, SteelTrough
from bridgeseis.bridges.general.deck import GeneralDeck
from bridgeseis.bridges.general.description import GeneralMesh
from bridgeseis.bridges.general.seats import AbutmentSeat
from bridgeseis.bridges.general.settings import General
from bridgeseis.bridges.general.shapes import BoxSizes
from bridgeseis.bridges.general.stays import Cables, Fan
from bridgeseis.bridges.general.supports import Abutment, RigidPier, Support, Tower
from bridgeseis.bridges.general.taper import recast
from bridgeseis.fem.model import DIRECTIONS

_ALL_BUT_BEARING: Any = ("x", "y", "ry", "rz")


def describe(layout: Layout) -> General:
    """The origin is under mid-span, and tower 1 is at negative X."""
    bridge = layout.bridge
    section = recast(
        SteelTrough if layout.central else PlateGirders,
        bridge.deck,
        width=bridge.deck.width,
        depth=layout.deck_depth,
    )
    deck = recast(GeneralDeck, bridge.deck, sections=section, seat_depth=0.0, span_points="none")
    return recast(
        General,
        bridge,
        alignment=Alignment.model_construct(level=layout.deck_level),
        deck=deck,
        supports=_supports(layout, 1) | _supports(layout, 2),
        fans=(*_fans(layout, 1), *_fans(layout, 2)),
        stays=(),
        cables=recast(Cables, bridge.stays, tuning="exact"),
        mesh=recast(GeneralMesh, bridge.mesh),
    )


def _supports(layout: Layout, number: int) -> dict[str, Support]:
    bridge, held = layout.bridge, layout.bridge.connections
    station = layout.side_span + (number - 1) * bridge.main_span
    outwards = (2 * number - 3) * layout.side_span
    sizes = {
        name: recast(BoxSizes, getattr(bridge.towers, name), along=box.along, across=box.across)
        for name, box in layout.boxes.items()
    }
    supports: dict[str, Support] = {
        f"tower{number}": recast(
            Tower,
            bridge.towers,
            station=station,
            shape=bridge.tower,
            height_above_deck=layout.height,
            height_below_deck=layout.deck_level,
            soil=bridge.soil,
            foundation=bridge.foundation,
            connection=held.tower,
            rigid_arm=False,
            after_dead_load=DIRECTIONS,
            **sizes,
        ),
        f"abutment{number}": Abutment.model_construct(
            station=station + outwards,
            connection=recast(AbutmentSeat, held.abutment),
            after_dead_load=_ALL_BUT_BEARING,
        ),
    }
    if bridge.intermediate_piers:
        supports[f"pier{number}"] = RigidPier.model_construct(
            station=station + outwards * layout.pier_anchor / layout.stay_count,
            connection=held.pier,
            after_dead_load=_ALL_BUT_BEARING,
        )
    return supports


def _fans(layout: Layout, number: int) -> list[Fan]:
    stays = layout.bridge.stays
    shared: dict[str, Any] = {"tower": f"tower{number}", "count": layout.stay_count}
    shared |= {"planes": 1 if layout.central else 2, "tower_spacing": stays.tower_spacing}
    return [
        Fan.model_construct(
            name="main", towards=f"tower{3 - number}", areas=stays.main_areas, **shared
        ),
        Fan.model_construct(
            name="side", towards=f"abutment{number}", areas=stays.side_areas, **shared
        ),
    ]


def dimensions(layout: Layout) -> list[Dimension]:
    bridge = layout.bridge
    return [
        Dimension("main span", bridge.main_span, "m"),
        Dimension("side spans", layout.side_span, "m"),
        Dimension("deck width", bridge.deck.width, "m"),
        Dimension("deck depth", layout.deck_depth, "m"),
        Dimension("deck level", layout.deck_level, "m"),
        Dimension("tower height above the deck", layout.height, "m"),
        Dimension("lower strut level", layout.strut_level, "m"),
        Dimension("leg size along the deck", layout.boxes["upper_leg"].along, "m"),
        Dimension("leg size across", layout.boxes["upper_leg"].across, "m"),
        Dimension("wall thickness", layout.boxes["upper_leg"].wall, "m"),
        Dimension("stays per half fan and plane", layout.stay_count, "1"),
    ]


def assumptions(layout: Layout) -> list[str]:
    """What the thesis leaves to figures that we lack, as far as it bears on this bridge."""
    applies = {
        "The deck is a slab that closes a steel U.": layout.central,
        "The deck is a slab on two I-girders, with the slab's torsion alone.": not layout.central,
        "Legs run straight through the point where they clear the deck.": True,
        "The deck's link to the middle of the lower strut carries no moment.": True,
        "Bars lie in an outer and an inner ring.": True,
        "Stays next to a tower, and the longest of the main span, hold 1.5 spacings.": True,
        "The upper struts are at the lowest anchor and at the top.": layout.family == "H",
        "The lower strut is post-tensioned by constant forces.": layout.strut_force > 0,
        "The diamond's legs meet on the head of a single pier.": layout.diamond,
        "The head, where the legs merge, stays elastic.": layout.family == "A",
    }
    return [assumption for assumption, holds in applies.items() if holds]
