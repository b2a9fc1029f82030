"""The deck keys of abutments, piers and towers."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from bridgeseis.bridges.checks import Size, is_changed, refuse_unused
from bridgeseis.bridges.connections import Connection
from bridgeseis.bridges.foundation import AnyFoundation
from bridgeseis.bridges.general.hinges import PierModel
from bridgeseis.bridges.general.seats import (
    AbutmentSeat,
    Bearing,
    Foot,
    NamedAbutmentSeat,
    NamedFoot,
    NamedPierConnection,
    NamedPierSeat,
    NamedTowerConnection,
    PierConnection,
    PierSeat,
    TowerConnection,
)
from bridgeseis.bridges.general.sections import SectionOrName
from bridgeseis.bridges.general.shapes import LegLevel, Strut, Towers
from bridgeseis.bridges.lists import OneOrList
from bridgeseis.bridges.soil import SoilOrType
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import Angle, Length, Mass, NotNegative, Number, Settings
from bridgeseis.deck.tagged import ByType
from bridgeseis.fem.model import DIRECTIONS

_STEEPEST = 1.31  # rad


def _check_slant(angle: float) -> float:
    if abs(angle) > _STEEPEST:
        raise ValueError("expected at most 75 deg either way")
    return angle


Slant = Annotated[Angle, AfterValidator(_check_slant)]
Orientation = Literal["deck", "support", "chord"]


def _one_of(settings: Settings, first: str, second: str) -> None:
    if getattr(settings, first) is None and getattr(settings, second) is None:
        raise InputError(f"this key is required, unless {second} is given", (first,))
    if getattr(settings, first) is not None:
        refuse_unused(settings, (second,), f"where {first} is given")


class Footing(Settings):
    """One rigid block under all the feet of a support. The foundation acts on its underside."""

    thickness: Annotated[Length, NotNegative] = 0.0
    """From the lowest foot down."""
    along: Size | None = None
    """Size along the deck. The sizes give its rotary inertia, and the `soil` its springs."""
    across: Size | None = None
    """Size across the deck."""
    mass: Annotated[Mass, NotNegative] | None = None
    """By default that of its sizes in concrete."""

    @model_validator(mode="after")
    def _check_sizes(self) -> Self:
        if not (self.along and self.across):
            refuse_unused(self, ("along", "across"), "without both along and across")
            if self.mass is None:
                raise InputError("this key is required, unless the sizes are given", ("mass",))
        return self


class Support(Settings):
    """What all supports share."""

    station: Length
    """Where it meets the deck's axis."""
    skew: Slant = 0.0
    """From square to the deck, anticlockwise seen from above."""
    connection: Connection
    """The deck's one connection, on its axis."""
    next_connection: NamedPierSeat | None = None
    """Under a joint: the connection of the deck beyond it. By default the same."""
    bearings: tuple[Bearing, ...] = ()
    """Bearings at their own places. With them, what `connection` does not state is free."""
    axes: Orientation = "deck"
    """What the connection's x follows: the deck, the skewed support's normal, or X."""
    bearing_axes: Orientation = "deck"
    """The same for the bearings."""
    after_dead_load: tuple[Literal["x", "y", "z", "rx", "ry", "rz"], ...] | None = None
    """Directions that slide under dead load, and engage where it leaves them. By default only
    an abutment's x, where stays shorten a deck that another support also holds in x."""
    seat_depth: Annotated[Length, NotNegative] | None = None
    """From the deck's axis down to the connection and the bearings. By default the deck's."""
    foot: NamedFoot = Foot.model_construct()
    """`fixed`, or a mapping of directions to springs or other devices, under each foot."""
    soil: SoilOrType | None = None
    """Ground that gives the foot's springs in x, y and z: A to E, a speed, or a mapping."""
    footing_ratio: Annotated[Number, Field(ge=1)] = 2.1
    """With `soil` and no `footing`: sides of each foot's base over those of its section."""
    foundation: AnyFoundation | None = None
    """A spread footing that can rock, or a group of piles, in place of the `foot`."""
    footing: Footing | None = None
    """A footing or pile cap with mass, which joins the feet."""

    @model_validator(mode="before")
    @classmethod
    def _free_beside_bearings(cls, data: Any) -> Any:
        if not isinstance(data, Mapping) or not data.get("bearings"):
            return data
        stated = {"connection": {}, **data}
        for key in ("connection", "next_connection"):
            if isinstance(own := stated.get(key), Mapping):
                free = DIRECTIONS[2:] if own.get("xy") else DIRECTIONS
                stated[key] = {**dict.fromkeys(free, "free"), **own}
        return stated

    @model_validator(mode="after")
    def _check_foundation(self) -> Self:
        if not self.foot.holds("z"):
            raise InputError("nothing holds the support up", ("foot", "z"))
        if self.foundation:
            refuse_unused(self, ("foot",), "where foundation is given")
        elif self.soil:
            refuse_unused(self.foot, ("x", "y", "z"), "where soil is given", ("foot",))
            if self.footing and not self.footing.along:
                raise InputError("soil needs the footing's sizes", ("footing", "along"))
        if self.footing or not (self.soil or self.foundation):
            refuse_unused(self, ("footing_ratio",), "with a footing, or without soil")
        if not self.bearings:
            refuse_unused(self, ("bearing_axes",), "without bearings")
        return self

    def holds(self, direction: str) -> bool:
        return any(own.holds(direction) for own in (self.connection, *self.bearings))

    @property
    def bears(self) -> bool:
        """Whether the deck's weight rests on it."""
        return self.holds("z") and "z" not in (self.after_dead_load or ())


