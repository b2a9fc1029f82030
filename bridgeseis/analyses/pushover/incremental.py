"""Aydınoğlu's incremental response spectrum analysis, after Kämper (2025), section 2.2.

Each step is a spectrum analysis of the bridge as it then stands, for a share of what each mode
has yet to do. The combined increments add up, and tell each section and link its next stiffness.
Aydınoğlu steps from one plastic hinge to the next. Fibres soften all the way, so here a step is cut
until the stiffness changes little within it.
"""

import time
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field, model_validator

from bridgeseis.analyses.analysis import Analysis, Inputs
from bridgeseis.analyses.envelope import Envelope
from bridgeseis.analyses.gravity import DeadLoadState
from bridgeseis.analyses.linear.combination import (
    DirectionRule,
    ModeRule,
    check_direction_rule,
    combine_directions,
    combine_modes,
)
from bridgeseis.analyses.linear.oscillators import Oscillators
from bridgeseis.analyses.linear.selection import ModeChoice
from bridgeseis.analyses.pushover.bilinear import fit_final_slope
from bridgeseis.analyses.pushover.doubts import SOFTENED, Doubts, ductility
from bridgeseis.analyses.pushover.estimate import add_estimate, check_drift
from bridgeseis.analyses.pushover.modal.study import modes_of
from bridgeseis.analyses.pushover.softened import SoftenedBridge
from bridgeseis.arrays import Floats
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import Ratio
from bridgeseis.fem.errors import AnalysisStopped
from bridgeseis.fem.modes import Modes
from bridgeseis.fem.response import XYZ
from bridgeseis.motions.design_spectrum import DesignSpectrum
from bridgeseis.motions.fields import Directions
from bridgeseis.results.result import Dataset, Failure, Result, Table

LEAST_SHARE = 2.0**-9  # of the way to the targets, in one step
LEAST_GROWTH = 0.05  # of the way so far, which ends any analysis within 100 steps
MOST_CHANGE = 0.1  # of the work of a step, by which its elements may depart from their stiffness
LEAST_SLOPE = 1e-3  # [1/s²] stands for no stiffness, where a period is needed
HEAVY = 0.05  # a mode with this share of the mass is reported
SHORT_PERIOD = (
    "equal displacements are too low for a short period, so use mpa. The first stiffness over the "
    "secant is"
)


class Irsa(Analysis):
    """Spectrum analyses in steps, between which the bridge softens and its modes are updated."""

    type: Literal["irsa"] = "irsa"
    directions: Directions = ("y",)
    """The directions of shaking. Each is followed alone, and the responses are joined."""
    modes: ModeChoice | None = None
    """The modes to take; a bare number is a count. By default, to 25 Hz. Those beyond 90 % of the
    mass keep their first shapes."""
    damping: Annotated[Ratio, Field(gt=0, lt=1)] = 0.05
    """The viscous damping ratio."""
    combination: ModeRule = "cqc"
    """The rule over modes."""
    direction_rule: DirectionRule = "srss"
    """The rule over directions: srss or 30%."""

    spectrum_taken: ClassVar[Literal["required", "optional", "none"]] = "required"

    _check_rule = model_validator(mode="after")(check_direction_rule)

    def run(self, inputs: Inputs) -> Result:
        assert inputs.spectrum is not None
        state, started = DeadLoadState(inputs.model), time.perf_counter()
        result, doubts, axes = state.result(), Doubts(state), list(map(XYZ.index, self.directions))
        modes = modes_of(state.structure, self.modes, axes)
        elastic, bounds = Oscillators.of_modes(state.response, modes), []
        result.metrics |= {"modes.count": len(modes.periods), "solver.steps": 0}
        try:
            for axis in axes:
                steps = _Steps(self, inputs.spectrum, state, modes, elastic, axis)
                bounds.append(steps.run())
                steps.report(result, doubts)
                inputs.progress(len(bounds) / len(axes))
            falls, rises = combine_directions(self.direction_rule, np.array(bounds))
            envelope = Envelope(
                state.layout, state.vector, state.vector - falls, state.vector + rises
            )
            check_drift(envelope)
        except AnalysisStopped as stop:
            result.failure = Failure(stop.reason, str(stop))
        else:
            add_estimate(result, envelope)
            result.warnings += doubts.warnings()
        result.metrics["solver.seconds"] = time.perf_counter() - started
        return result


