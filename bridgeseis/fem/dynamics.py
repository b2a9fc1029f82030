"""Implicit time stepping, relative to the ground."""

from typing import NamedTuple

import numpy as np

from bridgeseis.arrays import Floats
from bridgeseis.fem.equilibrium import Equilibrium, Step
from bridgeseis.fem.structure import Structure
from bridgeseis.kernels import newmark, stepping
from bridgeseis.kernels.compiler import Pinned
from bridgeseis.kernels.replay import Replay

ITERATION_LIMIT = 25
# Inertia damps an error that a step leaves, so histories need less precision than statics.
PRECISION = 20.0


class Scheme(NamedTuple):
    alpha: float
    beta: float
    gamma: float

    @classmethod
    def hht(cls, alpha: float) -> "Scheme":
        return cls(alpha, 0.25 * (1.0 - alpha) ** 2, 0.5 - alpha)


class Rayleigh(NamedTuple):
    """C = mass × M + stiffness × the members' initial stiffness, or else their last tangent."""

    mass: float
    stiffness: float
    on_tangent: bool = False
    on_secant: bool = False  # whether a history divides a yielded section's part by its ductility

    @classmethod
    def through(cls, ratio: float, periods: tuple[float, float]) -> "Rayleigh":
        first, second = (2.0 * np.pi / period for period in periods)
        return cls(2.0 * ratio * first * second / (first + second), 2.0 * ratio / (first + second))


class GroundState(NamedTuple):
    """The motion of the ground beneath each unknown, as flat vectors, where it is not uniform."""

    displacement: Floats
    velocity: Floats


class Dynamics:
    """Moves a structure on from rest, in its committed state, under a load that varies.

    Velocities, accelerations and energies are relative to the ground beneath each node.
    """

    def __init__(
        self, structure: Structure, scheme: Scheme, damping: Rayleigh, first_load: Floats
    ) -> None:
        self.structure = structure
        self.equilibrium = Equilibrium(structure, PRECISION)
        self._kernels, self._vectors = Pinned(newmark), Pinned(stepping)
        self.steps = 0
        self.input_energy = self.viscous_energy = self.kinetic_energy = 0.0
        self._scheme = float(scheme.alpha), float(scheme.beta), float(scheme.gamma)
        structure.damp(damping.stiffness, damping.on_tangent)
        mass = (structure.model.masses * structure.free).ravel()
        load = first_load.ravel() * (mass > 0.0)
        acceleration = load / np.where(mass > 0.0, mass, np.inf)
        self.motion = newmark.MotionArrays(
            mass=mass,
            mass_damping=float(damping.mass),
            # The restoring forces equal the dead load but for the last residual, which would
            # otherwise set the structure moving.
            steady_load=structure.restoring.flatten(),
            load=load.copy(),
            velocity=np.zeros_like(mass),
            acceleration=acceleration,
            mean_acceleration=np.zeros_like(mass),
            net_force=load.copy(),
            damping_force=np.zeros_like(mass),
        )
        effective_load, inertia, base_velocity = np.zeros((3, mass.size))
        self._step = Step(effective_load, inertia, base_velocity, recurs=True)
        self._replay = Replay()
        self._forces = structure.restoring.ravel(), structure.damping.ravel()
        self._whole_step = 0.0
        self._guess, self._predicted = np.zeros((2, mass.size))
        self._ground_displacement = np.zeros_like(mass)
        self._element_forces = np.zeros((2, mass.size))
        self._work_of_dead_load = 0.0
        self._stored_at_start = structure.stored_energy()

    def advance(self, dt: float, load: Floats, ground: GroundState | None = None) -> bool:
        """Try a step, at whose end the varying load is the given flat vector."""
        step, structure = self._step, self.structure
        _, beta, gamma = self._scheme
        step.time_step, step.velocity_factor = dt, gamma / (beta * dt)
        common = (self.motion, self._scheme, dt, np.ascontiguousarray(load))
        self._kernels.begin_step(*common, step.load, step.inertia, step.base_velocity, self._guess)
        if not self._whole_step:
            self.equilibrium.try_single_precision(step)
        self._whole_step = max(self._whole_step, dt)
        if ground:
            shift = self._follow(ground)
        if structure.dashpots:
            motion = self.motion
            self._vectors.combine(motion.velocity, dt, motion.acceleration, self._predicted)
            structure.dashpots.begin_step(self._predicted, ground.velocity if ground else None)
        if not self.equilibrium.solve(step, self._guess, ITERATION_LIMIT):
            return False
        if structure.links.needs_shorter_step(dt / self._whole_step, dynamic=True):
            return False
        self._replay.repeat(structure.commit)
        increment, velocity = self.equilibrium.increment, structure.velocity.ravel()
        self._work_of_dead_load += self._vectors.dot(self.motion.steady_load, increment)
        if ground:
            increment, velocity = increment - shift, velocity - ground.velocity
            self._add_work_of_ground(shift)
        input_work, viscous_work, self.kinetic_energy = self._kernels.end_step(
            *common, increment, velocity, *self._forces
        )
        self.input_energy += input_work
        self.viscous_energy += viscous_work
        self.steps += 1
        return True

    def _follow(self, ground: GroundState) -> Floats:
        """Restate the step for increments that include the ground's own, which is returned."""
        step, shift = self._step, ground.displacement - self._ground_displacement
        step.load += step.inertia * shift
        step.base_velocity += ground.velocity - step.velocity_factor * shift
        self._guess += shift
        return shift

    def _add_work_of_ground(self, shift: Floats) -> None:
        """Ground that deforms works against the elements directly."""
        restoring = self.structure.restoring.ravel() - self.motion.steady_load
        forces = np.array([restoring, self.structure.damping.ravel()])
        straining, viscous = (0.5 * (self._element_forces + forces) @ shift).tolist()
        self.input_energy += straining + viscous
        self.viscous_energy += viscous
        self._element_forces = forces
        self._ground_displacement += shift

    def recoverable_energy(self) -> float:
        """The change of the strain energy and of the dead load's potential since the start."""
        return self.structure.stored_energy() - self._stored_at_start - self._work_of_dead_load
