"""Newmark's formulas with the weighting of Hilber, Hughes and Taylor (1977). Vectors are flat.

The equation of motion is  M a₁ = (1 + α) r₁ − α r₀,  where r is the load less the restoring and
damping forces.
"""

from typing import NamedTuple

from bridgeseis.arrays import Floats
from bridgeseis.kernels.compiler import kernel


class MotionArrays(NamedTuple):
    """The state after the last converged step."""

    mass: Floats
    mass_damping: float  # Rayleigh's factor of the mass matrix [1/s]
    steady_load: Floats
    load: Floats  # the part that varies
    velocity: Floats
    acceleration: Floats
    mean_acceleration: Floats  # over the last step
    net_force: Floats  # r
    damping_force: Floats


@kernel
def begin_step(
    motion: MotionArrays,
    scheme: tuple[float, float, float],
    dt: float,
    load: Floats,
    effective_load: Floats,
    inertia: Floats,
    base_velocity: Floats,
    guess: Floats,
) -> None:
    """Write the step's equation, divided by 1 + α, in terms of the displacement increment."""
    alpha, beta, gamma = scheme
    weight = 1.0 / (1.0 + alpha)
    per_increment = 1.0 / (beta * dt * dt)
    for i in range(len(load)):
        mass, velocity, acceleration = motion.mass[i], motion.velocity[i], motion.acceleration[i]
        base_acceleration = -per_increment * dt * (velocity + (0.5 - beta) * dt * acceleration)
        base_velocity[i] = velocity + dt * ((1 - gamma) * acceleration + gamma * base_acceleration)
        effective_load[i] = (
            motion.steady_load[i]
            + load[i]
            - weight * (alpha * motion.net_force[i] + mass * base_acceleration)
            - motion.mass_damping * mass * base_velocity[i]
        )
        inertia[i] = mass * per_increment * (weight + motion.mass_damping * gamma * dt)
        # The acceleration itself rings from step to step at unknowns without mass.
        guess[i] = dt * (velocity + 0.5 * dt * motion.mean_acceleration[i])


@kernel
def end_step(
    motion: MotionArrays,
    scheme: tuple[float, float, float],
    dt: float,
    load: Floats,
    increment: Floats,
    velocity: Floats,
    restoring: Floats,
    damping: Floats,
) -> tuple[float, float, float]:
    """Advance the state. Returns the step's input and viscous work, and the kinetic energy."""
    gamma = scheme[2]
    per_time, per_gamma = 1.0 / dt, 1.0 / gamma
    input_work = viscous_work = kinetic = 0.0
    # The compiler vectorises only loops over a few arrays.
    for i in range(len(load)):
        mean = (velocity[i] - motion.velocity[i]) * per_time
        motion.acceleration[i] += (mean - motion.acceleration[i]) * per_gamma
        motion.mean_acceleration[i], motion.velocity[i] = mean, velocity[i]
    for i in range(len(load)):
        damping_force = damping[i] + motion.mass_damping * motion.mass[i] * velocity[i]
        viscous_work += (motion.damping_force[i] + damping_force) * increment[i]
        kinetic += motion.mass[i] * velocity[i] * velocity[i]
        motion.damping_force[i] = damping_force
    for i in range(len(load)):
        input_work += (motion.load[i] + load[i]) * increment[i]
        motion.load[i] = load[i]
        motion.net_force[i] = (
            motion.steady_load[i] + load[i] - restoring[i] - motion.damping_force[i]
        )
    return 0.5 * input_work, 0.5 * viscous_work, 0.5 * kinetic
