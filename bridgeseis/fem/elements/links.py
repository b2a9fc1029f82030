"""Links, and the devices in them."""

import math
from collections import defaultdict

import numpy as np

from bridgeseis.arrays import Floats, Integers
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.units import GRAVITY
from bridgeseis.fem.bearings import connections, planes
from bridgeseis.fem.devices.device import Device, DeviceArrays
from bridgeseis.fem.elements.abruptness import Abruptness
from bridgeseis.fem.model import DIRECTIONS, Link, Model
from bridgeseis.kernels import links as kernels
from bridgeseis.kernels.compiler import Pinned
from bridgeseis.kernels.replay import Run, at_once

# Stiffnesses relative to the stiffest element at a link's nodes.
RIGID = 1e4
IDLE = 1e-10  # keeps a deck that hangs on links not yet engaged from being a mechanism
# Relative to a device's initial stiffness: keeps the matrix regular on a plastic plateau.
PLATEAU = 1e-7
_UNPRESSED = "{} carries {} in z, so its friction needs a normal_force"


def _gradients(link: Link) -> Floats:
    axis = np.array(link.axis or np.eye(3)[DIRECTIONS.index(link.direction) % 3], dtype=float)
    if link.is_rotation:
        return np.concatenate([np.zeros(3), -axis, np.zeros(3), axis])
    start_lever, end_lever = (
        np.cross([link.start_offset, link.end_offset], axis) + link.pitch * axis
    )
    return np.concatenate([-axis, -start_lever, axis, end_lever])


def gather_devices(owned: list[tuple[int, Device]]) -> DeviceArrays:
    """The arrays of devices of one type, each given with the index of its link."""
    count, state_size = len(owned), owned[0][1].state_size
    return DeviceArrays(
        link=np.array([link for link, _ in owned]),
        parameters=np.array([own.together().law_parameters() for _, own in owned], dtype=float),
        committed=np.zeros((count, state_size)),
        trial=np.zeros((count, state_size)),
        force=np.zeros(count),
        stiffness=np.zeros(count),
        viscosity=np.zeros(count),
        stored=np.zeros(count),
        dissipation=np.zeros(count),
        partner=np.arange(count),
        coupling=np.zeros(count),
        scale=np.ones(count),
    )


def _listings(
    model: Model, rows: dict[tuple[int, int], int]
) -> dict[type[Device], tuple[Integers, Integers, Floats]]:
    """The listed devices by type: their rows, their places in the list, their braces."""
    by_kind = defaultdict(list)
    for place, (_, device, link, position) in enumerate(model.listed_devices):
        by_kind[type(device)].append((rows[link, position], place, device.brace_flexibility))
    return {
        kind: (table[0].astype(np.int64), table[1].astype(np.int64), table[2].copy())
        for kind, listed in by_kind.items()
        for table in [np.transpose(listed)]
    }


def _followers(
    model: Model, rows: dict[tuple[int, int], int]
) -> dict[type[Device], tuple[Integers, Integers]]:
    """The devices that follow their load, by type: their rows, and the links that carry it."""
    by_kind, beside = defaultdict(list), connections(model)
    for (index, position), row in rows.items():
        link = model.links[index]
        if (device := link.devices[position]).follows_load:
            vertical = beside[index].get("z", index)
            if vertical == index or not model.links[vertical].carries_dead_load:
                raise InputError(_UNPRESSED.format(link.name, "no dead load"))
            by_kind[type(device)].append((row, vertical))
    return {kind: tuple(np.transpose(own).copy()) for kind, own in by_kind.items()}


