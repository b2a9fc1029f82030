"""Newton iteration to equilibrium, for static and dynamic steps alike.

Every step minimises a potential, so a positive definite matrix and a line search always lead
downhill. The exact tangent is used while it is positive definite. Where softening fibres spoil
that, their slopes count as zero, and the line search makes up for the matrix being too stiff.
"""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from bridgeseis.arrays import Floats
from bridgeseis.fem.matrix import Matrix
from bridgeseis.fem.rough_matrix import RoughMatrix
from bridgeseis.fem.structure import Structure
from bridgeseis.kernels import stepping
from bridgeseis.kernels.compiler import Pinned
from bridgeseis.kernels.replay import Replay, Run
from bridgeseis.kernels.stepping import combine, weighted_distance, weighted_norm

FORCE_TOLERANCE = 1e-4  # of the largest change of the nodal forces so far
CORRECTION_TOLERANCE = 1e-4  # of the largest increment so far
ROUNDING = 1e-12  # a correction this small beside the displacements cannot be improved on
SLOPE_TOLERANCE = 0.5  # the line search ends when the potential's slope has fallen to this share
LINE_SEARCH_TRIALS = 8
NEAR_MISS = 2.0  # a history's first iteration within this many tolerances keeps its factor
# A factor of single precision is faster, and the residuals keep the answer exact.
ROUGH_NODES = 50  # the fewest for which that repays loading its kernels
ROUGH_ERROR = 1e-3  # the most that it may be out in a solution
ROUGH_ITERATIONS = 4  # a step that needs more goes on in double precision


@dataclass(eq=False)
class Control:
    """Load patterns whose factors are found so that `gauges` · increment equals `advances`.

    Patterns and gauges are flat rows.
    """

    patterns: Floats
    gauges: Floats
    advances: Floats
    factor_changes: Floats = field(init=False)  # the answer

    def __post_init__(self) -> None:
        self.factor_changes = np.zeros(len(self.patterns))


@dataclass(eq=False)
class Step:
    """The equations  load − restoring − damping − inertia × increment = 0.  Vectors are flat.

    The velocity is  base_velocity + velocity_factor × increment.
    """

    load: Floats
    inertia: Floats
    base_velocity: Floats
    velocity_factor: float = 0.0
    time_step: float = 0.0
    control: Control | None = None
    # Whether it is solved again and again, with only its numbers and the structure's state changed.
    recurs: bool = False

    @classmethod
    def static(cls, load: Floats, control: Control | None = None) -> "Step":
        return cls(load.ravel(), np.zeros(load.size), np.zeros(load.size), control=control)


class _Sizes(NamedTuple):
    """As `stepping.sizes` returns them."""

    slope: float
    residual: float
    force_change: float
    correction: float
    increment: float


