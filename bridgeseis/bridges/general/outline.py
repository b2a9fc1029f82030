"""A tower as legs and struts by level, however the deck states it."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bridgeseis.bridges.checks import is_changed
from bridgeseis.bridges.general.anchors import Anchors, top_level
from bridgeseis.bridges.general.layout import Arrangement
from bridgeseis.bridges.general.sections import MemberSection
from bridgeseis.bridges.general.shapes import Site, TowerShape
from bridgeseis.bridges.general.taper import check_taper
from bridgeseis.deck.errors import InputError, Key
from bridgeseis.deck.units import GRAVITY

Leg = tuple[int, int]  # its side of the tower's axis: along the deck, and across


class Stretch(NamedTuple):
    """The legs between two levels."""

    bottom: float
    top: float
    lower: MemberSection
    upper: MemberSection


class Outline:
    """The geometry of one tower, in its own axes."""

    def __init__(self, layout: Arrangement, name: str, stays: list[Anchors]) -> None:
        self.layout, self.name = layout, name
        self.tower = tower = layout.towers[name]
        self.key = ("supports", name)
        self.stays = [stay for stay in stays if stay.tower == name]
        self.deck_level = layout.line.level(tower.station)
        self.shape = self._shape(tower.shape) if tower.shape else None
        self.rows = self.shape.legs() if self.shape else list(tower.legs)
        self.struts = self.shape.struts() if self.shape else list(tower.struts)
        self.stretches = self._stretches()
        self.foot, self.top = self.rows[0].level, self.rows[-1].level
        self._table = np.array([(r.level, r.along, r.spread, r.offset) for r in self.rows]).T
        self._interpolated: dict[float, list[float]] = {}  # each level is asked for many times
        sides = [(-1, 1) if column.any() else (1,) for column in self._table[2:]]
        self.legs: list[Leg] = [(along, across) for along in sides[0] for across in sides[1]]
        self._check()

    @property
    def carried(self) -> tuple[float, float]:
        """The stations between which the deck hangs from this tower."""
        station = self.tower.station
        reach = [station, *(stay.station for stay in self.stays if not stay.in_ground)]
        ends = [min(reach), max(reach)]
        names = list(self.layout.supports)
        for side, step in enumerate((-1, 1)):
            index = names.index(self.name) + step
            if ends[side] != station and 0 <= index < len(names):
                neighbour = self.layout.towers.get(names[index])
                ends[side] = (station + neighbour.station) / 2 if neighbour else ends[side]
        return ends[0], ends[1]

    @property
    def carried_weight(self) -> float:
        first, last = self.carried
        return GRAVITY * self.layout.deck.mean_mass(first, last) * (last - first)

    def position(self, leg: Leg, level: float) -> tuple[float, float]:
        """Of a leg's axis: along the deck, and across."""
        if level not in self._interpolated:
            levels, *columns = self._table
            self._interpolated[level] = [np.interp(level, levels, own) for own in columns]
        along, spread, offset = self._interpolated[level]
        leaning = math.tan(self.tower.lean) * max(level - self.deck_level, 0.0)
        return float(along + leaning + leg[0] * spread), float(leg[1] * offset) + 0.0

    def is_single(self, level: float) -> bool:
        return len({self.position(leg, level) for leg in self.legs}) == 1

    def leg_of(self, stay: Anchors) -> Leg:
        along = 1 if stay.station > self.tower.station else self.legs[0][0]
        return along, 1 if stay.offset >= 0 else self.legs[0][1]

    def _shape(self, shape: str) -> TowerShape:
        layout, tower, level = self.layout, self.tower, self.deck_level
        top = top_level(layout, tower)
        foot = level - tower.height_below_deck if tower.height_below_deck else tower.foot_level
        for key, is_sound in (("top_level", top > level), ("foot_level", (foot or 0.0) < level)):
            if not is_sound:
                raise InputError(
                    f"is on the wrong side of the deck, at {level:g} m", (*self.key, key)
                )
        head = min((stay.level for stay in self.stays), default=top)
        head = level + tower.head_height if tower.head_height else head
        if not level < head <= top + 1e-6:
            message = "the tower's head must lie between the deck and its top"
            raise InputError(message, (*self.key, "head_height"))
        width, (first, last) = layout.deck.width(tower.station, (*self.key, "shape")), self.carried
        load = self.carried_weight + layout.bridge.deck.live_load * width * (last - first)
        soffit = level - layout.deck.at(tower.station).soffit
        cover = layout.bridge.reinforcement.cover
        site = Site(foot or 0.0, soffit, level, min(head, top), top, width, load, cover)
        return TowerShape(shape, tower, site, self._refusal)

    def _refusal(self, message: str, *keys: str) -> InputError:
        own = [key.removeprefix("towers.") for key in keys if key.startswith("towers.")]
        changed = [key for key in own if is_changed(self.tower, key)]
        return InputError(message, (*self.key, *changed[:1]))

    def _stretches(self) -> list[Stretch]:
        sections: list[MemberSection] = []
        for index, row in enumerate(self.rows):
            key: Key = (*self.key, "legs", index, "section")
            if row.section is None and not sections:
                raise InputError("this key is required in the first row", key)
            sections.append(self.layout.section(row.section or sections[-1], key))
        stretches = []
        for index, (below, above) in enumerate(pairwise(self.rows), start=1):
            key, rise = (*self.key, "legs", index), above.level - below.level
            moves = any(
                getattr(below, n) != getattr(above, n) for n in ("offset", "spread", "along")
            )
            if rise < 0 or (rise == 0 and moves):
                message = "must lie above the row before it, unless only the section changes"
                raise InputError(message, (*key, "level"))
            if rise > 0:
                check_taper(sections[index - 1], sections[index], (*key, "section"))
                stretches.append(
                    Stretch(below.level, above.level, *sections[index - 1 : index + 1])
                )
        if not stretches:
            raise InputError("expected two or more levels", (*self.key, "legs"))
        return stretches

    def _check(self) -> None:
        for index, strut in enumerate(self.struts):
            key, below = (*self.key, "struts", index, "level"), self.struts[max(index - 1, 0)]
            if not self.foot <= strut.level <= self.top or self.is_single(strut.level):
                raise InputError("the tower has no two legs at this level", key)
            if index and strut.level <= below.level:
                raise InputError("must lie above the strut before it", key)
        for stay in self.stays:
            if stay.level <= self.foot:
                raise InputError(f"{stay.name} starts under the tower's feet", stay.key)
            if not stay.offset and self.position((1, 1), stay.level)[1]:
                raise InputError(
                    f"{stay.name} lies on the deck's axis, but {self.name} has two legs at level "
                    f"{stay.level:.5g} m: give two planes, or an offset",
                    (*stay.key, "planes"),
                )
