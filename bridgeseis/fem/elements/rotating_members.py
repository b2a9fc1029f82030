"""Beam elements under large rotations."""

import numpy as np

from bridgeseis.arrays import Floats, Integers
from bridgeseis.fem.elements.members import Members
from bridgeseis.fem.model import Model
from bridgeseis.kernels import rotating_members, rotations
from bridgeseis.kernels.compiler import Pinned


class RotatingMembers(Members):
    """Members that follow rotations of any size."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._rotating = Pinned(rotating_members)
        self._turns = np.zeros((len(model.coordinates), rotations.COLUMNS))
        self._poses = np.zeros((len(model.members), rotating_members.POSE_SIZE))

    def respond(
        self,
        displacement: Floats,
        velocity: Floats,
        softening: bool,
        restoring: Floats,
        damping: Floats,
    ) -> None:
        arrays, turns, poses = self.arrays, self._turns, self._poses
        rotations.measure_turns(displacement, turns)
        self._rotating.deform(arrays, turns, displacement, poses)
        self._respond_in_sections(softening)
        self._rotating.resist(self._damped, turns, poses, velocity, restoring, damping)

    def find_tangents(self, velocity_factor: float, order: Integers, out: Floats) -> None:
        turns, poses = self._turns, self._poses
        self._rotating.find_tangents(self._damped, turns, poses, velocity_factor, order, out)
