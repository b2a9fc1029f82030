"""Modal pushover analysis (Camara 2011, section G.1), and its improvement by Paraskeva and Kappos.

In several directions it is the 3D MPA of Reyes and Chopra (Kämper 2025, section 7.4.1): each
component has its own targets on the same pushes.

It departs from the thesis in two points. Its step 4 pushes only the forces in a mode's dominant
direction, and so misses the spectrum method even while elastic: that is `components: dominant`.
And modes beyond the governing one are pushed if they have much mass, as Kämper does.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np
from pydantic import model_validator

from bridgeseis.analyses.analysis import Inputs
from bridgeseis.analyses.linear.combination import DirectionRule, check_direction_rule
from bridgeseis.analyses.pushover.control import ModalShare, nodal_motion
from bridgeseis.analyses.pushover.curve import Capacity
from bridgeseis.analyses.pushover.findings import Performance
from bridgeseis.analyses.pushover.modal.settings import ModeByMode
from bridgeseis.analyses.pushover.modal.shape_changes import amplitude_ratio
from bridgeseis.analyses.pushover.modal.study import Pushed, Study, studying
from bridgeseis.fem.response import XYZ
from bridgeseis.results.result import Result


class ModalCurve(NamedTuple):
    """A mode's capacity under one component."""

    mode: int
    axis: int
    sign: float  # of the participation in the shape as it is pushed
    capacity: Capacity
    own_motion: ModalShare

    @property
    def name(self) -> str:
        return f"{XYZ[self.axis]}_mode{self.mode + 1}"


def modal_curves(
    study: Study, settings: ModeByMode, dominant_only: bool = False
) -> Iterator[ModalCurve]:
    """Steps 3 to 5. Each curve must be done with before the next is asked for."""
    chosen = study.chosen(settings)
    modes = np.flatnonzero(chosen.any(axis=1)).tolist()
    for done, mode in enumerate(modes):
        study.progress(done / len(modes))
        dominant = int(np.abs(study.participation[mode]).argmax())  # Eq. G.1
        sense = np.sign(study.participation[mode, dominant])
        shape = sense * study.modes.shapes[mode]
        expected = np.abs(study.amplitudes[mode]).max() * shape
        pattern, axes = study.modes.masses * shape, np.flatnonzero(chosen[mode]).tolist()
        if dominant_only:
            pattern, axes = pattern * np.eye(6)[dominant], [dominant] * (dominant in axes)
        loading = study.loading(pattern, expected)
        control = study.control_point(mode, [dominant])
        heading = control.read(shape) * np.eye(3)[dominant]
        for axis in axes:
            factor = sense * study.participation[mode, axis]
            sign, size = np.sign(factor), abs(factor)
            direction = sign * np.eye(3)[axis]
            capacity = Capacity(loading, control, size * heading, direction, 1.0 / size)
            yield ModalCurve(mode, axis, sign, capacity, study.own_motion(control, shape))


def modal_performance(
    study: Study, curve: ModalCurve, improved: bool, intensity: float = 1.0
) -> tuple[Capacity, Performance | None]:
    """Steps 6 to 9."""
    weights = intensity * np.eye(3)[curve.axis]
    capacity, point = study.performance(curve.capacity, curve.own_motion, weights)
    if point is None:
        return capacity, None
    study.doubts.add_push(curve.name, capacity, point)
    if not improved:
        study.shape_changes.add(curve.name, amplitude_ratio(capacity, curve.own_motion, point))
        return capacity, point
    correction = _correction(study, capacity, curve.axis, point)
    study.shape_changes.add(curve.name, correction, corrected=True)
    position = capacity.reach(correction * capacity.point_at(point.position)[0])
    return capacity, None if position is None else point._replace(position=position)


def _correction(study: Study, capacity: Capacity, axis: int, point: Performance) -> float:
    """u' = Γ' φ' S_d over u, where φ' is the deflection at the first target (their Eq. 2.2)."""
    assert point.target is not None
    shape = nodal_motion(study.push.state.layout, capacity.loading.change_at(point.position))
    inertia = study.modes.masses * shape
    participation = abs(inertia[:, axis].sum() / np.vdot(inertia, shape))
    return float(participation * point.target.displacement)


class Mpa(ModeByMode):
    """Modal pushover analysis: each component of the shaking pushes each mode to its own target."""

    type: Literal["mpa"] = "mpa"
    target: Literal["n2", "atc40", "fema356", "oscillator", "kaemper"] = "n2"  # type: ignore[assignment]
    """How the spectrum gives a target: Eurocode 8's N2, ATC-40's capacity spectrum, FEMA-356's
    coefficients, the calibrated oscillator under seven matched records, or Kämper's Eq. 2.5."""
    components: Literal["all", "dominant"] = "all"
    """What of m φ is pushed: all of it, as by Reyes and Chopra, or as in the thesis only the forces
    in the mode's dominant direction."""
    improved: bool = False
    """Whether to correct each target with the inelastic shape (Paraskeva and Kappos)."""
    direction_rule: DirectionRule = "srss"
    """The rule over directions: srss or 30%."""

    _check_rule = model_validator(mode="after")(check_direction_rule)

    def run(self, inputs: Inputs) -> Result:
        with studying(self, inputs) as study:
            pushed: Pushed = {axis: {} for axis in self.axes}
            for curve in modal_curves(study, self, self.components == "dominant"):
                capacity, point = modal_performance(study, curve, self.improved)
                change = study.record(curve.name, curve.mode, capacity, point)
                pushed[curve.axis][curve.mode] = curve.sign * change
            study.doubts.add_interaction()
            study.conclude(pushed, rule=self.direction_rule)
        return study.result
