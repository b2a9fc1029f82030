"""Towers of a named shape: their proportions, and the legs and struts that follow."""

import math
from collections.abc import Callable
from typing import Annotated, NamedTuple

from pydantic import Field

from bridgeseis.bridges.checks import Size, refuse_unused
from bridgeseis.bridges.general.boxes import Box
from bridgeseis.bridges.general.sections import BoxMember, SectionOrName
from bridgeseis.bridges.materials import Strength
from bridgeseis.deck.errors import InputError, Key
from bridgeseis.deck.settings import Length, NotNegative, Number, Settings, Stress

# The tower's height above the deck over each section's size along the deck and across:
# Camara (2011), Tables B.3 to B.8. A mast borrows those of a YD tower's mast and pier.
_A = {"upper_leg": (18, 23), "lower_leg": (18, 20), "s1": (18, 23)}
_Y = _A | {"anchorage": (18, 13)}
_DIAMOND = {"pier": (15, 6)}
PROPORTIONS = {
    "H": {
        "anchorage": (15, 25),
        "upper_leg": (15, 20),
        "lower_leg": (13, 13),
        "s1": (15, 16),
        "s2": (18, 19),
        "s3": (24, 25),
    },
    "Y": _Y,
    "YD": _Y | _DIAMOND,
    "A": _A,
    "AD": _A | _DIAMOND,
    "mast": {"upper_leg": (18, 13), "lower_leg": (15, 6)},
}
_PIER_WALL = 0.45
_STRUT_COMPRESSION = 4e6
_HEIGHT_OVER_THINNEST_WALL = 156  # Camara et al. (2017), section 3


class BoxSizes(Settings):
    """A hollow section. Each size defaults to the tower's proportions."""

    along: Size | None = None
    """Size along the deck."""
    across: Size | None = None
    """Size in the tower's plane: the width of a leg, or the depth of a strut."""
    wall: Size | None = None
    """Wall thickness of this section alone."""


class Towers(Settings):
    """The sections and details of a tower."""

    wall: Size | None = None
    """Wall thickness. By default the larger of what `design_stress` needs and 1/156 of the
    height above the deck. A diamond's pier has 0.45 m."""
    design_stress: Strength = 10e6
    """Compression under the lowest anchor, from dead and live load, that sizes the walls."""
    anchorage: BoxSizes = BoxSizes.model_construct()
    """The anchorage zone of H, Y and YD towers."""
    upper_leg: BoxSizes = BoxSizes.model_construct()
    """The legs above the lower strut."""
    lower_leg: BoxSizes = BoxSizes.model_construct()
    """The legs below the lower strut."""
    s1: BoxSizes = BoxSizes.model_construct()
    """The lower strut."""
    s2: BoxSizes = BoxSizes.model_construct()
    """The strut at the lowest anchor of an H tower."""
    s3: BoxSizes = BoxSizes.model_construct()
    """The strut at the top of an H tower."""
    pier: BoxSizes = BoxSizes.model_construct()
    """The pier under a diamond."""
    pier_height: Size | None = None
    """Height of the pier under a diamond. By default half the lower strut's level."""
    leg_clearance: Annotated[Length, NotNegative] = 1.0
    """Between the deck's edge and a leg."""
    strut_clearance: Annotated[Length, NotNegative] = 2.0
    """Between the deck's soffit and the top of the lower strut."""
    strut_compression: Annotated[Stress, NotNegative] | None = None
    """Mean compression that post-tensioning leaves in the lower strut under dead load; 0 for no
    post-tensioning. By default 4 MPa, and none in H towers."""
    footing_ratio: Annotated[Number, Field(ge=1)] = 2.1
    """Sides of a footing over those of the section that stands on it."""
    elastic: bool = False
    """Whether the towers stay elastic and uncracked."""

    def refuse_absent(self, shape: str, under: Key = ()) -> None:
        """Refuse the keys of parts that a shape does not have."""
        absent = {"anchorage", "s1", "s2", "s3", "pier"} - PROPORTIONS[shape].keys()
        absent |= {"pier_height"} if "pier" in absent else set()
        if shape == "mast":
            absent |= {"leg_clearance", "strut_clearance", "strut_compression"}
        refuse_unused(self, tuple(sorted(absent)), f"in {shape} towers", under)
        if self.wall:
            refuse_unused(self, ("design_stress",), "where wall is given", under)


class LegLevel(Settings):
    """A tower's legs at one level. They run straight, and taper, from each level to the next."""

    level: Length
    """The level. Two rows at one level make a step in the section."""
    offset: Annotated[Length, NotNegative] = 0.0
    """From the tower's axis to each of two legs, across the deck. At 0 they are one."""
    spread: Annotated[Length, NotNegative] = 0.0
    """The same along the deck. With an `offset` as well there are four legs."""
    along: Length = 0.0
    """How far the tower's axis lies ahead of its station, for a tower that leans or bends."""
    section: SectionOrName | None = None
    """Of each leg. By default that of the row below."""


class Strut(Settings):
    """A level beam between a tower's legs."""

    level: Length
    """Of its axis."""
    section: SectionOrName
    """Its section."""
    compression: Annotated[Stress, NotNegative] = 0.0
    """Mean compression that post-tensioning leaves in it under dead load."""


class Site(NamedTuple):
    """What a shape has to fit. All but the last three are levels."""

    foot: float
    soffit: float
    deck: float
    head: float  # where the legs of a Y meet, and those of an H turn upright
    top: float
    deck_width: float
    load: float  # dead and live, of the deck that the tower carries
    cover: float