class Links:
    """All the links of a model.

    `node_stiffness` holds, for each node, that of its stiffest other element against a translation
    and against a rotation.
    """

    def __init__(self, model: Model, node_stiffness: Floats) -> None:
        links, count = model.links, len(model.links)
        self.arrays = kernels.LinkArrays(
            model.link_nodes,
            np.array([_gradients(link) for link in links]).reshape(count, 12),
            np.arange(count),
            np.ones(count),
            *np.zeros((9, count)),
        )
        owned: dict[type[Device], list[tuple[int, Device]]] = defaultdict(list)
        rows = {}
        for index, link in enumerate(links):
            for position, device in enumerate(link.devices):
                rows[index, position] = len(owned[type(device)])
                owned[type(device)].append((index, device))
        self.devices = {kind: gather_devices(devices) for kind, devices in owned.items()}
        self.dissipated = {kind: np.zeros(len(devices)) for kind, devices in owned.items()}
        self._kernels = Pinned(kernels)
        self._join_planes(model, rows)
        self._links, self._followers = links, _followers(model, rows)
        # Until dead load is on them, bearings that follow it take a share of the weight.
        self._unloaded = GRAVITY * model.mass / max(count, 1) or 1.0
        # Those that follow a load come last, when the load is known.
        self._laws = [
            (kind, self.devices[kind], self._followers.get(kind))
            for kind in sorted(owned, key=self._followers.__contains__)
        ]
        self._dissipating = [kind for kind in owned if kind.dissipates]
        self._listings = _listings(model, rows)
        self._abrupt = [
            Abruptness(own, model.mass) for kind, own in self.devices.items() if kind.abrupt
        ]
        # While frozen, the devices are not evaluated, and `linear_stiffness` stands in for them.
        self.frozen = False
        self._settling = False
        self._late = np.array([not link.carries_dead_load for link in links], dtype=bool)

        at_rest = np.zeros_like(model.masses)
        self.respond(at_rest, at_rest, 0.0, at_rest.copy())
        self._initial_stiffness = self.arrays.stiffness.copy()
        self._scale = self._stiffness_scale(model, node_stiffness)
        self.rigid_stiffness = RIGID * self._scale
        self.arrays.linear_stiffness[:] = self.rigid_stiffness * [not own.devices for own in links]
        self.arrays.least_stiffness[:] = PLATEAU * self._initial_stiffness

    def _join_planes(self, model: Model, rows: dict[tuple[int, int], int]) -> None:
        for x, y, shared in planes(model):
            self.arrays.partner[[x, y]] = y, x
            for position, device in enumerate(model.links[x].devices[:shared]):
                pair = [rows[x, position], rows[y, position]]
                self.devices[type(device)].partner[pair] = pair[::-1]

    def _stiffness_scale(self, model: Model, node_stiffness: Floats) -> Floats:
        """The largest stiffness of its kind at each link's nodes, or else in the whole model."""
        nodes = self.arrays.nodes
        kinds = np.array([link.is_rotation for link in model.links], dtype=np.int64)
        stiffness = node_stiffness.copy()
        np.maximum.at(stiffness, (nodes, kinds[:, None]), self._initial_stiffness[:, None])
        local = stiffness[nodes, kinds[:, None]].max(axis=1)
        anywhere = np.where(stiffness.any(axis=0), stiffness.max(axis=0), max(stiffness.max(), 1e9))
        return np.where(local > 0.0, local, anywhere[kinds])

    def disengage(self) -> None:
        """Let the links that carry no dead load slide, and the others settle slowly."""
        self._settling = True
        self.arrays.engaged[self._late] = 0.0
        self.arrays.least_stiffness[self._late] = IDLE * self._scale[self._late]

    def engage(self, displacement: Floats) -> None:
        """Fasten those links where they now stand."""
        self._settling = False
        arrays = self.arrays
        slips = (arrays.gradients * displacement[arrays.nodes].reshape(-1, 12)).sum(axis=1)
        arrays.idle_slip[self._late] = slips[self._late]
        arrays.engaged[:] = 1.0
        arrays.least_stiffness[:] = PLATEAU * self._initial_stiffness
        self._unloaded = 0.0
        for _, verticals in self._followers.values():
            for index in verticals[arrays.force[verticals] >= 0.0]:
                name = self._links[index].name
                raise InputError(_UNPRESSED.format(name, "no compression from dead load"))

    def respond(
        self,
        displacement: Floats,
        velocity: Floats,
        time_step: float,
        restoring: Floats,
        run: Run = at_once,
    ) -> None:
        if self.frozen:
            run(self._deform_frozen, displacement, velocity)
        else:
            run(kernels.deform, self.arrays, displacement, velocity)
            self._add_devices(math.inf if self._settling else float(time_step), run)
        run(kernels.resist, self.arrays, restoring)

    def _deform_frozen(self, displacement: Floats, velocity: Floats) -> None:
        arrays, coupling = self.arrays, self.arrays.coupling.copy()
        kernels.deform(arrays, displacement, velocity)
        arrays.coupling[:] = coupling
        arrays.force[:] += coupling * arrays.slip[arrays.partner]

    def _add_devices(self, time_step: float, run: Run) -> None:
        arrays = self.arrays
        for law, own, followers in self._laws:
            if followers:
                run(kernels.press, arrays, *followers, float(self._unloaded), own.scale)
            run(law.respond, own, arrays.slip, arrays.rate, time_step)
            tangents = own.stiffness, own.viscosity, own.coupling
            run(kernels.add_devices, arrays, own.link, own.force, *tangents)

    def assemble(
        self, slots: Integers, velocity_factor: float, blocks: Floats, run: Run = at_once
    ) -> None:
        run(kernels.assemble, self.arrays, slots, float(velocity_factor), blocks)

    def needs_shorter_step(self, share: float, dynamic: bool) -> bool:
        """Whether a converged trial step, a `share` of a whole one, hides a sudden change."""
        return any(own.is_hidden(self.arrays.slip, share, dynamic) for own in self._abrupt)

    def measure_devices(self, forces: Floats, strokes: Floats, energies: Floats) -> None:
        """Fill in a value for each of the model's listed devices, just after a commit."""
        slips = self.arrays.slip
        for kind, (rows, places, braces) in self._listings.items():
            own = self.devices[kind]
            force = own.force
            if self.frozen:
                moved = slips[own.link]
                force = own.stiffness * moved + own.coupling * moved[own.partner]
            sources = own.link, slips, force, self.dissipated[kind]
            self._kernels.list_devices(rows, places, braces, *sources, forces, strokes, energies)

    def commit(self, run: Run = at_once) -> None:
        for watched in self._abrupt:
            run(watched.commit, self.arrays.slip)
        for kind, own in self.devices.items():
            state = own.committed, self.dissipated[kind]
            run(kernels.commit_devices, own.trial, own.dissipation, *state)

    def stored_energy(self) -> float:
        energy = self._kernels.rigid_energy(self.arrays)
        for own in self.devices.values():
            energy += sum(own.stored.tolist())
        return energy

    def dissipated_energy(self) -> Floats:
        """By link."""
        energy = np.zeros(len(self._late))
        for kind in self._dissipating:
            energy += np.bincount(self.devices[kind].link, self.dissipated[kind], len(energy))
        return energy

    def state_arrays(self) -> list[Floats]:
        watched = [own.committed for own in self._abrupt]
        committed = [own.committed for own in self.devices.values()]
        return [*committed, *self.dissipated.values(), *watched]
