"""The absolute accelerations of the named points."""

import numpy as np

from bridgeseis.arrays import Floats
from bridgeseis.fem.dynamics import Dynamics
from bridgeseis.kernels import accelerations as kernels
from bridgeseis.kernels.compiler import Pinned


class Accelerations:
    """`values` has three columns and a row for each point.

    The method's own acceleration means nothing where there is no mass: it rings from step to step.
    There the displacements are differenced, which needs the next step, so those entries of
    `values` belong to the instant before.
    """

    def __init__(self, dynamics: Dynamics, alpha: float, ground: Floats) -> None:
        structure = dynamics.structure
        nodes = np.array(list(structure.model.points.values()), dtype=np.int64)
        self._of_method, self._alpha = dynamics.motion.acceleration, float(alpha)
        self.late = (structure.free & (structure.model.masses == 0.0))[nodes, :3]
        relative = self._of_method.take(6 * nodes[:, None] + np.arange(3))
        self.values = np.where(self.late, 0.0, relative + ground)
        self.peaks = np.abs(self.values)
        self._last_step, self._kernels = 0.0, Pinned(kernels)
        self._arrays = kernels.PointArrays(
            nodes=nodes,
            late=self.late,
            values=self.values,
            peaks=self.peaks,
            relative=relative,
            displacement=structure.displacement[nodes, :3],
            velocity=np.zeros_like(relative),
            ground=ground + np.zeros_like(relative),
            half_gain=np.zeros_like(relative),
        )

    def update(self, dt: float, ground: Floats, displacements: Floats) -> None:
        """After a step: the ground's acceleration, and all nodes' displacements from the ground."""
        motion = self._of_method, displacements, ground.reshape(-1, 3)
        self._kernels.follow(self._arrays, self._alpha, self._last_step, dt, *motion)
        self._last_step = dt