class Abutment(Support):
    """A rigid seat under an end of the deck."""

    type: Literal["abutment"] = "abutment"
    connection: NamedAbutmentSeat = AbutmentSeat.model_construct()
    """Monolithic, pinned, guided, sliding or a mapping of directions; by default guided."""


class RigidPier(Support):
    """A pier that is taken to be rigid, so that it holds the deck from the ground."""

    type: Literal["rigid"] = "rigid"
    connection: NamedPierConnection = PierConnection.model_construct()
    """Monolithic, pinned, guided, sliding or a mapping of directions; by default sliding."""


class Cap(Settings):
    """The beam or head on top of a pier's columns."""

    section: SectionOrName | None = None
    """Its section. Without one it is rigid."""
    length: Size | None = None
    """Across the deck. By default it reaches the outermost columns and bearings."""
    depth: Annotated[Length, NotNegative] | None = None
    """From the columns' tops up to the seat. By default that of its section, or none."""
    mass: Annotated[Mass, NotNegative] = 0.0
    """Mass beyond that of its section."""


class Pier(PierModel, Support):
    """A single column, a wall, or a bent of several columns under a cap."""

    type: Literal["column", "wall", "bent"] = "column"
    """One column, one wide column, or several `columns` under a cap."""
    connection: NamedPierSeat = PierSeat.model_construct()
    """Monolithic, pinned, guided, sliding or a mapping of directions; by default pinned."""
    height: Annotated[Size | tuple[Size, ...], OneOrList(Size)] | None = None
    """Of the columns, from the foot to the cap or the seat: one for all, or a list."""
    foot_level: Length | None = None
    """Level of the feet, in place of the `height`."""
    section: SectionOrName
    """Of each column. A wall is one wide column."""
    top_section: SectionOrName | None = None
    """The section to which the columns taper."""
    columns: Annotated[tuple[Length, ...], Field(min_length=1, max_length=50)] = (0.0,)
    """Offset of each column from the deck's axis, along the support and towards +Y."""
    cap: Cap | None = None
    """The cap. A bent without one has a rigid cap of no mass or depth."""

    @model_validator(mode="after")
    def _check_columns(self) -> Self:
        _one_of(self, "height", "foot_level")
        if (self.type == "bent") != (len(self.columns) > 1):
            raise InputError("a bent has two or more columns, and other piers one", ("columns",))
        if sorted(set(self.columns)) != list(self.columns):
            raise InputError("expected rising offsets, such as [-4 m, 0, 4 m]", ("columns",))
        if self.model != "hinge":
            refuse_unused(self, ("pivot_alpha", "pivot_beta"), "without hinges")
        else:
            refuse_unused(self, ("top_section",), "with hinges")
        return self


class Tower(Support, Towers):
    """A tower of a named `shape`, or of `legs` and `struts` by level."""

    type: Literal["tower"] = "tower"
    connection: NamedTowerConnection = TowerConnection.model_construct()
    """To the strut under the deck, or to a mast. By default it holds the deck in y alone."""
    rigid_arm: bool = True
    """Whether an arm reaches from the tower to the connection. If not, the connection's force
    puts no moment on the tower for the distance between them."""
    shape: Literal["H", "Y", "YD", "A", "AD", "mast"] | None = None
    """H, inverted Y or A, the last two also on a diamond (D), or one mast on the deck's axis."""
    height_above_deck: Size | None = None
    """Of a shape: from the deck's axis to the top."""
    top_level: Length | None = None
    """Level of the top, in place of that height."""
    height_below_deck: Size | None = None
    """Of a shape: from the feet to the deck's axis."""
    foot_level: Length | None = None
    """Level of the feet, in place of that height."""
    head_height: Size | None = None
    """Above the deck, where a Y's legs meet or an H's bend. By default the lowest anchor's."""
    lean: Slant = 0.0
    """From upright above the deck, towards higher stations."""
    legs: tuple[LegLevel, ...] = ()
    """The legs from the foot upwards, in place of a `shape`."""
    struts: tuple[Strut, ...] = ()
    """The struts between those legs, from the lowest."""

    @model_validator(mode="after")
    def _check_form(self) -> Self:
        heights = ("height_above_deck", "top_level", "height_below_deck", "foot_level")
        if self.shape:
            refuse_unused(self, ("legs", "struts"), "where shape is given")
            _one_of(self, *heights[:2])
            _one_of(self, *heights[2:])
            self.refuse_absent(self.shape)
            if self.shape[0] not in "HY":
                refuse_unused(self, ("head_height",), f"in {self.shape} towers")
        elif len(self.legs) < 2:
            message = "this key is required, unless legs are given at two or more levels"
            raise InputError(message, ("legs" if is_changed(self, "legs") else "shape",))
        else:
            of_shapes = Towers.model_fields.keys() - {"elastic", "footing_ratio"}
            refuse_unused(self, (*heights, "head_height", *sorted(of_shapes)), "without a shape")
        return self


SUPPORT_TYPES = {
    "abutment": f"{__name__}:Abutment",
    **dict.fromkeys(("column", "wall", "bent"), f"{__name__}:Pier"),
    "rigid": f"{__name__}:RigidPier",
    "tower": f"{__name__}:Tower",
}
AnySupport = Annotated[Support, ByType(SUPPORT_TYPES)]