class _Steps:
    """One direction of shaking. The capacity spectra have a row a step and a column a mode."""

    def __init__(
        self,
        settings: Irsa,
        spectrum: DesignSpectrum,
        state: DeadLoadState,
        modes: Modes,
        elastic: Oscillators,
        axis: int,
    ) -> None:
        if not modes.mass_shares[:, axis].any():
            raise InputError(f"shaking in {XYZ[axis]} moves none of the modes", ("directions",))
        self._settings, self._spectrum, self._axis, self._modes = settings, spectrum, axis, modes
        self._bridge = SoftenedBridge(state, modes, elastic, axis)
        self._displacements = [np.zeros(len(modes.periods))]
        self._accelerations = [np.zeros(len(modes.periods))]

    def run(self) -> Floats:
        """How far each response falls and rises from the dead-load state."""
        bridge, settings, share, left = self._bridge, self._settings, 1.0, 1.0
        while True:
            remaining = np.maximum(self._targets() - self._displacements[-1], 0.0)
            moving = np.flatnonzero(bridge.reached)
            peaks = (bridge.participation * remaining)[moving, None] * bridge.responses[moving]
            periods = _periods(bridge.slopes[moving])
            increment = combine_modes(settings.combination, peaks, periods, settings.damping)
            least = max(LEAST_SHARE, LEAST_GROWTH * (1.0 - left) / left)
            share = min(max(2.0 * share, least), 1.0)
            while share > 2.0 * least and bridge.departure(share * increment) > MOST_CHANGE:
                share /= 2.0
            left *= 1.0 - share
            self._displacements.append(self._displacements[-1] + share * remaining)  # Eq. 2.6
            self._accelerations.append(self._accelerations[-1] + share * remaining * bridge.slopes)
            bridge.deform(share * increment)
            heaviest = self._modes.mass_shares[:, self._axis].argmax()
            if self._accelerations[-1][heaviest] <= 0.0:
                raise AnalysisStopped("capacity", "the bridge has no lateral strength left")
            if share == 1.0:
                return bridge.bounds()
            bridge.soften(share * increment)

    def _targets(self) -> Floats:
        """The elastic spectrum at each mode's effective period (Fig. 2.2)."""
        slopes = self._bridge.slopes.copy()
        across, up = np.transpose(self._displacements), np.transpose(self._accelerations)
        for mode in np.flatnonzero((across[:, -1] > 0.0) & self._bridge.reached):
            slopes[mode] = fit_final_slope(across[mode], up[mode], slopes[mode]).stiffness
        periods = _periods(slopes)
        ordinates = self._spectrum.elastic(periods, self._settings.damping, self._axis == 2)
        return ordinates * (periods / (2.0 * np.pi)) ** 2

    def report(self, result: Result, doubts: Doubts) -> None:
        """The capacity spectra of the heavy modes."""
        name, modes, shares = XYZ[self._axis], self._modes, self._modes.mass_shares[:, self._axis]
        result.metrics["solver.steps"] += len(self._displacements) - 1
        corner = self._spectrum.corner_periods(self._axis == 2).tc
        table = Table(
            f"modes in {name}", ["mode", "period [s]", "mass [%]", "Sd [mm]", "Sa [m/s2]"], []
        )
        for mode in np.flatnonzero(shares >= min(HEAVY, shares.max())):
            across, up = np.array([self._displacements, self._accelerations])[:, :, mode]
            push = f"{name}_mode{mode + 1}"
            doubts.add_curve(push, across, up)
            if (softening := ductility(across, up)) > SOFTENED and modes.periods[mode] < corner:
                doubts.add(SHORT_PERIOD, push, softening)
            for key, values, unit in (("displacement", across, "m"), ("acceleration", up, "m/s2")):
                result.metrics[f"pushover.{push}.spectral_{key}"] = float(values[-1])
                result.datasets[f"pushover/{push}/spectral_{key}"] = Dataset(values, unit)
                result.datasets[f"pushover/{push}/performance/spectral_{key}"] = Dataset(
                    values[-1:], unit
                )
            figures = modes.periods[mode], 100.0 * shares[mode], 1e3 * across[-1], up[-1]
            table.rows.append([str(mode + 1), *(f"{own:.4g}" for own in figures)])
        result.tables.append(table)
        doubts.add_modes(self._axis, float(shares.sum()))


def _periods(slopes: Floats) -> Floats:
    return 2.0 * np.pi / np.sqrt(np.maximum(slopes, LEAST_SLOPE))
