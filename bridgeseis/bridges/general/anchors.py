"""The stays of a bridge, one by one, from its rules and its table."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bridgeseis.bridges.general.layout import Arrangement
from bridgeseis.bridges.general.stays import Fan, SingleStay
from bridgeseis.bridges.general.supports import Tower
from bridgeseis.bridges.names import refuse_unknown
from bridgeseis.deck.errors import InputError, Key
from bridgeseis.fem.model import Point


class Anchors(NamedTuple):
    """Where one stay is anchored, and what the deck gives of it."""

    name: str
    key: Key
    tower: str
    level: float  # on the tower
    tower_offset: float  # signed, along the deck
    station: float
    offset: float
    lower: Point
    in_ground: bool
    area: float | None
    force: float | None
    modulus: float | None


def top_level(layout: Arrangement, tower: Tower) -> float:
    if tower.legs:
        return tower.legs[-1].level
    if tower.top_level is not None:
        return tower.top_level
    return layout.line.level(tower.station) + (tower.height_above_deck or 0.0)


def place_stays(layout: Arrangement) -> list[Anchors]:
    placed: list[Anchors] = []
    for index, fan in enumerate(layout.bridge.fans):
        refuse_unknown(fan.tower, layout.towers, "tower", ("fans", index, "tower"))
        for row in _rows_of(layout, fan, ("fans", index)):
            placed += _planes(layout, row, ("fans", index))
    for index, row in enumerate(layout.bridge.stays):
        refuse_unknown(row.tower, layout.towers, "tower", ("stays", index, "tower"))
        named = row if row.name else row.model_copy(update={"name": f"stay{index + 1}"})
        placed += _planes(layout, named, ("stays", index))
    names: set[str] = set()
    for stay in placed:
        if stay.name in names:
            raise InputError(f"two stays are named {stay.name}: rename one", (*stay.key, "name"))
        names.add(stay.name)
    return placed


def _rows_of(layout: Arrangement, fan: Fan, key: Key) -> Iterator[SingleStay]:
    tower = layout.towers[fan.tower]
    reaches = _reaches(layout, fan, key)
    deck, top = layout.line.level(tower.station), top_level(layout, tower) - fan.below_top
    levels = deck + (top - deck) * reaches / reaches[-1]
    if fan.layout != "harp":
        spacing = fan.tower_spacing if fan.layout == "semi-fan" else 0.0
        levels = np.linspace(top - spacing * (fan.count - 1), top, fan.count)
    if levels[0] <= deck:
        message = (
            f"the anchors reach down to the deck, which is {top - deck:.4g} m under the highest"
        )
        raise InputError(message, (*key, "below_top" if top <= deck else "tower_spacing"))
    name = fan.name or ("ahead" if reaches[-1] > 0 else "back")
    keys = "tower", "planes", "offset", "ground_level", "tower_offset"
    shared = {name: getattr(fan, name) for name in keys}
    for index, (reach, level) in enumerate(zip(reaches.tolist(), levels.tolist(), strict=True)):
        area, force = (own[index % len(own)] if own else None for own in (fan.areas, fan.forces))
        yield SingleStay.model_construct(
            name=f"{name}{index + 1}",
            station=tower.station + reach,
            level=level,
            area=area,
            force=force,
            **shared,
        )


def _reaches(layout: Arrangement, fan: Fan, key: Key) -> np.ndarray:
    """From the tower to each lower anchor, signed."""
    station = layout.towers[fan.tower].station
    last = (fan.last or 0.0) - station
    if fan.towards:
        refuse_unknown(fan.towards, layout.supports, "support", (*key, "towards"))
        last = layout.supports[fan.towards].station - station
        last *= fan.count / (2 * fan.count + 2) if fan.towards in layout.towers else 1.0
    if not last:
        raise InputError("is at the tower itself", (*key, "towards" if fan.towards else "last"))
    first = last / fan.count if fan.first is None else fan.first - station
    if fan.first is not None and not 0 < first / last < 1:
        message = f"must lie between the tower, at {station:g} m, and the last stay"
        raise InputError(message, (*key, "first"))
    return np.linspace(first, last, fan.count)


def _planes(layout: Arrangement, row: SingleStay, key: Key) -> Iterator[Anchors]:
    tower, in_ground = layout.towers[row.tower], row.ground_level is not None
    is_rule, top = key[0] == "fans", top_level(layout, tower)
    if not in_ground:
        layout.deck.check_station(row.station, (*key, "last" if is_rule else "station"))
    planes = {"": row.offset or 0.0}
    if row.planes == 2:
        half = abs(row.offset or layout.deck.width(row.station, (*key, "offset")) / 2)
        planes = {".plane1": -half, ".plane2": half}
    for plane, offset in planes.items():
        x, y, level = layout.line.position(row.station, offset)
        lower = x, y, level if row.ground_level is None else row.ground_level
        if not lower[2] < row.level <= top + 1e-6:
            message = (
                f"the upper anchor must lie above the lower one, at level {lower[2]:.5g} m, and "
                f"not above the tower's top, at {top:.5g} m"
            )
            raise InputError(message, key if is_rule else (*key, "level"))
        yield Anchors(
            f"{row.tower}.{row.name}{plane}",
            key,
            row.tower,
            row.level,
            row.tower_offset * (1 if row.station > tower.station else -1),
            row.station,
            offset,
            lower,
            in_ground,
            row.area,
            row.force,
            row.modulus,
        )
