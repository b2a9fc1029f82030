"""What drives a history."""

from typing import NamedTuple

import numpy as np

from bridgeseis.arrays import Floats
from bridgeseis.fem.dynamics import GroundState
from bridgeseis.fem.response import XYZ
from bridgeseis.fem.structure import Structure
from bridgeseis.kernels import stepping
from bridgeseis.kernels.compiler import Pinned
from bridgeseis.motions.motion import GroundMotion
from bridgeseis.results.result import Dataset, Result


class Instant(NamedTuple):
    """The excitation at one time."""

    load: Floats
    ground_acceleration: Floats  # beneath all the named points, or beneath each
    ground: GroundState | None = None  # where the supports move differently


class Excitation:
    """Load patterns times factors, which are given on the time grid and linear in between.

    The first three factors are the ground's accelerations, whose patterns are −M ι.
    """

    def __init__(self, dt: float, factors: Floats, patterns: Floats) -> None:
        self.dt = dt
        self.factors = factors
        self.patterns = patterns
        self._kernels = Pinned(stepping)
        self.step_count = len(factors) - 1

    @classmethod
    def uniform(cls, structure: Structure, motion: GroundMotion, dt: float) -> "Excitation":
        return cls(dt, motion.sampled(dt), cls.inertia_patterns(structure))

    @staticmethod
    def inertia_patterns(structure: Structure) -> Floats:
        masses = structure.model.masses * structure.free
        return np.array([(-masses * np.eye(6)[axis]).ravel() for axis in range(3)])

    def factors_at(self, step: int, share: float) -> Floats:
        """The factors at a share of the way from the grid's point `step` to the next."""
        if share == 1.0:
            return self.factors[step + 1]
        return (1.0 - share) * self.factors[step] + share * self.factors[step + 1]

    def at(self, step: int, share: float) -> Instant:
        factors = self.factors_at(step, share)
        load = np.empty(self.patterns.shape[1])
        self._kernels.mix(factors, self.patterns, load)
        return Instant(load, factors[:3])

    def report(self, result: Result) -> None:
        result.datasets |= self.datasets()

    def datasets(self) -> dict[str, Dataset]:
        return {
            "ground_motion/time": Dataset(self.dt * np.arange(len(self.factors)), "s"),
            "ground_motion/acceleration": Dataset(self.factors[:, :3], "m/s2", XYZ),
        }