class Equilibrium:
    """Solves steps from a structure's committed state. The caller commits, or tries another."""

    def __init__(self, structure: Structure, precision: float = 1.0) -> None:
        """`precision` multiplies the tolerances."""
        self.structure = structure
        self.iterations = 0
        self.stable = True  # whether the last matrix was positive definite, given the control
        self._precision = precision
        self._start = structure.committed_displacement.ravel()
        self._displacement = structure.displacement.ravel()
        self._velocity = structure.velocity.ravel()
        self._restoring, self._damping = structure.restoring.ravel(), structure.damping.ravel()
        self._first_restoring = self._restoring.copy()
        self.increment, self.residual, self._correction, self._base, self._scratch = np.zeros(
            (5, self._start.size)
        )
        # Moments and rotations are weighed against forces and translations by a member's length.
        lengths = structure.members.arrays.length
        arm = float(lengths.mean()) if len(lengths) else 1.0
        self._motion_weights = (structure.free * np.repeat([1.0, arm], 3)).ravel()
        self._force_weights = (structure.free * np.repeat([1.0, 1.0 / arm], 3)).ravel()
        self._measured = (
            *(self._force_weights, self.residual, self._restoring, self._first_restoring),
            *(self._motion_weights, self._correction, self.increment),
        )
        self._kernels, self._replay = Pinned(stepping), Replay()
        self._force_scale = self._increment_scale = 0.0
        self._matrix = structure.matrix
        self._rough: Matrix | None = None

    def try_single_precision(self, step: Step) -> None:
        """Factor in single precision from now on, if that solves steps like this one well."""
        structure = self.structure
        if len(structure.free) < ROUGH_NODES + 2 * structure.matrix.split:
            return
        rough = RoughMatrix(structure.matrix)
        # Every unknown is loaded in proportion to its stiffness, so that none goes untested.
        terms = step.inertia, step.velocity_factor
        scales = np.sqrt(np.abs(structure.assemble(*terms).diagonal())).ravel()
        if structure.matrix.factor() or structure.assemble(*terms, rough).factor():
            return
        for loads in (step.inertia, scales * np.cos(np.arange(scales.size) ** 2.0)):
            exact = structure.matrix.solve(loads)
            error = weighted_distance(scales, rough.solve(loads), exact)
            if not error <= ROUGH_ERROR * weighted_norm(scales, exact):
                return
        self._rough = rough

    def solve(self, step: Step, guess: Floats | None = None, iteration_limit: int = 40) -> bool:
        """Iterate from a guess of the increment, which also moves any restrained unknown."""
        if not step.recurs:
            self._replay.forget()
        self.increment[:] = 0.0 if guess is None else guess
        self._evaluate(step)
        keeps_factor = False
        for iteration in range(iteration_limit):
            self.iterations += 1
            if not (keeps_factor or (iteration < ROUGH_ITERATIONS and self._factor_roughly(step))):
                self._factor(step)
            self._find_correction(step)
            # A step that must first reach its control's target is not searched along.
            sizes = self._advance(step, self.stable and not (step.control and iteration == 0))
            if not math.isfinite(sizes.residual):
                return False
            if self._has_converged(sizes, step):
                return True
            near = NEAR_MISS * self._precision * FORCE_TOLERANCE * self._force_scale
            keeps_factor = step.recurs and self.stable and not iteration and sizes.residual < near
        return False

    def forget_scales(self) -> None:
        """Keep the large forces of one push from loosening the tolerances of the next."""
        self._force_scale = self._increment_scale = 0.0

    def worst_unknown(self) -> str:
        """Where the last iteration was furthest from equilibrium."""
        error = np.nan_to_num(np.abs(self._force_weights * self.residual))
        return self.structure.describe_unknown(int(error.argmax()))

    def _evaluate(self, step: Step) -> None:
        self._replay.repeat(self._find_residual, step, step.time_step, step.velocity_factor)

    def _find_residual(
        self, step: Step, time_step: float, velocity_factor: float, run: Run
    ) -> None:
        motion = float(velocity_factor), self._displacement, self._velocity
        run(stepping.move, self._start, self.increment, step.base_velocity, *motion)
        self.structure.evaluate(time_step, True, run)
        forces = step.load, self._restoring, self._damping, step.inertia
        run(stepping.unbalance, *forces, self.increment, self.residual)
        if control := step.control:
            run(_add_rows, self.residual, control.factor_changes, control.patterns)

    def _assemble(self, step: Step, velocity_factor: float, matrix: Matrix, run: Run) -> None:
        self.structure.assemble(step.inertia, velocity_factor, matrix, run)

    def _solve_for_correction(self, matrix: Matrix, run: Run) -> None:
        matrix.solve(self.residual, self._correction, run)

    def _solve_for_next(self, matrix: Matrix, run: Run) -> None:
        matrix.solve(self.residual, self._scratch, run)

    def _factored(self, step: Step, matrix: Matrix) -> int:
        """Make it the matrix in use. Returns the number of its unstable modes."""
        self._matrix = matrix
        self._replay.repeat(self._assemble, step, step.velocity_factor, matrix)
        return matrix.factor()

    def _factor_roughly(self, step: Step) -> bool:
        """Whether there is a factor of single precision, and it is stable."""
        if self._rough is None:
            return False
        self.stable = self._factored(step, self._rough) == 0
        return self.stable

    def _factor(self, step: Step) -> None:
        """Factor the exact tangent if it is stable, and else the one without softening."""
        for softening in (True, False):
            if not softening:
                self.structure.evaluate(step.time_step, softening)
            unstable_modes = self._factored(step, self.structure.matrix)
            if step.control:
                self._pattern_motions = np.array(
                    [self._matrix.solve(own) for own in step.control.patterns]
                )
                if unstable_modes:
                    unstable_modes -= min(unstable_modes, self._held_modes(step.control))
            self.stable = unstable_modes == 0
            if self.stable:
                break

    def _held_modes(self, control: Control) -> int:
        """Past its peak load, each pattern's control holds one unstable mode."""
        flexibility = np.nan_to_num(control.patterns @ self._pattern_motions.T)
        return int((np.linalg.eigvalsh(flexibility) < 0.0).sum())

    def _find_correction(self, step: Step) -> None:
        self._replay.repeat(self._solve_for_correction, self._matrix)
        if self.stable and (dashpots := self.structure.dashpots):
            dashpots.refine(self._matrix, step.velocity_factor, self.residual, self._correction)
        if control := step.control:
            missing = control.advances - control.gauges @ (self.increment + self._correction)
            flexibility = control.gauges @ self._pattern_motions.T
            try:
                changes = np.linalg.solve(flexibility, missing).astype(float)
            except np.linalg.LinAlgError:
                changes = np.full(len(missing), np.nan)  # ends the iteration as not converged
            control.factor_changes += changes
            _add_rows(self._correction, changes, self._pattern_motions)
            _add_rows(self.residual, changes, control.patterns)

    def _advance(self, step: Step, search: bool) -> _Sizes:
        """Move along the correction to near the potential's minimum."""
        kernels, increment = self._kernels, self.increment
        kernels.copy(increment, self._base)
        first_slope = kernels.dot(self._correction, self.residual)
        short, long = (0.0, first_slope), None
        length = 1.0
        for _ in range(LINE_SEARCH_TRIALS):
            kernels.combine(self._base, length, self._correction, increment)
            self._evaluate(step)
            sizes = _Sizes._make(kernels.sizes(*self._measured))
            slope = sizes.slope
            if not (search and abs(slope) > SLOPE_TOLERANCE * first_slope > 0.0):
                break
            if self._is_rounding(sizes.correction):
                break
            if slope > 0.0:
                short = (length, slope)
            else:
                long = (length, slope)
            length = 2.0 * length if long is None else _between(short, long)
        return sizes

    def _is_rounding(self, correction: float) -> bool:
        size = self._kernels.weighted_norm(self._motion_weights, self._displacement)
        return correction <= ROUNDING * size + self.structure.stays.resolution

    def _has_converged(self, sizes: _Sizes, step: Step) -> bool:
        """Test the residual, and the correction that it would cause with the last factor.

        In a history, that solution is spared if the last correction itself would have passed.
        """
        force_scale, correction = max(self._force_scale, sizes.force_change), sizes.correction
        if sizes.residual > self._precision * FORCE_TOLERANCE * force_scale:
            return self._is_rounding(correction)
        scale = max(self._increment_scale, sizes.increment)
        allowed = self._precision * CORRECTION_TOLERANCE * scale
        if not (step.time_step and correction <= allowed):
            self._replay.repeat(self._solve_for_next, self._matrix)
            correction = self._kernels.weighted_norm(self._motion_weights, self._scratch)
            if correction > allowed:
                return self._is_rounding(correction)
        self._force_scale, self._increment_scale = force_scale, scale
        return True


def _add_rows(vector: Floats, factors: Floats, rows: Floats) -> None:
    for row in range(len(rows)):
        combine(vector, factors[row], rows[row], vector)


def _between(short: tuple[float, float], long: tuple[float, float]) -> float:
    """The secant's zero between two (length, slope) points, kept away from both."""
    share = short[1] / (short[1] - long[1])
    return short[0] + min(max(share, 0.1), 0.9) * (long[0] - short[0])
