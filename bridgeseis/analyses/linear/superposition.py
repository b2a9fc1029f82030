"""What the analyses that superpose modes have in common."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from bridgeseis.analyses.analysis import Analysis
from bridgeseis.analyses.devices import yielded_links
from bridgeseis.analyses.envelope import Envelope
from bridgeseis.analyses.gravity import DeadLoadState
from bridgeseis.analyses.limits import parts_past_limits
from bridgeseis.analyses.linear.damping import ModalDamping
from bridgeseis.analyses.linear.oscillators import Oscillators
from bridgeseis.analyses.linear.selection import DEFAULT_MASS_SHARE, ModeChoice
from bridgeseis.analyses.modal import mode_datasets, mode_metrics
from bridgeseis.analyses.part_warnings import part_warnings
from bridgeseis.arrays import Floats
from bridgeseis.fem.devices.spring import Spring
from bridgeseis.fem.modes import Modes, count_below
from bridgeseis.fem.response import XYZ
from bridgeseis.results.result import Dataset, Result
from bridgeseis.results.wording import some_of

DEFAULT_FREQUENCY = 25.0  # Hz
PERIOD_METRICS = 10
MOST_MODES, LISTED_MODES = 1500, 30
LEAST_BANDED_DAMPING = 0.02


@dataclass(frozen=True, eq=False)
class Basis:
    """The modes, then any oscillators of the missing mass, with their damping ratios."""

    state: DeadLoadState
    axes: Sequence[int]
    modes: Modes
    oscillators: Oscillators
    ratios: Floats
    totals: Mapping[str, float] = field(default_factory=dict)
    """Where bands stand for all but the first modes: the count and the mass shares of them all."""

    @property
    def point_shapes(self) -> Floats:
        """The translations of the named points, by oscillator."""
        return self.oscillators.shapes[:, list(self.state.model.points.values()), :3]

    def result(self, envelope: Envelope, accelerations: Floats) -> Result:
        """`accelerations` holds the peaks of the named points, one row each."""
        result, modes, count = self.state.result(), self.modes, len(self.modes.periods)
        surplus = {f"period.{number}" for number in range(PERIOD_METRICS + 1, count + 1)}
        result.metrics |= {
            name: value for name, value in mode_metrics(modes).items() if name not in surplus
        }
        result.metrics |= {"modes.count": count, **self.totals}
        if self.totals:
            result.notes.append(f"the first {count} modes are listed; the rest are taken in bands")
        result.metrics |= envelope.metrics()
        for name, peaks in zip(self.state.model.points, accelerations.tolist(), strict=True):
            result.metrics.update(zip((f"peak.{name}.a{axis}" for axis in XYZ), peaks, strict=True))
        result.datasets |= mode_datasets(modes) | envelope.datasets(_linear_doubts(envelope))
        # Hundreds of shapes would make up most of every file; a modal analysis gives them.
        del result.datasets["modes/displacement"], result.datasets["modes/rotation"]
        result.datasets["modes/damping_ratio"] = Dataset(self.ratios[:count], "1")
        result.warnings += self._mass_warnings() + _nonlinearity_warnings(envelope)
        return result

    def _mass_warnings(self) -> list[str]:
        corrected = len(self.oscillators.periods) > len(self.modes.periods)
        shares, warnings = self.modes.mass_shares.sum(axis=0), []
        for axis in self.axes:
            if not self.modes.masses[:, axis].any():
                warnings.append(f"no mass can move in {XYZ[axis]}, so shaking in it does nothing")
            elif shares[axis] < DEFAULT_MASS_SHARE and not corrected:
                warnings.append(
                    f"the modes hold only {shares[axis]:.0%} of the mass in {XYZ[axis]}, so forces "
                    "come out too low: take more modes, or set missing_mass"
                )
        return warnings


def _linear_doubts(envelope: Envelope) -> list[str]:
    doubts = []
    if parts := some_of(parts_past_limits(envelope).get("cracking", [])):
        doubts.append(f"strains of {parts} past cracking: linear ones are far too small")
    if links := some_of(yielded_links(envelope.layout, envelope.magnitudes())):
        doubts.append(f"strokes of {links} past yield: linear ones are too small")
    return doubts


def _nonlinearity_warnings(envelope: Envelope) -> list[str]:
    links, warnings = envelope.layout.model.links, []
    nonlinear = [
        link.name for link in links if not all(type(device) is Spring for device in link.devices)
    ]
    if nonlinear:
        warnings.append(
            f"the devices of {', '.join(dict.fromkeys(nonlinear))} keep the stiffness that they "
            "have at rest and dissipate nothing: a history follows them in full"
        )
    warnings += part_warnings(envelope, linear=True)
    passed = parts_past_limits(envelope)
    if limit := next((name for name in ("yielding", "cracking") if name in passed), None):
        parts = ", ".join(passed[limit])
        warnings.append(f"the response is taken as linear, but passes {limit} in {parts}")
    if slack := envelope.metrics().get("stays.slack"):
        warnings.append(f"the response is taken as linear, but {slack:g} stays would go slack")
    return warnings


class Superposition(Analysis):
    """The keys of an analysis that superposes the modes of the dead-load state."""

    modes: ModeChoice | None = None
    """Which modes to take; a bare number is a count. By default, all below 25 Hz."""
    missing_mass: bool = True
    """Whether to correct for the mass that those modes leave out."""
    damping: ModalDamping = ModalDamping.model_construct()
    """The modes' damping."""

    @property
    def _may_band(self) -> bool:
        """Bands must be narrow beside the damping, and the SRSS rule tells any two modes apart."""
        is_damped = self.damping.periods is None and self.damping.ratio >= LEAST_BANDED_DAMPING
        is_correlated = getattr(self, "combination", "cqc") == "cqc"
        return self.modes is None and self.missing_mass and is_damped and is_correlated

    def _banded_basis(self, state: DeadLoadState, axes: Sequence[int], count: int) -> Basis:
        """Divided stays have thousands of close modes, which would take minutes to find."""
        modes = ModeChoice(count=LISTED_MODES).find(state.structure, axes)
        # All three directions, for the shares of mass that are reported.
        bands, missing = Oscillators.of_bands(state.response, modes, range(3), DEFAULT_FREQUENCY)
        oscillators = Oscillators.of_modes(state.response, modes) + bands
        moving = np.maximum(modes.masses[:, :3].sum(axis=0), np.finfo(float).tiny)
        shares = (oscillators.participation**2).sum(axis=0) / moving
        totals = {"modes.count": count} | {
            f"mass_share.{axis}": share for axis, share in zip(XYZ, shares.tolist(), strict=True)
        }
        oscillators += missing
        ratios = self.damping.ratios(state.structure, oscillators)
        return Basis(state, axes, modes, oscillators, ratios, totals)

    def basis(self, state: DeadLoadState, axes: Sequence[int]) -> Basis:
        structure = state.structure
        choice = self.modes or ModeChoice(count=max(count_below(structure, DEFAULT_FREQUENCY), 1))
        if self._may_band and (choice.count or 0) > MOST_MODES:
            return self._banded_basis(state, axes, choice.count or 0)
        modes = choice.find(structure, axes)
        oscillators = Oscillators.of_modes(state.response, modes)
        if self.missing_mass:
            oscillators += Oscillators.of_missing_mass(state.response, modes, axes)
        return Basis(state, axes, modes, oscillators, self.damping.ratios(structure, oscillators))
