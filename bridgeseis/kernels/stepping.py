"""Arithmetic on whole nodal vectors, fused so that a step makes few passes over them.

All vectors are flat.
"""

import math

from bridgeseis.arrays import Floats, Integers
from bridgeseis.kernels.compiler import kernel


@kernel
def move(
    start: Floats,
    increment: Floats,
    base_velocity: Floats,
    velocity_factor: float,
    displacement: Floats,
    velocity: Floats,
) -> None:
    for i in range(len(start)):
        displacement[i] = start[i] + increment[i]
        velocity[i] = base_velocity[i] + velocity_factor * increment[i]


@kernel
def unbalance(
    load: Floats,
    restoring: Floats,
    damping: Floats,
    inertia: Floats,
    increment: Floats,
    residual: Floats,
) -> None:
    for i in range(len(load)):
        residual[i] = load[i] - restoring[i] - damping[i] - inertia[i] * increment[i]


@kernel
def weighted_norm(weights: Floats, vector: Floats) -> float:
    squares = 0.0
    for i in range(len(vector)):
        weighted = weights[i] * vector[i]
        squares += weighted * weighted
    return math.sqrt(squares)


@kernel
def weighted_distance(weights: Floats, vector: Floats, origin: Floats) -> float:
    squares = 0.0
    for i in range(len(vector)):
        weighted = weights[i] * (vector[i] - origin[i])
        squares += weighted * weighted
    return math.sqrt(squares)


@kernel
def sizes(
    force_weights: Floats,
    residual: Floats,
    restoring: Floats,
    first_restoring: Floats,
    motion_weights: Floats,
    correction: Floats,
    increment: Floats,
) -> tuple[float, float, float, float, float]:
    """The work of the residual on the correction, then the weighted norms of the residual, of the
    change of the restoring forces, of the correction and of the increment."""
    work = unbalanced = changed = corrected = moved = 0.0
    for i in range(len(residual)):
        work += correction[i] * residual[i]
        unbalanced += (force_weights[i] * residual[i]) ** 2
        changed += (force_weights[i] * (restoring[i] - first_restoring[i])) ** 2
        corrected += (motion_weights[i] * correction[i]) ** 2
        moved += (motion_weights[i] * increment[i]) ** 2
    return work, math.sqrt(unbalanced), math.sqrt(changed), math.sqrt(corrected), math.sqrt(moved)


@kernel
def copy(values: Floats, out: Floats) -> None:
    """For short vectors, it is several times as fast as numpy's."""
    for i in range(len(out)):
        out[i] = values[i]


@kernel
def clear(values: Floats) -> None:
    for i in range(len(values)):
        values[i] = 0.0


@kernel
def mix(factors: Floats, rows: Floats, out: Floats) -> None:
    """out = factors @ rows."""
    clear(out)
    for row, factor in enumerate(factors):
        for i in range(len(out) if factor else 0):
            out[i] += factor * rows[row, i]


@kernel
def dot(left: Floats, right: Floats) -> float:
    product = 0.0
    for i in range(len(left)):
        product += left[i] * right[i]
    return product


@kernel
def add_by_owner(values: Floats, weights: Floats, owners: Integers, totals: Floats) -> None:
    """Add each weighted value to the total of its owner. A negative owner is none."""
    run = 0.0  # neighbours mostly share an owner, and each sum in memory would wait for the last
    for i, owner in enumerate(owners):
        run += weights[i] * values[i]
        if i + 1 == len(owners) or owners[i + 1] != owner:
            if owner >= 0:
                totals[owner] += run
            run = 0.0


@kernel
def gather(values: Floats, positions: Integers, origins: Floats, out: Floats) -> None:
    """out = values[positions] − origins."""
    for i, position in enumerate(positions):
        out[i] = values[position] - origins[i]


@kernel
def combine(first: Floats, factor: float, second: Floats, out: Floats) -> None:
    """out = first + factor × second."""
    for i in range(len(out)):
        out[i] = first[i] + factor * second[i]