# Makes an error from a message and the keys that may be at fault, as the preset names them.
Refusal = Callable[..., InputError]


class TowerShape:
    """Refuses a tower that cannot be built."""

    def __init__(self, shape: str, keys: Towers, site: Site, refusal: Refusal) -> None:
        self.shape, self.keys, self.site, self._refusal = shape, keys, site, refusal
        self.family = shape.removesuffix("D")
        self.boxes = self._size_boxes()
        self._check_boxes()
        self.strut_level = self.pier_level = site.deck
        if "s1" in self.boxes:
            self.strut_level = site.soffit - keys.strut_clearance - self.boxes["s1"].across / 2
            self.pier_level = site.foot + (keys.pier_height or (self.strut_level - site.foot) / 2)
            self._check_levels()

    @property
    def strut_stress(self) -> float:
        """The compression that post-tensioning is to leave in the lower strut."""
        stress = self.keys.strut_compression
        return (0.0 if self.family == "H" else _STRUT_COMPRESSION) if stress is None else stress

    def leg_offset(self, level: float) -> float:
        """From the tower's axis to that of a straight leg, or of the anchorage zone above it."""
        half_deck = self.site.deck_width / 2
        at_deck = half_deck + self.keys.leg_clearance + self.boxes["upper_leg"].across / 2
        head = half_deck if self.family == "H" else 0.0
        head_level = self.site.top if self.family == "A" else self.site.head
        below_head = max(head_level - level, 0.0) / (head_level - self.site.deck)
        return 0.0 if self.family == "mast" else head + (at_deck - head) * below_head

    def legs(self) -> list[LegLevel]:
        site, diamond = self.site, "pier" in self.boxes
        knee = self.pier_level if diamond else site.foot
        head = site.head if "anchorage" in self.boxes else site.top
        stretches = {
            "pier": (site.foot, knee),
            "lower_leg": (knee, self.strut_level),
            "upper_leg": (self.strut_level, head),
            "anchorage": (head, site.top),
        }
        return [
            LegLevel.model_construct(
                level=level,
                offset=0.0 if diamond and level <= knee else self.leg_offset(level),
                section=self.section(name),
            )
            for name, ends in stretches.items()
            if ends[1] > ends[0]
            for level in ends
        ]

    def struts(self) -> list[Strut]:
        levels = {"s1": self.strut_level, "s2": self.site.head, "s3": self.site.top}
        return [
            Strut.model_construct(
                level=level,
                section=self.section(name),
                compression=self.strut_stress if name == "s1" else 0.0,
            )
            for name, level in levels.items()
            if name in self.boxes and (name != "s3" or self.site.top > self.site.head)
        ]

    def section(self, name: str) -> BoxMember:
        return BoxMember.model_construct(**self.boxes[name]._asdict())

    def _size_boxes(self) -> dict[str, Box]:
        height = self.site.top - self.site.deck
        given = {name: getattr(self.keys, name) for name in PROPORTIONS[self.shape]}
        sizes = {
            name: (given[name].along or height / x, given[name].across or height / y)
            for name, (x, y) in PROPORTIONS[self.shape].items()
        }
        wall = self.keys.wall or max(
            self._stressed_wall(*sizes.get("anchorage", sizes["upper_leg"])),
            height / _HEIGHT_OVER_THINNEST_WALL,
        )
        return {
            name: Box(*size, given[name].wall or (_PIER_WALL if name == "pier" else wall))
            for name, size in sizes.items()
        }

    def _stressed_wall(self, along: float, across: float) -> float:
        """Camara (2011), Eqs. B.8 to B.11."""
        area = self.site.load / (2 if self.family in ("H", "A") else 1) / self.keys.design_stress
        if area >= along * across:
            raise self._refusal(
                f"the anchorage zone needs {area:.3g} m² of concrete, but even solid it has only "
                f"{along * across:.3g} m²: give larger tower sections, or their wall",
                "towers.design_stress",
                "towers.anchorage" if self.family in ("H", "Y") else "towers.upper_leg",
                *("deck.weight", "deck.live_load", "deck.width", "tower_height", "side_span"),
            )
        return (along + across - math.sqrt((along + across) ** 2 - 4 * area)) / 4

    def _check_boxes(self) -> None:
        for name, box in self.boxes.items():
            keys = f"towers.{name}", "towers.wall", "towers.design_stress", "tower_height", "deck"
            if 2 * box.wall >= min(box.along, box.across):
                raise self._refusal(
                    f"walls of {box.wall:.3g} m leave no void in the {name} section of "
                    f"{box.along:.3g} × {box.across:.3g} m: give thinner walls or a larger section",
                    *keys,
                )
            if 2 * self.site.cover >= box.wall:
                raise self._refusal(
                    f"the {box.wall:.3g} m wall of the {name} section has no room for two rings "
                    f"of bars under a cover of {self.site.cover:.3g} m",
                    "reinforcement.cover",
                    *keys,
                )

    def _check_levels(self) -> None:
        foot = self.site.foot
        if self.strut_level - foot <= self.boxes["s1"].across / 2:
            raise self._refusal(
                f"a deck {self.site.deck - foot:.3g} m up leaves no room under it for the lower "
                "strut",
                *("deck_level", "towers.strut_clearance", "towers.s1"),
                *("deck.depth", "tower_height"),
            )
        if self.pier_level >= self.strut_level:
            raise self._refusal(
                f"the pier must end under the lower strut, at {self.strut_level - foot:.4g} m",
                "towers.pier_height",
            )
