"""What tuning asks of a bridge under dead load, and the groups of stays that can bring it about."""

from collections.abc import Collection

import numpy as np

from bridgeseis.arrays import Floats
from bridgeseis.fem.devices.spring import SLIP_GAUGE
from bridgeseis.fem.model import Link, Model, Stay


class Aims:
    """Displacements that should be zero, each a weighted sum of the model's unknowns.

    The stays from one tower to one node of a straight deck form a group, which levels that node.
    On a curved deck each levels its own anchor. A tower's back stays, which end in the ground or
    over a support, form one more at a common stress, and that one plumbs the tower.
    """

    def __init__(self, model: Model, given: Collection[int]) -> None:
        self.model, self._deck = model, list(model.deck_nodes)
        self._line = model.coordinates[self._deck] * (1.0, 1.0, 0.0)
        plan = self._line[:, :2]
        along = np.cumsum([0.0, *np.linalg.norm(np.diff(plan, axis=0), axis=1)])
        self._stations = dict(zip(self._deck, along.tolist(), strict=True))
        self._is_curved = bool(np.ptp(plan[:, 1]) > 1e-6)
        held = {
            link.end for link in model.links if link.direction == "z" and link.carries_dead_load
        }
        joints = {link.end for link in model.links if link.start in self._stations}
        self.supported = [node for node in self._deck if node in held - joints]
        self.tuned = np.array([n for n in range(len(model.stays)) if n not in given], np.int64)
        stays = [model.stays[index] for index in self.tuned]
        keys = [self._group(stay) for stay in stays]
        numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
        self.groups = np.array([numbers[key] for key in keys])
        anchors = {key[1:]: stay for key, stay in zip(keys, stays, strict=True) if key[1] >= 0}
        balanced = dict.fromkeys(tower for tower, node, _ in keys if node < 0)
        others = [tower for tower in dict.fromkeys(key[0] for key in keys) if tower not in balanced]
        self.exact = np.array([*map(self._level, anchors.values()), *map(self._plumb, balanced)])
        # Stays could hold a deck further along its axis just as well, unless something else does.
        slide = self._along(self._deck[len(self._deck) // 2])
        if not any(link.direction == "x" and self._holds_deck(link) for link in model.links):
            self.exact = np.vstack([self.exact, slide])
        # What should merely be small: that slide over the deck's half length, and the sway of the
        # towers that have no back stays over their heights.
        sways = [self._plumb(own) / self._height(own) for own in others]
        self.drifts = np.array([*sways, slide / (along[-1] / 2)])

    def by_group(self, values: Floats) -> Floats:
        """The sum in each group of a value that every stay has."""
        return np.bincount(self.groups, values[self.tuned]).astype(float)

    def _holds_deck(self, link: Link) -> bool:
        holds = not link.devices or any(own != SLIP_GAUGE for own in link.devices)
        on_deck = link.end in self._stations and link.start not in self._stations
        return holds and on_deck and link.carries_dead_load

    def _group(self, stay: Stay) -> tuple[str, int, float]:
        """Its tower, its node on the deck or a negative number, and what else sets it apart."""
        tower = stay.name.partition(".")[0]
        if stay.end in self._stations and stay.end not in self.supported:
            side = np.cross(self._tangent(stay.end), stay.end_offset)[2] if self._is_curved else 0.0
            return tower, stay.end, float(np.sign(round(side, 6)))
        lower, upper = self.model.coordinates[[stay.end, stay.start]]
        return tower, -1, float(np.sign((lower - upper) @ self._tangent(stay.start)))

    def _tangent(self, node: int) -> Floats:
        """The deck's direction in plan, where it is nearest to a node."""
        line = self._line
        nearest = int(np.linalg.norm(line - self.model.coordinates[node], axis=1).argmin())
        chord = line[min(nearest + 1, len(line) - 1)] - line[max(nearest - 1, 0)]
        return chord / np.linalg.norm(chord)

    def _level(self, stay: Stay) -> Floats:
        """An anchor's rise above the line of the supports, which may settle."""
        row = np.zeros_like(self.model.masses)
        row[stay.end, 2] = 1.0
        if self._is_curved:
            row[stay.end, 3:] = np.cross(stay.end_offset, (0.0, 0.0, 1.0))
        stations = [self._stations[node] for node in self.supported]
        for node, unit in zip(self.supported, np.eye(len(stations)), strict=True):
            row[node, 2] -= np.interp(self._stations[stay.end], stations, unit)
        return row.ravel()

    def _plumb(self, tower: str) -> Floats:
        """On a curved deck the legs of a tower twist it, so all their tops count."""
        columns = [own for name, own in self.model.columns.items() if name.startswith(f"{tower}.")]
        return np.mean([self._along(own.nodes[-1]) for own in columns], axis=0)

    def _height(self, tower: str) -> float:
        top, foot = self.model.points[f"{tower}_top"], self.model.supports[tower][0]
        return float(self.model.coordinates[top, 2] - self.model.coordinates[foot, 2])

    def _along(self, node: int) -> Floats:
        row = np.zeros_like(self.model.masses)
        row[node, :3] = self._tangent(node)
        return row.ravel()
