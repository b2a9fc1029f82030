"""A model's assembled state.

`evaluate` sets a trial state, which only `commit` makes permanent. Nodal vectors have one row a
node and six columns.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

import numpy as np

from bridgeseis.arrays import Flags, Floats
from bridgeseis.fem.elements.links import Links
from bridgeseis.fem.elements.members import Members
from bridgeseis.fem.elements.stays import Stays
from bridgeseis.fem.matrix import Matrix
from bridgeseis.fem.model import DIRECTIONS, Model
from bridgeseis.kernels.replay import Run, at_once
from bridgeseis.kernels.stepping import clear, copy

if TYPE_CHECKING:
    from bridgeseis.fem.elements.shells import Shells


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A committed state to return to."""

    arrays: tuple[Floats, ...]


class Dashpots(Protocol):
    """Damping that belongs to no element, and stays out of the matrix. Vectors are flat."""

    def begin_step(self, predicted: Floats, of_ground: Floats | None) -> None: ...

    def resist(self, velocity: Floats, damping: Floats) -> None: ...

    def refine(
        self, matrix: Matrix, velocity_factor: float, loads: Floats, motion: Floats
    ) -> None: ...


def _members(model: Model) -> Members:
    if not model.large_rotations:
        return Members(model)
    from bridgeseis.fem.elements.rotating_members import RotatingMembers

    return RotatingMembers(model)


def _stays(model: Model) -> Stays:
    if not any(stay.sags for stay in model.stays):
        return Stays(model)
    from bridgeseis.fem.elements.sagging_stays import SaggingStays

    return SaggingStays(model)


def _shells(model: Model) -> "Shells | None":
    if not model.shells:
        return None
    from bridgeseis.fem.elements.shells import Shells

    return Shells(model)


class Structure:
    """The elements of a model, their forces on the nodes, and the matrix of their tangents."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.members = _members(model)
        self.stays = _stays(model)
        self.shells = _shells(model)
        self.links = Links(model, self._node_stiffness())
        self.free = ~model.restraints & self._in_use()
        linked = set(model.link_nodes.ravel().tolist())
        pairs, batched = (
            np.vstack([model.link_nodes, model.shell_pairs]),
            (model.member_nodes, model.stay_nodes),
        )
        self.matrix = Matrix(self.free, pairs, linked, batched)
        self._link_slots = self.matrix.slots(model.link_nodes)
        self._zero = np.zeros_like(model.masses)
        self.committed_displacement = np.zeros_like(model.masses)
        self.displacement, self.velocity = np.zeros((2, *model.masses.shape))
        self._forces = np.zeros((2, *model.masses.shape))
        self.restoring, self.damping = self._forces
        self.dashpots: Dashpots | None = None
        self.evaluate()

    def _node_stiffness(self) -> Floats:
        stiffness = np.zeros((len(self.model.coordinates), 2))
        for side in range(2):
            members, stays = self.model.member_nodes[:, side], self.model.stay_nodes[:, side]
            np.maximum.at(stiffness, members, self.members.end_stiffness())
            np.maximum.at(stiffness[:, 0], stays, self.stays.arrays.axial_stiffness)
        if self.shells:
            np.maximum.at(stiffness, *self.shells.node_stiffness())
        return stiffness

    def _in_use(self) -> Flags:
        """Unknowns with an element, a mass or a load. The rotations of a bar's end have none."""
        model = self.model
        used = np.any([model.masses, model.dead_load, *model.load_cases.values()], axis=0)
        used[model.member_nodes] = used[model.shell_pairs] = True
        used[model.stay_nodes, :3] = True
        levers = self.stays.arrays.offsets.reshape(-1, 2, 3) != 0.0
        turning = np.roll(levers, 1, axis=2) | np.roll(levers, 2, axis=2)
        np.logical_or.at(used[:, 3:], model.stay_nodes, turning)
        np.logical_or.at(used, model.link_nodes, self.links.arrays.gradients.reshape(-1, 2, 6) != 0)
        return used

    def damp(self, viscosity: float, on_tangent: bool = False) -> None:
        """Damp by `viscosity` [s] times the initial, or last committed, stiffness of the members
        and shells."""
        self.members.damp(viscosity, on_tangent)
        if self.shells:
            self.shells.viscosity = viscosity

    def evaluate(self, time_step: float = 0.0, softening: bool = True, run: Run = at_once) -> None:
        """Find the forces and tangents at `displacement` and `velocity`.

        Without `softening`, a fibre's negative slope counts as zero in the tangent.
        """
        run(clear, self._forces.ravel())
        displacement, velocity, restoring = self.displacement, self.velocity, self.restoring
        self.members.respond(displacement, velocity, softening, restoring, self.damping, run)
        self.stays.respond(displacement, restoring, run)
        if self.shells:
            run(self.shells.respond, displacement, velocity, restoring, self.damping)
        self.links.respond(displacement, velocity, time_step, restoring, run)
        if self.dashpots:
            run(self.dashpots.resist, velocity.ravel(), self.damping.ravel())

    def assemble(
        self,
        diagonal: Floats | None = None,
        velocity_factor: float = 0.0,
        into: Matrix | None = None,
        run: Run = at_once,
    ) -> Matrix:
        """The last evaluation's tangent, plus a diagonal and a multiple of the damping matrix.

        It goes into `matrix`, or into another of the same pattern.
        """
        matrix = into or self.matrix
        of_members, of_stays = matrix.chains.batches
        matrix.reset(self._zero if diagonal is None else diagonal, run)
        self.members.find_tangents(velocity_factor, *of_members, run)
        self.stays.find_tangents(*of_stays, run)
        if self.shells:
            run(self.shells.assemble, matrix, velocity_factor)
        self.links.assemble(self._link_slots, velocity_factor, matrix.link_blocks, run)
        return matrix

    def commit(self, run: Run = at_once) -> None:
        run(copy, self.displacement.ravel(), self.committed_displacement.ravel())
        self.members.commit(run)
        self.stays.commit(run)
        self.links.commit(run)

    def revert(self) -> None:
        """Drop the trial state, and come to rest in the committed one."""
        self.displacement[:] = self.committed_displacement
        self.velocity[:] = 0.0
        self.evaluate()

    def _state_arrays(self) -> list[Floats]:
        members, links = self.members.state_arrays(), self.links.state_arrays()
        return [self.committed_displacement, *members, *self.stays.state_arrays(), *links]

    def snapshot(self) -> Snapshot:
        return Snapshot(tuple(array.copy() for array in self._state_arrays()))

    def restore(self, snapshot: Snapshot) -> None:
        for array, saved in zip(self._state_arrays(), snapshot.arrays, strict=True):
            array[:] = saved
        self.revert()

    def stored_energy(self) -> float:
        """The recoverable energy of the elements, just after a commit."""
        in_shells = self.shells.stored_energy if self.shells else 0.0
        in_bars = self.members.stored_energy() + self.stays.stored_energy()
        return in_shells + in_bars + self.links.stored_energy()

    def describe_unknown(self, flat_index: int) -> str:
        node, direction = divmod(int(flat_index), 6)
        return f"{self.model.describe_node(node)}, direction {DIRECTIONS[direction]}"
