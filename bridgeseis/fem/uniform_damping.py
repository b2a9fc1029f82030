"""Viscous damping with one ratio in every mode of the structure, and none across its devices.

The matrix is  C = β K_members + Pᵀ (α M + R) P.  R holds the relaxing terms of a `Band`, and a
correction of low rank that makes the ratio exact in the modes with much mass. P takes out of a
velocity the static shapes of the devices' slips, which leaves only what strains the structure.

α M and β K are in the factor, as Rayleigh's are. R is small beside the inertia, so it acts once a
step, on a predicted velocity. What P adds can be stiff, as at the top of a light pier, and is
iterated on.
"""

import numpy as np

from bridgeseis.arrays import Floats
from bridgeseis.fem.damping_band import Band
from bridgeseis.fem.matrix import Matrix
from bridgeseis.fem.strained_modes import StrainedModes
from bridgeseis.fem.structure import Structure
from bridgeseis.kernels import dashpots as kernels
from bridgeseis.kernels.compiler import Pinned
from bridgeseis.kernels.stepping import combine, dot

# Of the highest frequency that counts. A higher top costs Newton iterations, and a lower one
# overdamps more of the high modes with little mass.
BAND_TOP = 0.25
LONGEST_PERIOD = 50.0  # [s] of the band; only a near mechanism has more
# A predicted velocity is stable while a mode's damping 2 ξ ω, times the step, is under 1.
MOST_PER_STEP = 0.7
MOST_TAKEN_BACK = 0.75  # of what the stiffness term gives a mode above the band
SWEEPS = 40  # of Gauss and Seidel over the corrections, which devices couple
GRADIENT_LIMIT = 30
GRADIENT_TOLERANCE = 3e-2  # of the first residual, in the matrix's own norm; Newton does the rest
# While it changes a correction by less than this share, Newton's method alone copes with it. That
# is looked at every so many steps, and in any step that is slow to converge.
SLIGHT, REVIEW, FORGETTING = 1e-2, 8, 0.8


