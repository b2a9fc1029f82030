"""Stays and bars."""

import math

import numpy as np

from bridgeseis.arrays import Floats, Integers
from bridgeseis.fem.model import Model, Stay
from bridgeseis.kernels import stays as kernels
from bridgeseis.kernels.batches import added_to
from bridgeseis.kernels.compiler import Pinned
from bridgeseis.kernels.replay import Run, at_once

CHORD_ROUNDING = 1e-14  # of a chord's length
FIRM_FLOW = 0.01  # m: more than any probe of a linearisation


def _law(stay: Stay, length: float) -> tuple[float, float, float]:
    """The yield force, its rise with plastic stretch, and the plastic stretch at breaking."""
    if stay.yield_stress is None:
        return math.inf, 0.0, math.inf
    strength = stay.breaking_stress or stay.yield_stress
    stretch = length * (stay.ultimate_strain - strength / stay.modulus)
    gain = stay.area * (strength - stay.yield_stress)
    return stay.area * stay.yield_stress, gain / stretch, stretch


class Stays:
    """All the stays and bars of a model.

    Their forces cannot tell a motion smaller than `resolution` [m] from rounding.
    """

    def __init__(self, model: Model) -> None:
        stays, count = model.stays, len(model.stays)
        anchors = model.stay_anchors
        chords = anchors[:, 1] - anchors[:, 0]
        lengths = np.linalg.norm(chords, axis=1)
        self.areas = np.array([stay.area for stay in stays], dtype=float)
        self.arrays = kernels.StayArrays(
            nodes=model.stay_nodes,
            offsets=(anchors - model.coordinates[model.stay_nodes]).reshape(count, 6),
            chord=chords,
            drawn_length=lengths,
            axial_stiffness=self.areas * [stay.modulus for stay in stays] / lengths,
            prestress=np.array([stay.prestress for stay in stays], dtype=float),
            tension_only=np.array([stay.tension_only for stay in stays], dtype=float),
            direction=np.zeros((count, 3)),
            length=lengths.copy(),
            force=np.zeros(count),
            tangent=np.zeros(count),
            second_order=np.array([stay.second_order for stay in stays], dtype=float),
            law=np.reshape(list(map(_law, stays, lengths.tolist())), (count, 3)),
            state=np.zeros((count, kernels.STORED + 1)),
        )
        self._stiffness = np.zeros((count, 6))
        self.can_yield = any(stay.yield_stress for stay in stays)
        self._kernels = Pinned(kernels)
        self.resolution = CHORD_ROUNDING * float(lengths.sum())

    def respond(self, displacement: Floats, restoring: Floats, run: Run = at_once) -> None:
        if len(self.areas):
            run(kernels.respond, self.arrays, displacement, restoring)

    def _find_stiffness(self, run: Run) -> None:
        run(kernels.find_stiffness, self.arrays, self._stiffness)

    def find_tangents(self, order: Integers, out: Floats, run: Run) -> None:
        """In the batches of `kernels.batches`."""
        if len(self.areas):
            self._find_stiffness(run)
            run(kernels.find_tangents, self.arrays, self._stiffness, order, out)

    def assemble(self, slots: Integers, blocks: Floats) -> None:
        with added_to(slots, blocks) as batches:
            self.find_tangents(*batches, at_once)

    def commit(self, run: Run) -> None:
        if self.can_yield:
            run(kernels.commit, self.arrays)

    def measure_damage(self, damage: Floats, run: Run) -> None:
        """Fill in each stay's committed plastic stretch, over that at which it breaks."""
        if self.can_yield:
            run(kernels.list_damage, self.arrays, damage)

    def broken(self) -> Integers:
        return np.flatnonzero(self.arrays.state[:, kernels.BROKEN])

    def freeze(self) -> None:
        """Keep each stay on the branch of its last evaluation, until `arrays` are put back."""
        arrays = self.arrays
        arrays.tension_only[arrays.tangent > 0.0] = 0.0
        flow = np.sign(arrays.state[:, kernels.TRIAL_PLASTIC] - arrays.state[:, kernels.PLASTIC])
        arrays.law[flow == 0.0, kernels.YIELD_FORCE] = math.inf
        arrays.state[:, kernels.PLASTIC] -= FIRM_FLOW * flow
        arrays.law[:, kernels.BREAKING_STRETCH] = math.inf

    def stored_energy(self) -> float:
        return self._kernels.stored_energy(self.arrays) if len(self.areas) else 0.0

    def dissipated_energy(self) -> Floats:
        return self.arrays.state[:, kernels.DISSIPATED]

    def state_arrays(self) -> list[Floats]:
        return [self.arrays.state]
