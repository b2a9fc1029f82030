"""The damping forces that stay out of the factor. Vectors are flat, with restrained unknowns."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridgeseis.arrays import Floats, Integers
from bridgeseis.kernels.compiler import kernel


class HeldRows(NamedTuple):
    """The entries of the stiffness matrix in the rows of restrained unknowns."""

    rows: Integers
    columns: Integers
    values: Floats


class ModalArrays(NamedTuple):
    """A dashpot on each of some modes. Single precision keeps them in the processor's cache."""

    unknowns: Integers  # those with mass, then the restrained ones
    first_held: int
    patterns: NDArray[np.float32]  # M φ and its reactions at those unknowns, one row a mode
    viscosities: Floats  # [1/s]
    mass_viscosity: float  # Rayleigh's α, whose forces reach the supports through these modes
    work: NDArray[np.float32]  # two rows


class SlipArrays(NamedTuple):
    """The damping matrix −Σ (b yᵀ + y bᵀ) over the devices, where b · velocity is a slip rate."""

    unknowns: Integers  # the twelve of each device's link
    gradients: Floats  # b at those
    reached: Integers  # the unknowns at which any y is not zero
    partners: NDArray[np.float32]  # y at those, one row a device
    work: NDArray[np.float32]  # two rows


@kernel
def modal_forces(modal: ModalArrays, velocity: Floats, forces: Floats) -> None:
    rates, sums = modal.work[0], modal.work[1]
    for i, unknown in enumerate(modal.unknowns):
        rates[i], sums[i] = velocity[unknown], 0.0
    for mode in range(len(modal.patterns)):
        pattern, rate = modal.patterns[mode], np.float32(0.0)
        for i in range(len(rates)):
            rate += pattern[i] * rates[i]
        force = np.float32(modal.viscosities[mode] * rate)
        for i in range(len(sums)):
            sums[i] += force * pattern[i]
        for i in range(modal.first_held, len(sums)):
            sums[i] += modal.mass_viscosity * rate * pattern[i]
    for i in range(len(forces)):
        forces[i] = 0.0
    for i, unknown in enumerate(modal.unknowns):
        forces[unknown] = sums[i]


@kernel
def relaxation_loads(
    frequency: float, masses: Floats, held: HeldRows, velocity: Floats, loads: Floats
) -> None:
    """Those under which K + σ² M gives the velocity between the dashpots of `add_relaxation`."""
    for i in range(len(masses)):
        loads[i] = frequency * frequency * masses[i] * velocity[i]
    for entry, row in enumerate(held.rows):
        loads[held.columns[entry]] -= held.values[entry] * velocity[row]


@kernel
def add_relaxation(
    viscosity: float,
    frequency: float,
    masses: Floats,
    held: HeldRows,
    velocity: Floats,
    between: Floats,
    forces: Floats,
) -> None:
    """Add the forces of the dashpots a M in series with the dashpots a K/σ².

    `viscosity` is a [1/s] and `frequency` is σ [rad/s]. A mode gets the damping a ω²/(ω² + σ²), and
    a rigid motion gets none.
    """
    squared = frequency * frequency
    for i in range(len(masses)):
        forces[i] += viscosity * masses[i] * (velocity[i] - between[i])
    for row in held.rows:
        between[row] = velocity[row]
    for entry, row in enumerate(held.rows):
        forces[row] += viscosity / squared * held.values[entry] * between[held.columns[entry]]


@kernel
def add_slip_forces(slips: SlipArrays, factor: float, velocity: Floats, forces: Floats) -> None:
    rates, sums = slips.work[0], slips.work[1]
    for i, unknown in enumerate(slips.reached):
        rates[i], sums[i] = velocity[unknown], 0.0
    for device in range(len(slips.partners)):
        partner, pull, rate = slips.partners[device], np.float32(0.0), 0.0
        for i in range(len(rates)):
            pull += partner[i] * rates[i]
        for i in range(12):
            rate += slips.gradients[device, i] * velocity[slips.unknowns[device, i]]
            forces[slips.unknowns[device, i]] -= slips.gradients[device, i] * factor * pull
        push = np.float32(factor * rate)
        for i in range(len(sums)):
            sums[i] += push * partner[i]
    for i, unknown in enumerate(slips.reached):
        forces[unknown] -= sums[i]
