"""Whole concrete members, found among a model's elements whoever drew them.

A run is a chain of elements with detailed sections, between places where anything else is
attached. Hinge lengths, bar slip and shear strength belong to runs, and so not to the mesh.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bridgeseis.arrays import Floats
from bridgeseis.fem.detailing import HINGE_SHARE, Detailing
from bridgeseis.fem.model import DIRECTIONS, Model
from bridgeseis.fem.sections import FibreSection
from bridgeseis.kernels.gauging import Windows

IN_LINE = 0.94  # the cosine of the sharpest bend, 20°, through which a member goes on
UPRIGHT = 0.7  # the least sine of the slope of a pier or leg


class Run(NamedTuple):
    """Pairs are for its start and its end."""

    members: list[int]  # in order, each starting where the last ends
    details: list[Detailing]  # of each
    length: float
    held: tuple[bool, bool]  # whether it can take a moment there
    anchored: tuple[bool, bool]  # whether its bars enter a footing or a joint there
    upright: bool

    @property
    def shear_span(self) -> float:
        return self.length / 2 if all(self.held) else self.length

    @property
    def hinge_length(self) -> float:
        """Paulay and Priestley (1992), with the part that lies in the footing or joint."""
        return HINGE_SHARE * self.shear_span + max(own.penetration for own in self.details)


def local_axes(model: Model) -> tuple[Floats, Floats]:
    """Each member's length, and its local x, y and z side by side."""
    nodes = model.member_nodes
    chords = model.coordinates[nodes[:, 1]] - model.coordinates[nodes[:, 0]]
    lengths = np.linalg.norm(chords, axis=1)
    x = chords / lengths[:, None]
    z = np.cross(x, np.reshape([member.y_axis for member in model.members], (-1, 3)))
    z /= np.linalg.norm(z, axis=1, keepdims=True)
    return lengths, np.hstack([x, np.cross(z, x), z])


def _dot(one: list[float], other: list[float]) -> float:
    return one[0] * other[0] + one[1] * other[1] + one[2] * other[2]


class _Joints:
    """What meets at each node."""

    def __init__(self, model: Model, axes: Floats) -> None:
        self.model, self.axes = model, axes.reshape(-1, 3, 3)
        self.rows = self.axes.tolist()  # numpy is slow on so few numbers
        self.members: dict[int, list[int]] = defaultdict(list)
        for index, member in enumerate(model.members):
            self.members[member.start].append(index)
            self.members[member.end].append(index)
        self.turns: dict[int, list[Floats]] = defaultdict(list)
        for link in model.links:
            if link.is_rotation:
                axis = link.axis or np.eye(3)[DIRECTIONS.index(link.direction) - 3]
                self.turns[link.start].append(np.array(axis))
                self.turns[link.end].append(np.array(axis))
        # A plane frame holds all its nodes in the plane, which makes none of them a support.
        self.busy = (model.restraints & ~model.restraints.all(axis=0)).sum(axis=1) > 0
        self.in_shell = np.zeros_like(self.busy)
        self.in_shell[model.shell_pairs] = self.busy[model.shell_pairs] = True
        self.busy[model.link_nodes] = self.busy[model.stay_nodes] = True

    def following(self, index: int) -> int | None:
        """The element that carries a run on from this one."""
        members = self.model.members
        member, others = members[index], self._others(index, members[index].end)
        if len(others) != 1 or self.busy[member.end]:
            return None
        after = members[others[0]]
        same = after.start == member.end and detailing_of(after.section)
        aligned = min(map(_dot, self.rows[index], self.rows[others[0]])) > IN_LINE
        return others[0] if same and aligned else None

    def is_held(self, index: int, node: int) -> bool:
        return bool(self._others(index, node)) or self._is_clamped(index, node)

    def is_anchored(self, index: int, node: int) -> bool:
        """Bars that go on into more of the same column or beam do not slip."""
        members, rows = self.model.members, self.rows
        return self._is_clamped(index, node) or any(
            not isinstance(members[other].section, FibreSection)
            or abs(_dot(rows[index][0], rows[other][0])) < IN_LINE
            for other in self._others(index, node)
        )

    def _others(self, index: int, node: int) -> list[int]:
        return [other for other in self.members[node] if other != index]

    def _is_clamped(self, index: int, node: int) -> bool:
        """Whether shells, supports and links resist bending about both of an element's axes."""
        if self.in_shell[node]:
            return True
        restrained = self.model.restraints[node, 3:]
        if not (self.turns[node] or restrained.any()):
            return False
        resisted = np.vstack([np.diag(restrained), *self.turns[node]])
        return bool(np.linalg.matrix_rank(resisted @ self.axes[index, 1:].T, tol=0.1) == 2)


def detailing_of(section: object) -> Detailing | None:
    return section.detailing if isinstance(section, FibreSection) else None


def find_runs(model: Model, lengths: Floats, axes: Floats) -> list[Run]:
    """`lengths` and `axes` are those of the elements."""
    details = {i: own for i, m in enumerate(model.members) if (own := detailing_of(m.section))}
    if not details:
        return []
    joints, runs = _Joints(model, axes), []
    for chain in _chains({index: joints.following(index) for index in details}):
        first, last = chain[0], chain[-1]
        start, end = (first, model.members[first].start), (last, model.members[last].end)
        held = joints.is_held(*start), joints.is_held(*end)
        anchored = joints.is_anchored(*start), joints.is_anchored(*end)
        upright = bool(abs(axes[first, 2]) > UPRIGHT)
        along = [details[index] for index in chain]
        runs.append(Run(chain, along, lengths[chain].sum(), held, anchored, upright))
    return runs


def _chains(following: dict[int, int | None]) -> Iterator[list[int]]:
    """Those that have a first element come first; a closed ring is then cut anywhere."""
    left, followers = dict(following), set(following.values())
    for first in sorted(following, key=followers.__contains__):
        chain: list[int] = []
        index: int | None = first
        while index is not None and index in left:
            chain.append(index)
            index = left.pop(index)
        if chain:
            yield chain


def with_penetration(runs: list[Run], lengths: Floats) -> Floats:
    """The length over which each element strains, when its bars slip at anchored ends."""
    strained = lengths.copy()
    for run in runs:
        strained[run.members[0]] += run.anchored[0] * run.details[0].penetration
        strained[run.members[-1]] += run.anchored[1] * run.details[-1].penetration
    return strained


def gauge_windows(runs: list[Run], lengths: Floats, strained: Floats) -> Windows:
    """A hinge length about the middle of each element, moved as needed to lie within its run.

    An element outside the runs is its own gauge.
    """
    weights = np.ones(len(lengths))
    rows = [(np.array([index]), weights[index : index + 1]) for index in range(len(lengths))]
    for run in runs:
        members = np.array(run.members)
        edges = np.append(0.0, np.cumsum(strained[members]))
        gauge = min(run.hinge_length, edges[-1])
        starts = np.clip(0.5 * (edges[:-1] + edges[1:] - gauge), 0.0, edges[-1] - gauge)
        for member, start in zip(run.members, starts, strict=True):
            inside = np.diff(np.clip(edges, start, start + gauge)) / gauge
            rows[member] = members[inside > 0.0], inside[inside > 0.0]
    first = np.cumsum([0, *(len(own) for own, _ in rows)])
    columns = np.concatenate([np.zeros(0, np.int64), *(own for own, _ in rows)])
    weights = np.concatenate([np.zeros(0), *(own for _, own in rows)])
    return Windows(first, columns, weights * (lengths / strained)[columns])