class UniformDamping:
    """Built about a structure at rest, for steps of at most `dt`. Vectors are flat."""

    def __init__(self, structure: Structure, modes: StrainedModes, ratio: float, dt: float) -> None:
        top = min(BAND_TOP * modes.highest, 0.5 * MOST_PER_STEP / (ratio * dt))
        bottom = min(max(modes.lowest, 2.0 * np.pi / LONGEST_PERIOD), top / 3.0)
        self.band = band = Band.between(ratio, bottom, top)
        self._kernels = Pinned(kernels)
        self._masses = (structure.model.masses * structure.free).ravel()
        self._held = _held_rows(structure)
        self._work = np.zeros((5, self._masses.size))
        self._predicted_forces, self._between = np.zeros((2, self._masses.size))
        self._terms = [
            (_factored(structure, frequency), viscosity, frequency)
            for viscosity, frequency in zip(band.viscosities, band.frequencies, strict=True)
        ]
        stiffness = _factored(structure, 0.0)
        self._modal = self._modal_dashpots(stiffness, modes.shapes)
        # A row for each device: a unit pair of forces across it, and the static shape of its slip.
        self._pairs = np.zeros((len(modes.devices), self._masses.size))
        np.put_along_axis(self._pairs, modes.unknowns, modes.gradients, axis=1)
        slip_shapes = _solved(stiffness, modes.device_stiffnesses[:, None] * self._pairs)
        straining = modes.shapes - modes.slips(modes.shapes) @ slip_shapes
        self.ratios = self._correct(modes, straining, ratio, dt)

        forces = self._forces_of(slip_shapes)
        partners = forces - 0.5 * (forces @ slip_shapes.T) @ self._pairs
        reached = np.flatnonzero(partners.any(axis=0))
        self._slips = kernels.SlipArrays(
            unknowns=modes.unknowns,
            gradients=modes.gradients,
            reached=reached,
            partners=np.ascontiguousarray(partners[:, reached], np.float32),
            work=np.zeros((2, len(reached)), np.float32),
        )
        self._steps = self._iterations = 0  # the latter of the present step
        self._upset = 1.0  # the share of a correction that this damping has lately changed
        self._drag = band.mass * self._masses * slip_shapes
        self._has_devices = bool(len(partners))

    def _modal_dashpots(self, stiffness: Matrix, shapes: Floats) -> kernels.ModalArrays:
        """Each mode's inertia, with its reactions, so that a rigid motion does no work on it."""
        rows, columns, values = self._held
        patterns = self._masses * shapes
        for load, deflection in zip(patterns, _solved(stiffness, patterns), strict=True):
            load += np.bincount(rows, values * deflection[columns], len(load))
        moving = np.flatnonzero(self._masses)
        unknowns = np.append(moving, np.flatnonzero(np.bincount(rows)))
        return kernels.ModalArrays(
            unknowns=unknowns,
            first_held=len(moving),
            patterns=np.ascontiguousarray(patterns[:, unknowns], np.float32),
            viscosities=np.zeros(len(shapes)),
            mass_viscosity=self.band.mass,
            work=np.zeros((2, len(unknowns)), np.float32),
        )

    def _correct(self, modes: StrainedModes, straining: Floats, ratio: float, dt: float) -> Floats:
        """Set each mode's own dashpot, and return the ratios that the modes then have."""
        # All of these are a mode's 2 ξ ω.
        critical, on_masses = 2.0 * modes.frequencies, self.band.on_masses(modes.frequencies)
        in_members = self.band.stiffness * modes.member_stiffnesses
        given = in_members + np.einsum("mi,mi->m", straining, self._forces_of(straining))
        least = -on_masses - MOST_TAKEN_BACK * np.minimum(in_members, MOST_PER_STEP / dt)
        most = MOST_PER_STEP / dt - on_masses + self.band.mass
        # The share of each column's dashpot that the mode of each row feels.
        reach = ((self._masses * straining) @ modes.shapes.T) ** 2
        corrections = self._modal.viscosities
        corrections[modes.of_devices] = -on_masses[modes.of_devices]
        for _ in range(SWEEPS if len(modes.devices) else 1):
            for mode in np.flatnonzero(~modes.of_devices):
                lacking = ratio * critical[mode] - given[mode] - reach[mode] @ corrections
                wanted = corrections[mode] + lacking / reach[mode, mode]
                corrections[mode] = min(max(wanted, least[mode]), most[mode])
        return (given + reach @ corrections) / critical

    def _forces_of(self, velocities: Floats) -> Floats:
        """(α M + R) times each row."""
        forces = np.zeros_like(velocities)
        for velocity, out in zip(velocities, forces, strict=True):
            self._apply(velocity, out)
        return forces + self.band.mass * self._masses * velocities

    def _apply(self, velocity: Floats, forces: Floats) -> None:
        """forces = R × velocity."""
        self._kernels.modal_forces(self._modal, velocity, forces)
        shared = self._masses, self._held, velocity, self._between
        for matrix, viscosity, frequency in self._terms:
            self._kernels.relaxation_loads(frequency, *shared)
            matrix.solve(self._between, self._between)
            self._kernels.add_relaxation(viscosity, frequency, *shared, forces)

    def begin_step(self, predicted: Floats, of_ground: Floats | None) -> None:
        """The velocity is relative to the ground beneath each node, as is the mass term's."""
        self._steps, self._iterations = self._steps + 1, 0
        forces = self._predicted_forces
        self._apply(predicted if of_ground is None else predicted + of_ground, forces)
        if of_ground is not None:
            forces += (self._drag @ of_ground) @ self._pairs

    def resist(self, velocity: Floats, damping: Floats) -> None:
        """Add the forces to `damping`."""
        damping += self._predicted_forces
        if self._has_devices:
            self._kernels.add_slip_forces(self._slips, 1.0, velocity, damping)

    def refine(self, matrix: Matrix, velocity_factor: float, loads: Floats, motion: Floats) -> None:
        """Correct a `motion` that was solved for without this damping in the matrix.

        Conjugate gradients, with `matrix` as the preconditioner. Its product with each direction
        follows the direction's own recurrence.
        """
        self._iterations += 1
        is_slight = self._upset < SLIGHT and self._iterations <= 2 and self._steps % REVIEW
        first = size = dot(loads, motion) if self._has_devices and not is_slight else 0.0
        if not first > 0.0:
            return
        residual, solved, direction, product, image = self._work
        residual[:], product[:], direction[:], motion[:] = loads, loads, motion, 0.0
        self._upset *= FORGETTING
        for _ in range(GRADIENT_LIMIT):
            image[:] = product
            self._kernels.add_slip_forces(self._slips, velocity_factor, direction, image)
            curvature = dot(direction, image)
            length = size / curvature if curvature > 0.0 else 1.0
            combine(motion, length, direction, motion)
            combine(residual, -length, image, residual)
            previous, size = size, dot(residual, matrix.solve(residual, solved))
            self._upset = max(self._upset, abs(size / first) ** 0.5, abs(length - 1.0))
            if not (curvature > 0.0 and size > GRADIENT_TOLERANCE**2 * first):
                motion += solved
                return
            combine(solved, size / previous, direction, direction)
            combine(residual, size / previous, product, product)


def _held_rows(structure: Structure) -> kernels.HeldRows:
    values, (rows, columns) = structure.assemble().triplets()
    held = structure.model.restraints.ravel()[rows] & (values != 0.0)
    return kernels.HeldRows(rows[held], columns[held], values[held])


def _factored(structure: Structure, frequency: float) -> Matrix:
    """K + σ² M, apart from the structure's own matrix."""
    matrix = structure.assemble(frequency**2 * structure.model.masses).copy()
    matrix.factor()
    return matrix


def _solved(matrix: Matrix, loads: Floats) -> Floats:
    return np.reshape([matrix.solve(load) for load in loads], loads.shape)
