"""Beam elements under large rotations."""

import numpy as np

from bridgeseis.arrays import Floats, Integers
from bridgeseis.fem.elements.members import Members
from bridgeseis.fem.model import Model
from bridgeseis.kernels import rotating_members, rotations
from bridgeseis.kernels.replay import Run, at_once


class RotatingMembers(Members):
    """Members that follow rotations of any size."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._turns = np.zeros((len(model.coordinates), rotations.COLUMNS))
        self._poses = np.zeros((len(model.members), rotating_members.POSE_SIZE))

    def respond(
        self,
        displacement: Floats,
        velocity: Floats,
        softening: bool,
        restoring: Floats,
        damping: Floats,
        run: Run = at_once,
    ) -> None:
        turns, poses = self._turns, self._poses
        run(rotations.measure_turns, displacement, turns)
        run(rotating_members.deform, self.arrays, turns, displacement, poses)
        self._respond_in_sections(softening, run)
        run(rotating_members.resist, self._damped, turns, poses, velocity, restoring, damping)

    def find_tangents(self, velocity_factor: float, order: Integers, out: Floats, run: Run) -> None:
        state = self._damped, self._turns, self._poses
        run(rotating_members.find_tangents, *state, float(velocity_factor), order, out)
