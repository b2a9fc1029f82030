"""The shear strength of all concrete members, and the law that holds them to it."""

import numpy as np

from bridgeseis.arrays import Flags, Floats, Integers
from bridgeseis.fem.detailing import Detailing, Web
from bridgeseis.fem.mechanics import Mechanics
from bridgeseis.fem.runs import Run
from bridgeseis.kernels import replay, shear_strength
from bridgeseis.kernels import shear as kernels
from bridgeseis.kernels.compiler import Pinned
from bridgeseis.kernels.members import MemberArrays

YIELD_CURVATURE = 2.1  # times the yield strain over the depth: Priestley, Calvi and Kowalsky (2007)
HINGE_REGION = 2.0  # depths from an end that can take a moment: Kowalsky and Priestley (2000)
WALL_PROPORTION = 4.0  # of depth to thickness, from which EN 1992-1-1 calls a member a wall


def web_rows(runs: list[Run]) -> Floats:
    """By element, run after run, and by axis, as `kernels.shear_strength` takes them."""
    details = [own for run in runs for own in run.details]
    distinct = {id(own): own for own in details}
    rows_of = {key: [_web_row(own, web) for web in own.webs] for key, own in distinct.items()}
    rows = [rows_of[id(own)] for own in details]
    return np.array(rows, dtype=float).reshape(-1, 2, shear_strength.COLUMNS)


def _in_hinge_regions(run: Run, lengths: Floats) -> Flags:
    """The elements whose strength falls with ductility."""
    own = lengths[run.members]
    reach = HINGE_REGION * max(web.depth for web in run.details[0].webs)
    from_start, from_end = np.cumsum(own) - own, run.length - np.cumsum(own)
    return (run.held[0] & (from_start < reach)) | (run.held[1] & (from_end < reach))


def _web_row(detailing: Detailing, web: Web) -> tuple[float, ...]:
    curvature = YIELD_CURVATURE * detailing.yield_strain / web.depth
    is_wall = detailing.hollow or web.depth**2 >= WALL_PROPORTION * detailing.area
    concrete = detailing.area, detailing.concrete_strength
    bars = detailing.bar_ratio, curvature, detailing.penetration
    return *web, *concrete, *bars, is_wall, detailing.hollow


class Shear:
    """Follows the strengths in any model. It changes forces only where the mechanics ask."""

    def __init__(
        self, runs: list[Run], lengths: Floats, strained_lengths: Floats, mechanics: Mechanics
    ) -> None:
        self.runs = runs
        self.acts = bool(runs) and (mechanics.cracked_shear or mechanics.shear_failure)
        members = np.array([member for run in runs for member in run.members], dtype=np.int64)
        webs = web_rows(runs)
        ductile = np.concatenate([np.zeros(0), *(_in_hinge_regions(run, lengths) for run in runs)])
        repeats = np.zeros(len(members), dtype=bool)
        repeats[1:] = (webs[1:] == webs[:-1]).all(axis=(1, 2)) & (ductile[1:] == ductile[:-1])
        first = np.cumsum([0, *(len(run.members) for run in runs)])
        repeats[first[:-1]] = False
        self._upright = np.array([run.upright for run in runs], dtype=bool)
        self._energies = np.zeros((2, len(strained_lengths)))
        self.stored, self.dissipated = self._energies
        self.arrays = arrays = kernels.ShearArrays(
            first=first,
            member=members,
            strained_length=strained_lengths[members],
            webs=webs,
            ductile=ductile.astype(float),
            repeats=repeats,
            by_axis=np.zeros((len(runs), 2, kernels.LARGEST_FORCE + 1)),
            by_run=np.zeros((len(runs), kernels.REMAINING + 1)),
            by_element=np.zeros((len(members), 2, kernels.SECANT + 1)),
            stored=self.stored,
            dissipated=self.dissipated,
            cracks=float(mechanics.cracked_shear),
            fails=float(mechanics.shear_failure),
        )
        arrays.by_run[:, kernels.REMAINING] = arrays.by_element[:, :, kernels.SECANT] = 1.0
        arrays.by_axis[:, :, kernels.SPAN] = np.reshape([run.shear_span for run in runs], (-1, 1))
        self._kernels = Pinned(kernels)
        if runs:
            self._kernels.start(arrays)
            arrays.by_element[:, :, [kernels.CAP, kernels.CRACKING]] = np.inf

    def respond(self, members: MemberArrays, run: replay.Run) -> None:
        if self.acts:
            run(kernels.respond, self.arrays, members)

    def commit(self, members: MemberArrays) -> float:
        """Returns the largest share of its force that a member has just lost."""
        return self._kernels.commit(self.arrays, members) if self.runs else 0.0

    def measure(self, members: MemberArrays, ratios: Floats, run: replay.Run) -> None:
        if self.runs:
            run(kernels.measure, self.arrays, members, ratios)

    def fade_damping(self, members: MemberArrays, rigidity: Floats, run: replay.Run) -> None:
        if self.acts:
            run(kernels.fade_damping, self.arrays, members, rigidity)

    def failed(self) -> Integers:
        """For each run that has failed, the member at which it did."""
        rows = self.arrays.by_run[:, kernels.FAILED].astype(int)
        return self.arrays.member[rows[rows > 0] - 1]

    def fallen(self) -> int | None:
        """The same for the first pier or leg that has lost all its strength, if any has."""
        member = self._kernels.first_fallen(self.arrays, self._upright) if self.acts else -1
        return None if member < 0 else member

    def state_arrays(self) -> list[Floats]:
        return [self._energies, self.arrays.by_axis, self.arrays.by_run, self.arrays.by_element]
