"""The quantities whose whole history is kept."""

from typing import NamedTuple

import numpy as np

from bridgeseis.analyses.devices import device_quantities
from bridgeseis.analyses.envelope import link_quantities
from bridgeseis.arrays import Floats, Integers
from bridgeseis.fem.response import XYZ, Layout
from bridgeseis.kernels import stepping
from bridgeseis.kernels.compiler import Pinned
from bridgeseis.results.result import Dataset


class Channel(NamedTuple):
    path: str
    unit: str
    columns: tuple[str, ...]  # none for a single series
    positions: Integers  # in the response vector


def _channels(layout: Layout) -> list[Channel]:
    model, indices = layout.model, layout.indices
    displacements = indices("displacement")
    channels = [
        Channel(f"points/{name}/displacement", "m", XYZ, displacements[node])
        for name, node in model.points.items()
    ]
    supports = zip(model.supports, indices("support_force"), indices("support_moment"), strict=True)
    for name, force, moment in supports:
        channels.append(Channel(f"supports/{name}/force", "N", XYZ, force))
        channels.append(Channel(f"supports/{name}/moment", "N m", XYZ, moment))
    channels.append(Channel("base_force", "N", XYZ, indices("base_force")[0]))
    for name, quantity, unit, position in link_quantities(layout):
        channels.append(Channel(f"links/{name}/{quantity}", unit, (), np.array([position])))
    for name, quantity, unit, position in device_quantities(layout):
        channels.append(Channel(f"devices/{name}/{quantity}", unit, (), np.array([position])))
    if model.stays:
        stay_names = tuple(stay.name for stay in model.stays)
        channels.append(Channel("stays/force", "N", stay_names, indices("stay_force")))
    return channels


class Channels:
    """Picks the kept entries out of response vectors, and names the columns that they make."""

    def __init__(self, layout: Layout, dead_load: Floats) -> None:
        self._channels = _channels(layout)
        self._kernels = Pinned(stepping)
        self._point_names = list(layout.model.points)
        self.positions = np.concatenate([channel.positions for channel in self._channels])
        origin = dead_load.copy()
        layout.view(origin, "stay_force")[:] = 0.0  # whole, so that zero means slack
        self._origin = origin[self.positions]

    def pick(self, response: Floats, out: Floats | None = None) -> Floats:
        """Changes from the dead-load state, but for the stays' forces."""
        picked = np.empty(len(self.positions)) if out is None else out
        self._kernels.gather(response, self.positions, self._origin, picked)
        return picked

    def datasets(self, times: Floats, rows: Floats, accelerations: Floats) -> dict[str, Dataset]:
        """`rows` come from `pick`; `accelerations` has three columns for each named point."""
        datasets = {"time": Dataset(times, "s")}
        first = 0
        for path, unit, columns, positions in self._channels:
            values = rows[:, first : first + len(positions)] if columns else rows[:, first]
            datasets[path] = Dataset(values, unit, columns)
            first += len(positions)
        for index, name in enumerate(self._point_names):
            own = accelerations[:, 3 * index : 3 * index + 3]
            datasets[f"points/{name}/acceleration"] = Dataset(own, "m/s2", XYZ)
        return {f"histories/{path}": dataset for path, dataset in datasets.items()}
