"""The response vector: every quantity that an analysis reports, in one flat array.

Histories, modes and pushovers all produce such vectors, so envelopes, modal combination and
metrics are written once. For small motions each entry is linear in the displacements.
"""

import math
from typing import NamedTuple

import numpy as np

from bridgeseis.arrays import Floats, Integers
from bridgeseis.fem.bearings import COMPASS, planes
from bridgeseis.fem.elements.decks import deck_points
from bridgeseis.fem.model import Model
from bridgeseis.fem.runs import Run, find_runs, local_axes
from bridgeseis.fem.sections import FibreSection
from bridgeseis.fem.structure import Structure
from bridgeseis.kernels import replay
from bridgeseis.kernels import response as kernels
from bridgeseis.kernels.compiler import Pinned
from bridgeseis.kernels.stepping import copy

XYZ = ("x", "y", "z")


class Block(NamedTuple):
    """One quantity in the vector."""

    place: slice
    shape: tuple[int, ...]
    unit: str
    columns: tuple[str, ...]


class Gauges(NamedTuple):
    """Points of sections at which strains are reported, in the order of their members."""

    members: Integers
    positions: Floats


def _gauges(model: Model, field: str) -> Gauges:
    points = [
        getattr(member.section, field) if isinstance(member.section, FibreSection) else ()
        for member in model.members
    ]
    members = np.repeat(np.arange(len(points)), np.array(list(map(len, points)), dtype=np.int64))
    return Gauges(members, np.vstack([np.zeros((0, 2)), *filter(len, points)]))


class Layout:
    """Where each quantity of a model lies in its response vector."""

    def __init__(self, model: Model, runs: list[Run] | None = None) -> None:
        """`runs` spares finding the model's again."""
        self.model = model
        self.concrete_gauges = _gauges(model, "concrete_gauges")
        self.steel_gauges = _gauges(model, "steel_gauges")
        self.core_gauges = _gauges(model, "core_gauges")
        self.runs = find_runs(model, *local_axes(model)) if runs is None else runs
        self.shear_members = np.array([own for run in self.runs for own in run.members], np.int64)
        columns = model.columns
        self.drift_columns = [name for name, column in columns.items() for _ in column.nodes]
        self.drift_nodes = np.array([n for own in columns.values() for n in own.nodes], np.int64)
        self.drift_feet = np.array([columns[name].foot for name in self.drift_columns], np.int64)
        levels = model.coordinates[:, 2]
        self.drift_heights = levels[self.drift_nodes] - levels[self.drift_feet]
        self.blocks: dict[str, Block] = {}
        self.size = 0
        nodes, members, links = len(model.coordinates), len(model.members), len(model.links)
        self._add("displacement", nodes, "m", XYZ)
        self._add("rotation", nodes, "rad", XYZ)
        self._add("member_force", members, "N", ("axial", "shear_y", "shear_z"))
        ends = ("torsion", "start_y", "start_z", "end_y", "end_z")
        self._add("member_moment", members, "N m", ends)
        self._add("curvature", members, "1/m", ("y", "z"))
        self._add("concrete_strain", len(self.concrete_gauges.members), "1")
        self._add("steel_strain", len(self.steel_gauges.members), "1")
        self._add("core_strain", len(self.core_gauges.members), "1")
        # Each is 1 at failure. The last of the three, and the wear, are not linear.
        self._add("shear_ratio", len(self.shear_members), "1", ("y", "z", "both"))
        self._add("bar_wear", len(self.shear_members), "1", ("buckling", "rupture"))
        self.deck_points = deck_points(model)
        self._add("deck_stress", len(self.deck_points.members), "Pa")
        self._add("drift", len(self.drift_nodes), "1", ("x", "y"))
        self._add("stay_force", len(model.stays), "N")
        self._add("stay_damage", len(model.stays), "1")  # plastic stretch over that at breaking
        self._add("link_force", links, "N or N m")
        self._add("link_slip", links, "m or rad")
        devices = len(model.listed_devices)
        self._add("device_force", devices, "N or N m")
        self._add("device_stroke", devices, "m or rad")
        self._add("device_energy", devices, "J")
        self.pairs = self._pairs()
        self._add("resultant", len(self.pairs), "N or m", tuple(map(str, range(COMPASS.shape[1]))))
        # By the position of a pair's x: the entries whose largest size is that of its resultant.
        self.resultants = dict(zip(self.pairs[:, 0], self.indices("resultant"), strict=True))
        # These three are consecutive: one matrix fills them.
        self._add("support_force", len(model.supports), "N", XYZ)
        self._add("support_moment", len(model.supports), "N m", XYZ)
        self._add("base_force", 1, "N", XYZ)

    def _pairs(self) -> Integers:
        """The positions of the x and y of each force and slip of a bearing in a plane."""
        listed = {own[2:]: place for place, own in enumerate(self.model.listed_devices)}
        pairs = []
        for x, y, shared in planes(self.model):
            pairs += [self.indices(block)[[x, y]] for block in ("link_force", "link_slip")]
            for position in (own for own in range(shared) if (x, own) in listed):
                rows = [listed[x, position], listed[y, position]]
                pairs += [self.indices(block)[rows] for block in ("device_force", "device_stroke")]
        return np.array(pairs, dtype=np.int64).reshape(-1, 2)

    def _add(self, name: str, rows: int, unit: str, columns: tuple[str, ...] = ()) -> None:
        shape = (rows, len(columns)) if columns else (rows,)
        end = self.size + math.prod(shape)
        self.blocks[name] = Block(slice(self.size, end), shape, unit, columns)
        self.size = end

    def view(self, vectors: Floats, name: str) -> Floats:
        """One quantity of a vector, or of an array of them along its last axis."""
        block = self.blocks[name]
        return vectors[..., block.place].reshape(*vectors.shape[:-1], *block.shape)

    def indices(self, name: str) -> Integers:
        """The positions in the vector of a quantity's entries, in its shape."""
        block = self.blocks[name]
        return np.arange(block.place.start, block.place.stop).reshape(block.shape)


