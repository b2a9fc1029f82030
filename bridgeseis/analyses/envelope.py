"""The extremes of the response, and the metrics and datasets that every method reports of them."""

from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from bridgeseis.analyses.devices import device_quantities, rating_metrics, uplift_metrics
from bridgeseis.analyses.stays import stay_metrics
from bridgeseis.analyses.utilisation.demands import Demands
from bridgeseis.arrays import Floats, Integers
from bridgeseis.fem.response import Gauges, Layout
from bridgeseis.kernels import response as kernels
from bridgeseis.kernels.compiler import Pinned
from bridgeseis.kernels.simd import WIDTH
from bridgeseis.results.result import Dataset

_DATASET_OF_BLOCK = {
    "displacement": "nodes/displacement",
    "rotation": "nodes/rotation",
    "member_force": "members/force",
    "member_moment": "members/moment",
    "curvature": "members/curvature",
    "drift": "drift",
    "stay_force": "stays/force",
    "support_force": "supports/force",
    "support_moment": "supports/moment",
}
SUPPORT_FORCES = ("base_shear_x", "base_shear_y", "base_force_z")
_KERNELS = Pinned(kernels)
_BOUNDS = ("dead_load", "minimum", "maximum")


@dataclass(frozen=True, eq=False)
class Envelope:
    """Response vectors: the dead-load state, and the bounds of the total response."""

    layout: Layout
    dead_load: Floats
    minimum: Floats
    maximum: Floats

    @classmethod
    def at_rest(cls, layout: Layout, dead_load: Floats) -> "Envelope":
        return cls(layout, dead_load.copy(), dead_load.copy(), dead_load.copy())

    @classmethod
    def of_peaks(cls, layout: Layout, dead_load: Floats, peaks: Floats) -> "Envelope":
        """From estimates of the largest change, which may come with either sign."""
        return cls(layout, dead_load, dead_load - np.abs(peaks), dead_load + np.abs(peaks))

    def include(self, response: Floats) -> Integers:
        """Lists the groups of `WIDTH` entries in which a bound has moved, until the next call."""
        bounds, widened = (self.minimum, self.maximum), self._widened
        return widened[: _KERNELS.widen_groups(np.ascontiguousarray(response), *bounds, widened)]

    @cached_property
    def _widened(self) -> Integers:
        return np.empty(len(self.minimum) // WIDTH + 1, np.int64)

    def peaks(self) -> Floats:
        """The largest change from the dead-load state."""
        return np.maximum(self.maximum - self.dead_load, self.dead_load - self.minimum)

    def magnitudes(self) -> Floats:
        """The largest size of the total response."""
        return np.maximum(self.maximum, -self.minimum)

    def bounds(self, block: str) -> list[Floats]:
        """One quantity under dead load, at its minimum and at its maximum."""
        return [self.layout.view(getattr(self, bound), block) for bound in _BOUNDS]

    def metrics(self) -> dict[str, float]:
        ratings = rating_metrics(self.layout, self.magnitudes())
        ratings |= uplift_metrics(self.layout, self.maximum)
        return peak_metrics(self.layout, self.peaks()) | self._extreme_metrics() | ratings

    def _extreme_metrics(self) -> dict[str, float]:
        """Totals, dead load included, to set beside a material's limits."""
        metrics = {}
        for material in ("concrete", "steel"):
            _, lowest, highest = self.bounds(f"{material}_strain")
            if len(lowest):
                metrics[f"strain.{material}_compression"] = max(0.0, -float(lowest.min()))
                metrics[f"strain.{material}_tension"] = max(0.0, float(highest.max()))
        if self.layout.model.stays:
            _, lowest, highest = self._stay_stresses()
            metrics["stays.stress_min"] = float(lowest.min())
            metrics["stays.stress_max"] = float(highest.max())
            slack = compress(self.layout.model.stays, self._slack())
            metrics["stays.slack"] = len({stay.whole_name for stay in slack})
            metrics |= stay_metrics(self.layout, self.magnitudes())
        return metrics

    def _stay_stresses(self) -> list[Floats]:
        areas = np.array([stay.area for stay in self.layout.model.stays])
        return [force / areas for force in self.bounds("stay_force")]

    def _slack(self) -> Any:
        tension_only = np.array([stay.tension_only for stay in self.layout.model.stays], dtype=bool)
        return tension_only & (self.bounds("stay_force")[1] <= 0.0)

    def datasets(self, linear_doubts: list[str] | None = None) -> dict[str, Dataset]:
        """The bounds and the demands. A linear analysis says what it cannot check, if anything."""
        demands = Demands(self.layout, self.dead_load)
        values = demands.between(self.minimum, self.maximum, linear=linear_doubts is not None)
        return self.bound_datasets() | demands.datasets(values, linear_doubts or [])

    def bound_datasets(self) -> dict[str, Dataset]:
        layout = self.layout
        groups = {
            path: (self.bounds(name), layout.blocks[name].unit, layout.blocks[name].columns)
            for name, path in _DATASET_OF_BLOCK.items()
        }
        groups["stays/stress"] = self._stay_stresses(), "Pa", ()
        deck = list(layout.model.deck_nodes)
        _, unit, axes = groups["nodes/displacement"]
        groups["deck/displacement"] = [own[deck] for own in self.bounds("displacement")], unit, axes
        datasets = {
            f"envelopes/{path}/{bound}": Dataset(values, unit, columns)
            for path, (bounds, unit, columns) in groups.items()
            for bound, values in zip(_BOUNDS, bounds, strict=True)
        }
        datasets["envelopes/stays/slack"] = Dataset(self._slack().astype(np.int8), "1")
        datasets |= self._strain_datasets("concrete_strain", layout.concrete_gauges)
        datasets |= self._strain_datasets("steel_strain", layout.steel_gauges)
        return {path: dataset for path, dataset in datasets.items() if dataset.values.size}

    def _strain_datasets(self, block: str, gauges: Gauges) -> dict[str, Dataset]:
        """The extremes over each member's gauges, with the members that have any."""
        members, first_gauges = np.unique(gauges.members, return_index=True)
        _, lowest, highest = self.bounds(block)
        tables = {
            "member": members,
            "minimum": np.minimum.reduceat(lowest, first_gauges),
            "maximum": np.maximum.reduceat(highest, first_gauges),
        }
        return {f"envelopes/{block}/{name}": Dataset(table, "1") for name, table in tables.items()}


def link_quantities(layout: Layout) -> list[tuple[str, str, str, int]]:
    """The name, quantity, unit and position in the vector of what each reported link gives."""
    forces, slips = layout.indices("link_force"), layout.indices("link_slip")
    rows = []
    for link, force, slip in zip(layout.model.links, forces, slips, strict=True):
        if link.reported:
            kinds = ("moment", "N m", "rotation", "rad") if link.is_rotation else None
            force_name, force_unit, slip_name, slip_unit = kinds or ("force", "N", "slip", "m")
            rows.append((link.name, f"{force_name}_{link.direction}", force_unit, force))
            rows.append((link.name, f"{slip_name}_{link.direction}", slip_unit, slip))
    return rows


def peak_metrics(layout: Layout, peaks: Floats) -> dict[str, float]:
    """The `peak.*` metrics of a response vector of largest changes."""
    model = layout.model
    forces, moments = layout.view(peaks, "support_force"), layout.view(peaks, "support_moment")
    named: dict[str, Any] = {}
    for name, node in model.points.items():
        moved = layout.view(peaks, "displacement")[node]
        named.update(zip((f"{name}.u{axis}" for axis in "xyz"), moved, strict=True))
    for name, force, moment in zip(model.supports, forces, moments, strict=True):
        named.update(zip((f"{name}.{shear}" for shear in SUPPORT_FORCES), force, strict=True))
        named.update(zip((f"{name}.base_moment_{axis}" for axis in "xyz"), moment, strict=True))
    named.update(zip(SUPPORT_FORCES, layout.view(peaks, "base_force")[0], strict=True))
    for name, quantity, _, position in link_quantities(layout) + device_quantities(layout):
        named[f"{name}.{quantity}"] = peaks[position]
        if position in layout.resultants:
            named[f"{name}.{quantity}y"] = peaks[layout.resultants[position]].max()
    owners = np.array([column.partition(".")[0] for column in layout.drift_columns])
    for owner in dict.fromkeys(owners):
        largest = layout.view(peaks, "drift")[owners == owner].max(axis=0)
        named[f"{owner}.drift_x"], named[f"{owner}.drift_y"] = largest
    return {f"peak.{name}": float(value) for name, value in named.items()}
