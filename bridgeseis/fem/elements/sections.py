"""The inelastic part of all members: their fibres, the slip of their bars, and their shear."""

import numpy as np

from bridgeseis.arrays import Floats
from bridgeseis.fem.elements.damage import CRUSHED
from bridgeseis.fem.elements.decks import Decks
from bridgeseis.fem.elements.fibres import Fibres
from bridgeseis.fem.elements.shear import Shear
from bridgeseis.fem.model import Model
from bridgeseis.fem.runs import find_runs, gauge_windows, with_penetration
from bridgeseis.kernels import gauging
from bridgeseis.kernels.members import MemberArrays
from bridgeseis.kernels.replay import Run, at_once

NOTICED = 0.01  # a commit that takes this share of a patch or of a shear force has weakened it


class Sections:
    """Corrects the elastic forces and tangents of members, and keeps the state behind that."""

    def __init__(self, model: Model, lengths: Floats, axes: Floats) -> None:
        self.model, mechanics = model, model.mechanics
        self.runs = runs = find_runs(model, lengths, axes)
        strained = with_penetration(runs, lengths) if mechanics.bar_slip else lengths
        self.shares = lengths / strained  # of an element's normal strains, that its section has
        self._slipping = np.flatnonzero(self.shares < 1.0)
        self._windows = None
        if runs and mechanics.regularised:
            self._windows = gauge_windows(runs, lengths, strained)
        self.fibres = Fibres([member.section for member in model.members], mechanics)
        self.decks = Decks(model)
        self.shear = Shear(runs, lengths, strained, mechanics)
        # What holds `stored` and `dissipated` energy per length, each with its members' lengths.
        self.holders: list[tuple[Fibres | Shear, Floats]] = [(self.fibres, strained)]
        self.holders += [(self.shear, lengths)] * self.shear.acts
        self.holders += [(own, lengths) for own in self.decks.fibres]
        self._own, self._gauged = np.zeros((2, len(lengths), 6))
        self.weakened = False  # whether the last commit took strength, and so upset equilibrium
        self.gave_way: int | None = None  # the member that a refused trial state crushed through
        bearing = [own for run in runs if run.upright and mechanics.crushing for own in run.members]
        self._bearing = np.array(bearing, dtype=np.int64)
        limits = [model.members[own].section.limits.crushing for own in bearing]  # type: ignore[union-attr]
        self._shortest = -CRUSHED * np.array(limits)

    def _own_strains(self, members: MemberArrays, run: Run) -> Floats:
        if not len(self._slipping):
            return members.strains
        run(gauging.section_strains, members.strains, self.shares, self._own)
        return self._own

    def gauged_strains(self, members: MemberArrays, run: Run = at_once) -> Floats:
        """Each section's normal strains over its gauge length. The next call overwrites them."""
        if self._windows is None:
            return self._own_strains(members, run)
        run(gauging.gauged_strains, self._windows, members.strains, self._gauged)
        return self._gauged

    def stretch(
        self,
        members: MemberArrays,
        softening: bool,
        forces: Floats,
        tangents: Floats,
        run: Run = at_once,
    ) -> None:
        """Turn elastic normal forces and tangents into true ones."""
        self.fibres.respond(self._own_strains(members, run), softening, forces, tangents, run)
        self.decks.respond(members.strains, softening, forces, tangents, run)
        if len(self._slipping):
            run(gauging.share_tangents, self._slipping, self.shares, members.rigidity, tangents)

    def respond(self, members: MemberArrays, softening: bool, run: Run) -> None:
        self.stretch(members, softening, members.forces, members.tangents, run)
        self.shear.respond(members, run)

    def crushed_through(self, members: MemberArrays) -> int | None:
        """An element of a pier or leg whose core has nothing left at its very axis."""
        if not len(self._bearing):
            return None
        crushed = gauging.first_shorter(self.gauged_strains(members), self._bearing, self._shortest)
        return None if crushed < 0 else crushed

    def gives_way(self, members: MemberArrays) -> bool:
        """Whether a trial state is that of a heap, which static equilibrium would accept."""
        crushed = self.crushed_through(members)
        self.gave_way = self.gave_way if crushed is None else crushed
        return crushed is not None

    def commit(self, members: MemberArrays, run: Run) -> None:
        strains = self._own_strains(members, run)
        self.fibres.commit(strains, run)
        self.decks.commit(members.strains, run)
        run(self._weaken, members, strains)

    def _weaken(self, members: MemberArrays, strains: Floats) -> None:
        self.gave_way = None
        lost = self.shear.commit(members)
        if self.fibres.damages:
            lost = max(lost, self.fibres.weaken(strains, self.gauged_strains(members)))
        self.weakened = lost > NOTICED

    def state_arrays(self) -> list[Floats]:
        return self.fibres.state_arrays() + self.shear.state_arrays() + self.decks.state_arrays()
