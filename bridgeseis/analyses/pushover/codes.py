"""The `pushover` analysis: one pattern, pushed to a code's target (Camara 2011, Appendix F)."""

from functools import cached_property
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from bridgeseis.analyses.analysis import Inputs, Scenario
from bridgeseis.analyses.gravity import DeadLoadState
from bridgeseis.analyses.linear.combination import (
    DirectionRule,
    check_direction_rule,
    combine_directions,
    cqc,
)
from bridgeseis.analyses.linear.selection import ModeChoice
from bridgeseis.analyses.pushover import patterns
from bridgeseis.analyses.pushover.control import DECK_CENTRE, ControlPoint, control_point_names
from bridgeseis.analyses.pushover.curve import Capacity
from bridgeseis.analyses.pushover.doubts import ENOUGH_MASS_SHARE, Doubts
from bridgeseis.analyses.pushover.engine import Push, at_position
from bridgeseis.analyses.pushover.estimate import Measure, add_estimate, estimate_envelope
from bridgeseis.analyses.pushover.findings import Performance, add_curve, events_table, pushing
from bridgeseis.analyses.pushover.loading import Loading
from bridgeseis.analyses.pushover.shaking import (
    TARGET_KEYS,
    SpectrumShaking,
    TargetRules,
    find_performance,
)
from bridgeseis.analyses.pushover.targets import period_of
from bridgeseis.arrays import Floats
from bridgeseis.bridges.checks import refuse_unused
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import Length, Positive
from bridgeseis.fem.modes import Modes
from bridgeseis.fem.response import XYZ
from bridgeseis.results.result import Result

Pattern = Literal["mode", "uniform", "triangular", "spectrum"]

SENSES = {"positive": 1.0, "negative": -1.0}
BEYOND_TARGET = 1.5  # the curve goes on to here (EN 1998-1, 4.3.3.4.2.3)
# Shares of the largest displacement, below which a point cannot stand for the bridge.
LEAST_DECK_MOTION, LEAST_MOTION = 0.1, 0.01
# A warning comes below this share of the deck's elastic displacement.
LEAST_ELASTIC_SHARE = 0.5
YIELD_REACH = 4.0  # times the uncracked target: how far the first yield is looked for


class Pushover(TargetRules):
    """A push under one pattern in each direction, both ways, to a target displacement."""

    type: Literal["pushover"] = "pushover"
    pattern: Pattern | Annotated[tuple[Pattern, ...], Field(min_length=1)] = "mode"
    """The masses times: the mode with the most mass, 1, a share of the deck's height, or the
    accelerations of a spectrum analysis. Of a list, the envelope is taken."""
    target: Literal["ec8", "n2", "atc40", "fema356"] = "n2"  # type: ignore[assignment]
    """Eurocode 8-2's elastic displacement, Eurocode 8-1's N2, ATC-40's capacity spectrum, or
    FEMA-356's coefficients."""
    stiffness: Literal["uncracked", "cracked"] = "uncracked"
    """For `ec8`: the stiffness under dead load, or the push's secant to its first yield."""
    displacement: Annotated[Length, Positive] | None = None
    """Push the control point this far instead, for which no spectrum is needed."""
    control_point: str | None = None
    """A named point, or deck_centre. By default the deck's centre of mass, or else, if the deck
    hardly moves, the node that moves most."""
    direction_rule: DirectionRule = "srss"
    """The rule over directions: srss or 30%."""

    spectrum_taken: ClassVar[Literal["required", "optional", "none"]] = "optional"

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        if "z" in self.directions:
            raise InputError("the codes push in x and y only: empa takes z", ("directions",))
        check_direction_rule(self)
        if self.displacement:
            unused = TARGET_KEYS if "spectrum" in self.patterns else (*TARGET_KEYS, "damping")
            refuse_unused(self, unused, "where the displacement is given")
        if len(set(self.patterns)) < len(self.patterns):
            raise InputError("names a pattern twice", ("pattern",))
        return self

    @property
    def patterns(self) -> tuple[Pattern, ...]:
        return (self.pattern,) if isinstance(self.pattern, str) else self.pattern

    def matters(self, key: str) -> bool:
        return key != "stiffness" or self.target == "ec8"

    def check(self, scenario: Scenario) -> None:
        if scenario.spectrum is None and "spectrum" in self.patterns:
            raise InputError("this pattern needs the deck to have a 'spectrum'", ("pattern",))
        if scenario.spectrum is None and not self.displacement:
            raise InputError("this analysis needs a 'displacement', or a 'spectrum' in the deck")
        if self.control_point:
            ControlPoint.named(scenario.bridge.draw(), self.control_point)

    def run(self, inputs: Inputs) -> Result:
        state = DeadLoadState(inputs.model)
        with pushing(state) as (push, result):
            procedure = _Procedure(self, inputs, push, result)
            changes = []
            for axis in self.axes:
                changes.append(procedure.push_along(axis))
                inputs.progress(len(changes) / len(self.axes))

            def combine(measure: Measure) -> Floats:
                worse = [np.abs(measure(both)).max(axis=0) for both in changes]
                return combine_directions(self.direction_rule, worse)

            add_estimate(result, estimate_envelope(state, combine))
            result.warnings += procedure.doubts.warnings()
        return result


