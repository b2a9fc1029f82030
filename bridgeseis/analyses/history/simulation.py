"""The time loop of a history."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from bridgeseis.analyses.collapse import CollapseWatch
from bridgeseis.analyses.gravity import DeadLoadState
from bridgeseis.analyses.history.accelerations import Accelerations
from bridgeseis.analyses.history.channels import Channels
from bridgeseis.analyses.history.energy import EnergyBalance
from bridgeseis.analyses.history.excitation import Excitation, Instant
from bridgeseis.analyses.history.frames import Frames
from bridgeseis.analyses.history.hinge_viscosity import HingeViscosity
from bridgeseis.analyses.limits import failure_warnings
from bridgeseis.analyses.toppling import Toppling
from bridgeseis.analyses.utilisation.demands import Demands
from bridgeseis.analyses.utilisation.timeline import Timeline
from bridgeseis.fem.dynamics import Dynamics, Rayleigh, Scheme
from bridgeseis.fem.errors import AnalysisStopped
from bridgeseis.fem.subdivision import SMALLEST_SHARE, Subdivision
from bridgeseis.kernels.replay import Replay
from bridgeseis.results.result import Failure, Result
from bridgeseis.results.spool import Spool

ENERGY_ERROR_LIMIT = 0.01
PROGRESS_INTERVAL = 50  # steps


class Simulation:
    """Steps along the time grid. Envelopes and energies see every step, cut ones too."""

    def __init__(
        self,
        state: DeadLoadState,
        excitation: Excitation,
        scheme: Scheme,
        damping: Rayleigh,
        substeps: int = 1,
    ) -> None:
        self._state, self._excitation = state, excitation
        first = excitation.at(0, 0.0)
        self._dynamics = Dynamics(state.structure, scheme, damping, first.load)
        self._subdivision = Subdivision(1.0 / substeps)
        self._envelope = state.envelope()
        self._energy = EnergyBalance(self._dynamics)
        self._hinges = HingeViscosity(state.structure, self._envelope, damping)
        self._timeline = Timeline(Demands(state.layout, state.vector))
        self._watch = CollapseWatch(state.response)
        self._toppling = Toppling(state.response)
        self._channels = Channels(state.layout, state.vector)
        self._accelerations = Accelerations(self._dynamics, scheme.alpha, first.ground_acceleration)
        self._late_columns = 1 + len(self._energy.row) + np.flatnonzero(self._accelerations.late)
        widths = [1, len(self._energy.row), self._accelerations.values.size]
        self._splits = np.cumsum(widths)
        self._row, self._is_held = np.zeros(sum(widths) + len(self._channels.positions)), False
        self._columns = np.split(self._row, self._splits)
        self._moved = state.layout.view(state.response.vector, "displacement")
        self._response, self._replay = state.response.vector, Replay()
        self._observe(0.0, first)
        self._table = Spool(len(self._row))
        self._keep()

    def run(
        self, progress: Callable[[float], None], keep_every: int = 1, frames: Frames | None = None
    ) -> Result:
        started = time.perf_counter()
        failure = None
        try:
            with np.errstate(over="ignore", invalid="ignore"):
                self._step_through(progress, keep_every, frames)
        except AnalysisStopped as stop:
            failure = Failure(stop.reason, f"at t = {self._time:.6g} s, {stop}")
        if self._time > self._kept_time:
            self._keep()
        self._store_held_row()
        result = self._result()
        result.datasets |= frames.datasets() if frames else {}
        result.failure = failure
        result.metrics["solver.seconds"] = time.perf_counter() - started
        return result

    def _step_through(
        self, progress: Callable[[float], None], keep_every: int, frames: Frames | None
    ) -> None:
        step_count = self._excitation.step_count
        for step in range(step_count):
            if not self._subdivision.cover(partial(self._attempt, step)):
                smallest = SMALLEST_SHARE * self._excitation.dt
                where = self._dynamics.equilibrium.worst_unknown()
                raise self._watch.without_equilibrium(
                    f"no equilibrium even with a step of {smallest:.3g} s: the largest unbalanced "
                    f"force is at {where}",
                )
            if (step + 1) % keep_every == 0:
                self._keep()
            if frames and (step + 1) % frames.every == 0:
                frames.keep(self._time, self._response)
            if step % PROGRESS_INTERVAL == 0:
                progress(step / step_count)

    def _attempt(self, step: int, start: float, end: float) -> bool:
        excitation = self._excitation
        instant, dt = excitation.at(step, end), (end - start) * excitation.dt
        if not self._dynamics.advance(dt, instant.load, instant.ground):
            return False
        self._observe((step + end) * excitation.dt, instant)
        self._hinges.update(self._response, dt)
        self._accelerations.update(dt, instant.ground_acceleration, self._moved)
        self._store_held_row()
        self._watch.check()
        if cause := self._toppling.cause():
            raise AnalysisStopped("collapse", cause)
        return True

    def _observe(self, now: float, instant: Instant) -> None:
        self._time = now
        self._replay.repeat(self._state.response.measure)
        if instant.ground:
            self._moved -= instant.ground.displacement.reshape(-1, 6)[:, :3]
        widened = self._envelope.include(self._response)
        self._timeline.follow(self._response, now, widened if now else None)
        self._energy.update()

    def _keep(self) -> None:
        now, energies, accelerations, picked = self._columns
        now[0], energies[:] = self._time, self._energy.row
        accelerations[:] = self._accelerations.values.ravel()
        self._channels.pick(self._response, picked)
        self._is_held, self._kept_time = True, self._time

    def _store_held_row(self) -> None:
        """A row waits one step, for the accelerations of the points without mass."""
        if self._is_held:
            if len(self._late_columns):
                self._row[self._late_columns] = self._accelerations.values[self._accelerations.late]
            self._table.append(self._row)
            self._is_held = False

    def _result(self) -> Result:
        result = self._state.result()
        result.metrics |= self._envelope.metrics() | self._energy.metrics()
        result.metrics |= self._hinges.metrics()
        for name, peaks in zip(self._state.model.points, self._accelerations.peaks, strict=True):
            for axis, peak in zip("xyz", peaks.tolist(), strict=True):
                result.metrics[f"peak.{name}.a{axis}"] = peak
        result.metrics["solver.steps"] = self._dynamics.steps
        result.metrics["solver.iterations"] = self._dynamics.equilibrium.iterations
        result.metrics["solver.cuts"] = self._subdivision.cuts

        times, energies, accelerations, rows = np.hsplit(self._table.finish(), self._splits)
        result.datasets |= self._channels.datasets(times[:, 0], rows, accelerations)
        result.datasets |= self._energy.datasets(energies) | self._envelope.bound_datasets()
        result.datasets |= self._timeline.datasets(self._envelope.minimum, self._envelope.maximum)
        self._excitation.report(result)

        result.warnings += failure_warnings(self._envelope)
        if (error := result.metrics["energy.error"]) > ENERGY_ERROR_LIMIT:
            result.warnings.append(f"the energy balance is out by {error:.1%}: try a shorter dt")
        return result
