"""The `history` analysis."""

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field

from bridgeseis.analyses.analysis import Inputs, RecordAnalysis, Scenario, Step
from bridgeseis.analyses.applied_damping import AppliedDamping
from bridgeseis.analyses.damping import Damping, Reactions
from bridgeseis.analyses.gravity import DeadLoadState
from bridgeseis.analyses.history.doubts import coarse_step, cut_short
from bridgeseis.analyses.history.excitation import Excitation
from bridgeseis.analyses.history.frames import Frames
from bridgeseis.analyses.history.loads import LoadExcitation, LoadFactor
from bridgeseis.analyses.history.newmark import Newmark
from bridgeseis.analyses.history.simulation import ENERGY_ERROR_LIMIT, Simulation
from bridgeseis.analyses.history.support_ground import Soil, check_grounds, ground_motions
from bridgeseis.analyses.history.support_motion import SupportExcitation, WavePassage
from bridgeseis.analyses.history.support_records import assign_records
from bridgeseis.bridges.checks import refuse_unused
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import Count, Positive, Time
from bridgeseis.fem.dynamics import Scheme
from bridgeseis.fem.structure import Structure
from bridgeseis.motions.coherent import Coherency
from bridgeseis.motions.motion import AXES, GroundMotion
from bridgeseis.results.result import Result

HHT_ALPHA = -0.05
MAX_STEPS = 1_000_000
MOST_SUBSTEPS = 8


def check_step_count(analysis: RecordAnalysis, scenario: Scenario, dt: float) -> None:
    for name in analysis.record_names(scenario):
        duration = scenario.records[name].duration
        if not 1 <= duration / dt * (1 + 1e-9) <= MAX_STEPS + 1:
            raise InputError(
                f"record '{name}' lasts {duration:g} s, which is {duration / dt:.3g} "
                f"steps; the limits are 1 and {MAX_STEPS:,}",
                ("dt",),
            )


def _shaken(motions: Iterable[GroundMotion]) -> list[str]:
    return sorted({axis for motion in motions for axis in motion.components})


def _idle_components(structure: Structure, motions: Iterable[GroundMotion]) -> list[str]:
    """Warn of a record that shakes only where nothing can follow, as across a plane frame."""
    moving = (structure.model.masses * structure.free).sum(axis=0)
    axes = _shaken(motions)
    if not axes or any(moving[AXES.index(axis)] for axis in axes):
        return []
    return [f"the record acts in {' and '.join(axes)}, where the model has no mass that can move"]