class _Procedure:
    """The steps of one `pushover` job."""

    def __init__(self, settings: Pushover, inputs: Inputs, push: Push, result: Result) -> None:
        self._settings, self._inputs, self._push, self._result = settings, inputs, push, result
        self._model, self._structure = push.state.model, push.state.structure
        self._masses = self._model.masses * self._structure.free
        self.doubts = Doubts(push.state)
        for axis in settings.axes:
            if not self._masses[:, axis].any():
                message = f"the model has no mass that can move in {XYZ[axis]}"
                raise InputError(message, ("directions",))

    @cached_property
    def _modes(self) -> Modes:
        self._push.restart()  # they are the modes of the dead-load state, whenever first needed
        return ModeChoice().find(self._structure, self._settings.axes)

    @cached_property
    def _shaking(self) -> SpectrumShaking:
        assert self._inputs.spectrum is not None
        return SpectrumShaking(self._inputs.spectrum, self._settings)

    def push_along(self, axis: int) -> Floats:
        """The changes of the response at the targets, a row for each pattern and sense."""
        changes = np.vstack([self._push_both_ways(axis, own) for own in self._settings.patterns])
        self._result.tables += events_table(self._result, f"{XYZ[axis]}_positive")
        if not self._settings.displacement:
            self._warn_of_other_modes(axis, changes)
        return changes

    def _push_both_ways(self, axis: int, kind: Pattern) -> list[Floats]:
        self._push.restart()
        shape = self._shape(axis, kind)
        prefix = XYZ[axis] if kind == self._settings.patterns[0] else f"{XYZ[axis]}_{kind}"
        pattern = self._masses * shape
        matrix = self._structure.assemble()
        matrix.factor()
        deflection = matrix.solve(pattern)
        control = self._control_point(deflection, axis)
        fixed = self._settings.displacement or self._elastic_target(control, axis)
        # Annex B of EN 1998-1 takes the pattern's shape for that of the displacements.
        if fixed or self._settings.target != "n2":
            shape = deflection
        inertia = self._masses * shape
        excited, modal_mass = inertia[:, axis].sum(), np.vdot(inertia, shape)
        participation = excited / modal_mass * control.read(shape)[axis]
        acceleration = float(np.vdot(shape, pattern) / excited)
        moved = control.read(deflection)[axis]
        factor = abs(fixed / moved) if fixed else self._elastic_factor(axis, pattern, deflection)
        changes = []
        for sense, sign in SENSES.items():
            name, direction = f"{prefix}_{sense}", sign * np.eye(3)[axis]
            loading = Loading(self._push, sign * pattern, factor * deflection)
            heading = np.copysign(participation, moved) * direction
            capacity = Capacity(loading, control, heading, direction, acceleration)
            point = self._point(capacity, axis, fixed)
            changes.append(add_curve(self._result, name, capacity, point))
            if point and not self._settings.displacement:
                self.doubts.add_push(name, capacity, point)
        return changes

    def _warn_of_other_modes(self, axis: int, changes: Floats) -> None:
        """The mode with the most mass may be one of the towers, in which the deck hardly moves."""
        modes, view, doubts = self._modes, self._push.state.layout.view, []
        if (share := modes.mass_shares[:, axis].max()) < ENOUGH_MASS_SHARE:
            doubts.append(f"no mode has more than {share:.0%} of the mass")
        if deck := list(self._model.deck_nodes):
            pushed = np.abs(view(changes, "displacement")[:, deck, axis]).max()
            elastic = self._elastic_peaks(modes.shapes[:, deck, axis], axis).max()
            if pushed < LEAST_ELASTIC_SHARE * elastic:
                doubts.append(f"the deck moves {pushed:.3g} m, but {elastic:.3g} m if elastic")
        if doubts:
            self._result.warnings.append(
                f"one pattern may miss much of the response in {XYZ[axis]}: "
                f"{', and '.join(doubts)}. Use mpa or mami"
            )

    def _elastic_peaks(self, shapes: Floats, shaken: int) -> Floats:
        """A spectrum analysis of some displacements, which have a row for each mode."""
        modes = self._modes
        ordinates = self._shaking.accelerations(shaken, modes.periods)
        amplitudes = modes.participation[:, shaken] * ordinates / modes.circular_frequencies**2
        return cqc(amplitudes[:, None] * shapes, modes.periods, self._settings.damping)

    def _shape(self, axis: int, kind: Pattern) -> Floats:
        settings = self._settings
        if kind == "mode":
            return patterns.principal_mode(self._modes, axis)
        sizes = np.ones(len(self._masses))
        if kind == "triangular":
            sizes = patterns.triangular(self._model)
        if kind == "spectrum":
            ordinates = self._shaking.accelerations(axis, self._modes.periods)
            sizes = patterns.spectrum_accelerations(self._modes, axis, ordinates, settings.damping)
        return patterns.along(axis, sizes)

    def _control_point(self, deflection: Floats, axis: int) -> ControlPoint:
        model, name, motion = self._model, self._settings.control_point, deflection[:, axis]
        if name or DECK_CENTRE in control_point_names(model):
            control = ControlPoint.named(model, name or DECK_CENTRE)
            share = control.read(deflection)[axis] / np.abs(motion).max()
            if (abs(share) >= LEAST_MOTION) if name else (share >= LEAST_DECK_MOTION):
                return control
        if name:
            message = f"{name} hardly moves in {XYZ[axis]} under this pattern: choose another"
            raise InputError(message, ("control_point",))
        return ControlPoint.moving_most(model, motion)

    def _elastic_target(self, control: ControlPoint, axis: int) -> float | None:
        """Eurocode 8-2's: from a spectrum analysis, with 30 % of any other direction."""
        if self._settings.target != "ec8":
            return None
        shapes = control.read(self._modes.shapes)[:, [axis]]
        return sum(
            (1.0 if shaken == axis else 0.3) * float(self._elastic_peaks(shapes, shaken)[0])
            for shaken in self._settings.axes
        )

    def _elastic_factor(self, axis: int, pattern: Floats, deflection: Floats) -> float:
        """The factor on the pattern that the spectrum would ask of an elastic bridge."""
        inertia, work = self._masses * deflection, np.vdot(pattern, deflection)
        period = np.array([period_of(float(work / np.vdot(inertia, deflection)))])
        return float(self._shaking.accelerations(axis, period)[0] * inertia[:, axis].sum() / work)

    def _cracked_ratio(self, capacity: Capacity, axis: int, uncracked: float) -> float:
        """The spectrum's displacement at the secant to first yield, over that at the first slope.

        EN 1998-2 takes that secant for ductile members. A push that cracks nothing keeps its first
        slope, and one that yields nothing has its secant at the uncracked target.
        """
        if (position := capacity.reach(uncracked)) is None:
            return 1.0
        if not any(own.kind == "cracking" and own.position < position for own in capacity.events()):
            return 1.0
        for factor in np.linspace(1.0, YIELD_REACH, 7):
            capacity.reach(factor * uncracked)
            if yields := [own.position for own in capacity.events() if own.kind == "yielding"]:
                position = max(yields[0], 1.0)
                break
        curve = np.column_stack([capacity.spectral_displacements, capacity.spectral_accelerations])
        across, up = np.transpose([curve[1], at_position(curve, position)])
        periods = 2.0 * np.pi * np.sqrt(across / up)
        first, cracked = self._shaking.accelerations(axis, periods) * periods**2
        return float(cracked / first)

    def _point(self, capacity: Capacity, axis: int, fixed: float | None) -> Performance | None:
        if fixed and self._settings.target == "ec8" and self._settings.stiffness == "cracked":
            fixed *= self._cracked_ratio(capacity, axis, fixed)
        if fixed:
            position = capacity.reach(fixed)
            point = None if position is None else Performance(position)
        else:
            point = find_performance(capacity, self._shaking, np.eye(3)[axis])
        if point and not self._settings.displacement:
            capacity.reach(BEYOND_TARGET * capacity.point_at(point.position)[0])
        return point
