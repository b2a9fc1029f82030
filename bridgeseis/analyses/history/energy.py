"""The energy balance of a history, and the damage ratio (Camara et al. 2017, section 6.1)."""

import numpy as np

from bridgeseis.arrays import Floats, Integers
from bridgeseis.fem.dynamics import Dynamics
from bridgeseis.fem.sections import FibreSection
from bridgeseis.kernels import stepping
from bridgeseis.kernels.compiler import Pinned
from bridgeseis.results.result import Dataset

TERMS = ("input", "kinetic", "viscous", "recoverable")
# Energies below this share of the dead load's strain energy are lost in its rounding.
RESOLUTION = 1e-11

_Owners = list[str | None]


class EnergyBalance:
    """Reads each term off the state, none as the remainder, so that the imbalance tests the run.

    A row holds `TERMS`, then the energy dissipated by each member group and by each device.
    """

    def __init__(self, dynamics: Dynamics) -> None:
        self._dynamics = dynamics
        self._structure = structure = dynamics.structure
        model = structure.model
        of_members = [
            member.group if isinstance(member.section, FibreSection) else None
            for member in model.members
        ]
        hinges = [link.damage_group for link in model.links]
        of_links = [
            link.damage_group or (f"{link.name}.{link.direction}" if link.dissipates else None)
            for link in model.links
        ]
        self._damage_groups = list(filter(None, dict.fromkeys(of_members + hinges)))
        of_stays: list[str | None] = ["stays" if own.yield_stress else None for own in model.stays]
        # A deck's cracks are no part of the damage ratio, which is that of the towers and piers.
        of_members = [
            "deck" if getattr(member.section, "has_fibres", False) else group
            for member, group in zip(model.members, of_members, strict=True)
        ]
        owners = self._damage_groups + of_links + of_stays + of_members
        self._sinks = list(filter(None, dict.fromkeys(owners)))
        self._sources = self._list_sources(of_members, of_stays, of_links)
        self._kernels = Pinned(stepping)
        self._at_start, self._so_far = np.zeros((2, len(self._sinks)))
        self._sum_dissipation(self._at_start)
        self._resolution = RESOLUTION * structure.stored_energy()
        self._largest_input = self._largest_imbalance = 0.0
        self.row = np.zeros(len(TERMS) + len(self._sinks))
        self._dissipated = self.row[len(TERMS) :]

    def _list_sources(
        self, of_members: _Owners, of_stays: _Owners, of_links: _Owners
    ) -> list[tuple[Floats, Floats, Integers]]:
        """The elements' own arrays of dissipated energy, with each entry's weight and sink."""
        structure, numbers = self._structure, {sink: i for i, sink in enumerate(self._sinks)}
        members, stays, links = (
            np.array([numbers.get(own or "", -1) for own in owners], dtype=np.int64)
            for owners in (of_members, of_stays, of_links)
        )
        holders = structure.members.sections.holders
        sources = [(holder.dissipated, lengths, members) for holder, lengths in holders]
        sources.append((structure.stays.dissipated_energy(), np.ones(len(stays)), stays))
        for kind, own in structure.links.devices.items():
            if kind.dissipates:
                energies = structure.links.dissipated[kind]
                sources.append((energies, np.ones(len(energies)), links[own.link]))
        return [source for source in sources if (source[2] >= 0).any()]

    def _sum_dissipation(self, by_sink: Floats) -> None:
        self._kernels.clear(by_sink)
        for source in self._sources:
            self._kernels.add_by_owner(*source, by_sink)

    def update(self) -> None:
        dynamics, row = self._dynamics, self.row
        row[0], row[1] = dynamics.input_energy, dynamics.kinetic_energy
        row[2], row[3] = dynamics.viscous_energy, dynamics.recoverable_energy()
        self._sum_dissipation(self._so_far)
        self._kernels.combine(self._so_far, -1.0, self._at_start, self._dissipated)
        supplied, *spent = row.tolist()
        self._largest_input = max(self._largest_input, abs(supplied))
        self._largest_imbalance = max(self._largest_imbalance, abs(supplied - sum(spent)))

    def metrics(self) -> dict[str, float]:
        supplied = float(self.row[0])
        dissipated = dict(zip(self._sinks, self._dissipated.tolist(), strict=True))
        moved = self._largest_input > self._resolution
        ratios = {
            f"damage_ratio.{group}": dissipated[group] / supplied if moved and supplied > 0 else 0.0
            for group in self._damage_groups
        }
        return {
            "energy.input": supplied,
            "energy.viscous": float(self.row[2]),
            **{f"energy.dissipated.{sink}": energy for sink, energy in dissipated.items()},
            "energy.error": self._largest_imbalance / self._largest_input if moved else 0.0,
            "damage_ratio": float(sum(ratios.values())),
            **ratios,
        }

    def datasets(self, rows: Floats) -> dict[str, Dataset]:
        paths = [*TERMS, *(f"dissipated/{sink}" for sink in self._sinks)]
        datasets = {f"energy/{path}": Dataset(rows[:, i], "J") for i, path in enumerate(paths)}
        if self._structure.model.fibre_elements:
            by_member = self._structure.members.dissipated_energy()
            datasets["envelopes/members/dissipated_energy"] = Dataset(by_member, "J")
        return datasets