class History(RecordAnalysis):
    """A nonlinear response history, once for each record."""

    type: Literal["history"] = "history"
    dt: Annotated[Time, Positive] = 0.01
    """Time step, and spacing of the results. The solver cuts it where it must."""
    refine: bool = False
    """Whether to take up to eight steps for each `dt`, where modes with much of the mass are too
    fast for it or the energy balance is out by 1 %."""
    damping: Damping = Damping.model_construct()
    """The structure's viscous damping."""
    reactions: Reactions = "restoring"
    """Whether base shears and support forces are `total`, or leave out the damping forces."""
    newmark: Newmark | None = None
    """Newmark's method in place of HHT-α with α = −0.05."""
    keep_every: Count = 1
    """Keep the histories at every so many steps. Peaks and energies still come from every step."""
    motion_every: Count | None = None
    """Also keep the motion of every node, at every so many steps, for `bridgeseis paraview`."""
    wave_passage: WavePassage | None = None
    """Delays the motion from one support to the next."""
    support_records: dict[str, str] = Field(default_factory=dict)
    """Records for particular supports, such as {tower2: soft_site}; the job's own record moves the
    rest. Suites of equal size are paired in order."""
    coherency: Coherency | None = None
    """With synthetic records, makes the supports' motions differ with distance and frequency."""
    support_soils: dict[str, Soil] = Field(default_factory=dict)
    """With synthetic records, the ground of particular supports, such as {tower2: D}: a type of
    Eurocode 8, a scenario's Vs30, or a whole spectrum."""
    loads: dict[str, LoadFactor] = Field(default_factory=dict)
    """A frame's load cases that vary in time. The ground is still unless `records` is given."""
    duration: Annotated[Time, Positive] | None = None
    """How long to follow `loads` on still ground. By default until the last of them ends."""

    def matters(self, key: str) -> bool:
        """A step that is too long has a warning of its own."""
        return key != "refine" and bool(self.damping.ratio)

    @property
    def _ground_is_still(self) -> bool:
        return bool(self.loads) and self.records is None

    @property
    def _ground_key(self) -> str | None:
        """The key that asks for a synthetic motion at each support, if any does."""
        return next((key for key in ("coherency", "support_soils") if getattr(self, key)), None)

    @property
    def _supports_differ(self) -> bool:
        return bool(self.wave_passage or self.support_records or self._ground_key)

    @property
    def _still_duration(self) -> float:
        return self.duration or max((factor.end for factor in self.loads.values()), default=0.0)

    def check(self, scenario: Scenario) -> None:
        if self.damping.fades:
            self.damping.check_fading(scenario.bridge.draw())
        self._check_loads(scenario)
        if not self._ground_is_still:
            refuse_unused(self, ("duration",), "under records: give them a window")
            super().check(scenario)
            check_step_count(self, scenario, self.dt)
            if key := self._ground_key:
                if self.support_records:
                    raise InputError("cannot be combined with support_records", (key,))
                check_grounds(self.support_soils, self.record_names(scenario), scenario, key)
        elif not 1 <= self._still_duration / self.dt * (1 + 1e-9) <= MAX_STEPS + 1:
            raise InputError(f"expected a time of 1 to {MAX_STEPS:,} steps", ("duration",))

    def _check_loads(self, scenario: Scenario) -> None:
        if self.loads:
            from bridgeseis.analyses.static import refuse_unknown_cases

            refuse_unknown_cases(self.loads, scenario, "loads")
        if self.loads and self._supports_differ:
            raise InputError("cannot be combined with supports that move differently", ("loads",))
        for name, factor in self.loads.items():
            factor.refuse_unresolved(self.dt, ("loads", name))

    def steps(self, scenario: Scenario) -> list[Step]:
        if self._ground_is_still:
            return [Step(self)]
        if not self.support_records:
            return super().steps(scenario)
        chosen = self.record_names(scenario) if self.records else None
        return [
            Step(
                self.model_copy(update={"support_records": assigned}),
                records=tuple(dict.fromkeys([own, *assigned.values()])),
            )
            for own, assigned in assign_records(self.support_records, chosen, scenario).items()
        ]

    def excitation(self, structure: Structure, inputs: Inputs) -> Excitation:
        if self.loads:
            motion = None if self._ground_is_still else inputs.motion
            return LoadExcitation(structure, motion, self.loads, self.dt, self._still_duration)
        own = next(iter(inputs.motions))
        if not self._supports_differ:
            return Excitation.uniform(structure, inputs.motions[own], self.dt)
        supports = structure.model.supports
        motions = {name: inputs.motions[self.support_records.get(name, own)] for name in supports}
        if self._ground_key:
            record = inputs.records[own]
            motions = ground_motions(structure.model, record, self.coherency, self.support_soils)
        return SupportExcitation(structure, motions, self.wave_passage, self.dt)

    def run(self, inputs: Inputs) -> Result:
        result = self._simulate(inputs, 1)
        while self.refine and result.metrics["energy.error"] > ENERGY_ERROR_LIMIT:
            if (substeps := 2 * int(result.metrics["solver.substeps"])) > MOST_SUBSTEPS:
                break
            result = self._simulate(inputs, substeps)
        return result

    def _simulate(self, inputs: Inputs, substeps: int) -> Result:
        state = DeadLoadState(inputs.model)
        if not (state.model.masses * state.structure.free)[:, :3].any():
            raise InputError("a history needs mass, and the model has none that can move")
        structure, newmark = state.structure, self.newmark
        damping = self.damping.applied_to(structure, self.dt)
        axes = [AXES.index(axis) for axis in _shaken(inputs.motions.values()) or AXES]
        while (
            self.refine
            and substeps < MOST_SUBSTEPS
            and coarse_step(damping.modes, axes, self.dt / substeps)
        ):
            substeps *= 2
        scheme = newmark.scheme(structure, self.dt) if newmark else Scheme.hht(HHT_ALPHA)
        structure.dashpots = damping.uniform
        state.response.damped_reactions = self.reactions == "total"
        simulation = Simulation(
            state, self.excitation(structure, inputs), scheme, damping.rayleigh, substeps
        )
        every = self.motion_every
        frames = Frames(state.layout, state.vector, every) if every else None
        result = simulation.run(inputs.progress, self.keep_every, frames)
        result.warnings += _idle_components(structure, inputs.motions.values())
        result.warnings += cut_short(result) if inputs.motions else []
        if not self.refine and "dt" not in self.model_fields_set:
            result.warnings += coarse_step(damping.modes, axes, self.dt)
        result.metrics["solver.substeps"] = substeps
        damping.report(result, axes)
        result.warnings += self._damping_warnings(damping, inputs, axes)
        return result

    def _damping_warnings(
        self, damping: AppliedDamping, inputs: Inputs, axes: list[int]
    ) -> list[str]:
        plain = self.damping.warnings(inputs.model, *damping.periods) if damping.periods else []
        return (
            plain if plain or self.damping.is_old_default else damping.warnings(inputs.model, axes)
        )