def _support_sums(model: Model, held: Integers) -> Floats:
    """The matrix that sums reactions by support, with moments about the middle of its nodes."""
    count = len(model.supports)
    sums = np.zeros((2 * count + 1, 3, len(model.coordinates), 6))
    for index, nodes in enumerate(model.supports.values()):
        middle = model.coordinates[list(nodes)].mean(axis=0)
        for node in nodes:
            sums[index, :, node, :3] = sums[count + index, :, node, 3:] = np.eye(3)
            sums[count + index, :, node, :3] = np.cross(np.eye(3), model.coordinates[node] - middle)
    sums[-1, :, :, :3] = np.eye(3)[:, None]
    return sums.reshape(6 * count + 3, -1)[:, held].copy()


class Response:
    """Reads the response vector off a structure's last evaluation.

    Forces are restoring forces, without the viscous damping of the members. Support forces are
    those of the ground on the structure, and take in the damping if `damped_reactions` is set.
    """

    def __init__(self, structure: Structure) -> None:
        model = structure.model
        self.structure = structure
        self.layout = layout = Layout(model, structure.members.sections.runs)
        self.largest_drift = 0.0
        self.damped_reactions = False
        self.vector = np.zeros(layout.size)
        self._views = {name: layout.view(self.vector, name) for name in layout.blocks}
        held = np.flatnonzero(model.restraints)
        self._reactions = kernels.Reactions(
            held, model.dead_load.ravel()[held], _support_sums(model, held).T.copy()
        )
        self._supports = self.vector[layout.blocks["support_force"].place.start :]
        columns = layout.drift_nodes, layout.drift_feet, layout.drift_heights
        self._drift_gauges = structure.displacement, *columns, self._views["drift"]
        self._kernels = Pinned(kernels)

    def measure(self, run: replay.Run = replay.at_once) -> Floats:
        """The response vector. The next call overwrites it."""
        structure, views = self.structure, self._views
        run(kernels.split_motion, structure.displacement, views["displacement"], views["rotation"])
        self._measure_members(run)
        run(self._measure_drifts)
        run(copy, structure.stays.arrays.force, views["stay_force"])
        structure.stays.measure_damage(views["stay_damage"], run)
        self._measure_links(run)
        forces = structure.restoring, structure.damping, float(self.damped_reactions)
        run(kernels.sum_reactions, self._reactions, *forces, self._supports)
        return self.vector

    def _measure_members(self, run: replay.Run) -> None:
        layout, views, members = self.layout, self._views, self.structure.members
        arrays, sections = members.arrays, members.sections
        actions = views["member_force"], views["member_moment"], views["curvature"]
        run(kernels.member_actions, arrays.forces, arrays.strains, arrays.length, *actions)
        strains = sections.gauged_strains(arrays, run)
        run(kernels.gauge_strains, strains, *layout.concrete_gauges, views["concrete_strain"])
        run(kernels.gauge_strains, strains, *layout.steel_gauges, views["steel_strain"])
        run(kernels.gauge_strains, strains, *layout.core_gauges, views["core_strain"])
        sections.shear.measure(arrays, views["shear_ratio"], run)
        if members.fibres.damages:
            run(kernels.pick_rows, members.fibres.wear, layout.shear_members, views["bar_wear"])
        sections.decks.measure(arrays, views["deck_stress"], run)

    def _measure_drifts(self) -> None:
        self.largest_drift = self._kernels.drifts(*self._drift_gauges)

    def _measure_links(self, run: replay.Run) -> None:
        links, views = self.structure.links, self._views
        run(copy, links.arrays.force, views["link_force"])
        run(copy, links.arrays.slip, views["link_slip"])
        if len(views["device_force"]):
            devices = views["device_force"], views["device_stroke"], views["device_energy"]
            run(links.measure_devices, *devices)
        if len(self.layout.pairs):
            run(self._measure_resultants)

    def _measure_resultants(self) -> None:
        np.dot(self.vector[self.layout.pairs], COMPASS, out=self._views["resultant"])

    def describe_largest_drift(self) -> str:
        row = int(np.hypot(*self._views["drift"].T).argmax())
        column, height = self.layout.drift_columns[row], self.layout.drift_heights[row]
        return f"{column} drifts {self.largest_drift:.1%} at {height:.4g} m above its foot"
