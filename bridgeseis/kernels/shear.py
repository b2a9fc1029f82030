"""Shear in concrete members: its stiffness once cracked, its strength, and what follows failure.

Along each local axis, an element's force is that of two parts side by side: friction on the cracks,
and a truss that unloads towards the origin. So the loops are pinched. Their envelope is elastic up
to diagonal cracking, then softer, then level at the strength. The strength follows the state
of a whole run of elements, as does the share of it that failure has left. Both change only between
steps.
"""

import math
from typing import NamedTuple

from bridgeseis.arrays import Flags, Floats, Integers
from bridgeseis.kernels.compiler import inline, kernel
from bridgeseis.kernels.members import MemberArrays
from bridgeseis.kernels.shear_strength import (
    YIELD_CURVATURE,
    cracking_force,
    plastic_ductility,
    slip_to_collapse,
    strength,
)
from bridgeseis.kernels.triples import unsigned

FRICTION = 0.25  # its share of the elastic stiffness, and so of the cracking force
CRACKED = 0.08  # slope after diagonal cracking, over the elastic one; fitted
PLATEAU = 1e-3  # slope at the strength, over the cracked one: it spreads the slip along a run
# Strengths were measured as forces across a member's first axis, so it is that force which levels
# off and goes. The section's shear exceeds it by the axial force times the shear strain. Without a
# brace of that stiffness, or a little more, P-delta would fold the failed elements into a zigzag.
BRACING = 1.1
TRACE = 1e-3  # of its force, which a run keeps when all is lost
LOADED = 0.5  # the shear span is measured while the force is this share of its largest or more
NOISE = 1e-3  # of the strength: under this force, moment over force means nothing

# Of each run and axis.
SPAN, LARGEST_FORCE = range(2)
# Of each run. The slip is a mean shear strain, whose largest is kept until failure.
# FAILED is then one more than the row of the element that failed.
PLASTIC_LENGTH, LARGEST_SLIP, FAILED, SLIP_RANGE, REMAINING = range(5)
# Of each element and axis. The secant is a share of the truss's elastic stiffness.
STRENGTH, CAP, CRACKING, BRACE, FRICTION_SLIP, SECANT = range(6)


class ShearArrays(NamedTuple):
    """Elements are listed run by run."""

    first: Integers  # each run's first element, and one past the last
    member: Integers
    strained_length: Floats
    webs: Floats  # by element and axis, as `shear_strength` takes them
    ductile: Floats  # 1 where an element's strength falls with its run's ductility
    repeats: Flags  # where an element's strength is that of the one before it in its run
    by_axis: Floats
    by_run: Floats
    by_element: Floats
    stored: Floats  # per length, by member, less that of an elastic one
    dissipated: Floats
    cracks: float  # 1 where the stiffness falls at cracking
    fails: float  # 1 where the strength limits the force


@inline
def _rows(shear: ShearArrays, run: int) -> range:
    return range(unsigned(shear.first[run]), unsigned(shear.first[run + 1]))


@inline
def _truss_envelope(
    shear: ShearArrays, row: int, axis: int, rigidity: float, strain: float
) -> tuple[float, float]:
    """The force and slope, for a strain's magnitude."""
    cracking, cap = shear.by_element[row, axis, CRACKING], shear.by_element[row, axis, CAP]
    slope = CRACKED * rigidity
    force = (1.0 - FRICTION) * cracking + slope * (strain - cracking / rigidity)
    over = force - (cap - FRICTION * cracking)
    if over > 0.0:
        level = min(PLATEAU * slope + shear.by_element[row, axis, BRACE], slope)
        return force - (1.0 - level / slope) * over, level
    return force, slope


@inline
def _is_elastic(shear: ShearArrays, run: int, row: int, axis: int, elastic_force: float) -> bool:
    virgin = shear.by_element[row, axis, SECANT] == 1.0 and shear.by_run[run, REMAINING] == 1.0
    return virgin and abs(elastic_force) <= shear.by_element[row, axis, CRACKING]


@inline
def _parts(
    shear: ShearArrays, row: int, axis: int, rigidity: float, strain: float
) -> tuple[float, float, float]:
    """The forces of the friction and of the truss, and their joint slope, before any loss."""
    limit, slope = FRICTION * shear.by_element[row, axis, CRACKING], FRICTION * rigidity
    friction = slope * (strain - shear.by_element[row, axis, FRICTION_SLIP])
    if abs(friction) > limit:
        friction, slope = math.copysign(limit, friction), 0.0
    secant = shear.by_element[row, axis, SECANT] * (1.0 - FRICTION) * rigidity
    bound, rise = _truss_envelope(shear, row, axis, rigidity, abs(strain))
    if secant * abs(strain) > bound and rigidity * abs(strain) * FRICTION > limit:
        return friction, math.copysign(bound, strain), slope + rise
    return friction, secant * strain, slope + secant


@kernel
def respond(shear: ShearArrays, members: MemberArrays) -> None:
    """Turn elastic shear forces and tangents into true ones."""
    for run in range(len(shear.by_run)):
        remaining = shear.by_run[run, REMAINING]
        for row in _rows(shear, run):
            member = unsigned(shear.member[row])
            for axis in range(2):
                if _is_elastic(shear, run, row, axis, members.forces[member, 4 + axis]):
                    continue
                rigidity = members.rigidity[member, 7 + axis]
                strain = members.strains[member, 4 + axis]
                friction, truss, slope = _parts(shear, row, axis, rigidity, strain)
                brace = (1.0 - remaining) * shear.by_element[row, axis, BRACE]
                members.forces[member, 4 + axis] = remaining * (friction + truss) + brace * strain
                members.tangents[member, 7 + axis] = remaining * slope + brace


@inline
def _reach(shear: ShearArrays, row: int, axis: int, rigidity: float, secant: float) -> float:
    """The strain at which a secant meets the truss's envelope."""
    cracking, cap = shear.by_element[row, axis, CRACKING], shear.by_element[row, axis, CAP]
    slope = CRACKED * rigidity
    intercept = (1.0 - FRICTION - slope / rigidity) * cracking
    on_cracked_line = intercept / (secant - slope) if secant > slope else math.inf
    return max(min(on_cracked_line, (cap - FRICTION * cracking) / secant), cracking / rigidity)


@inline
def _advance(
    shear: ShearArrays, row: int, axis: int, rigidity: float, strain: float
) -> tuple[float, float]:
    """Commit one element's strain. Returns its stored and newly dissipated energy, before loss."""
    friction, truss, _ = _parts(shear, row, axis, rigidity, strain)
    state, stiffness = shear.by_element, (1.0 - FRICTION) * rigidity
    stretch = friction / (FRICTION * rigidity)
    dissipated = abs(friction * (strain - stretch - state[row, axis, FRICTION_SLIP]))
    state[row, axis, FRICTION_SLIP] = strain - stretch
    secant = state[row, axis, SECANT] * stiffness
    if abs(truss) < secant * abs(strain):
        reach = min(_reach(shear, row, axis, rigidity, secant), abs(strain))
        dissipated += 0.5 * reach * (secant * abs(strain) - abs(truss))
        state[row, axis, SECANT] = truss / (strain * stiffness)
    return 0.5 * (friction * stretch + truss * strain), dissipated


@inline
def _survey(shear: ShearArrays, members: MemberArrays, run: int) -> tuple[float, float]:
    """A run's compression and slip. Also notes the most that either half has bent past yield."""
    length = 0.0
    for row in _rows(shear, run):
        length += members.length[unsigned(shear.member[row])]
    along = compression = slip_y = slip_z = near = far = 0.0
    for row in _rows(shear, run):
        member = unsigned(shear.member[row])
        own = members.length[member]
        compression -= own * members.forces[member, 0]
        slip_y += own * members.strains[member, 4]
        slip_z += own * members.strains[member, 5]
        bent_y = members.strains[member, 2] / shear.webs[row, 0, YIELD_CURVATURE]
        bent_z = members.strains[member, 1] / shear.webs[row, 1, YIELD_CURVATURE]
        squared = own * own * (bent_y * bent_y + bent_z * bent_z)
        if squared > shear.strained_length[row] ** 2:
            past_yield = math.sqrt(squared) - shear.strained_length[row]
            if 2.0 * along + own <= length:
                near += past_yield
            else:
                far += past_yield
        along += own
    shear.by_run[run, PLASTIC_LENGTH] = max(shear.by_run[run, PLASTIC_LENGTH], near, far)
    return compression / length, math.sqrt(slip_y * slip_y + slip_z * slip_z) / length


@inline
def _measure_span(shear: ShearArrays, members: MemberArrays, run: int, axis: int) -> None:
    force = moment = 0.0
    for row in _rows(shear, run):
        member = unsigned(shear.member[row])
        own = abs(members.forces[member, 4 + axis])
        at_end = abs(members.forces[member, 2 - axis]) + 0.5 * members.length[member] * own
        force, moment = max(force, own), max(moment, at_end)
    state, noise = shear.by_axis, NOISE * shear.by_element[shear.first[run], axis, STRENGTH]
    if force > max(LOADED * state[run, axis, LARGEST_FORCE], noise):
        state[run, axis, SPAN] = moment / force
        state[run, axis, LARGEST_FORCE] = max(state[run, axis, LARGEST_FORCE], force)


@inline
def _set_strength(shear: ShearArrays, run: int, axis: int, compression: float) -> None:
    plastic_length, slip = shear.by_run[run, PLASTIC_LENGTH], shear.by_run[run, LARGEST_SLIP]
    state, span, capacity, cracking = shear.by_element, shear.by_axis[run, axis, SPAN], 0.0, 0.0
    for row in _rows(shear, run):
        if not shear.repeats[row]:
            web = shear.webs[row, axis]
            ductility = shear.ductile[row] * plastic_ductility(web, span, plastic_length, slip)
            capacity = strength(web, compression, span, ductility)
            cracking = cracking_force(web, compression, span) if shear.cracks else math.inf
        cap = capacity if shear.fails else math.inf
        state[row, axis, STRENGTH], state[row, axis, CAP] = capacity, cap
        state[row, axis, CRACKING] = min(cracking, cap)


@inline
def _update_strengths(
    shear: ShearArrays, members: MemberArrays, run: int, compression: float
) -> None:
    for axis in range(2):
        _measure_span(shear, members, run, axis)
        _set_strength(shear, run, axis, compression)
    if shear.cracks or shear.fails:
        brace = BRACING * members.second_order * max(compression, 0.0)
        for row in _rows(shear, run):
            shear.by_element[row, 0, BRACE] = shear.by_element[row, 1, BRACE] = brace


@inline
def _ratios(
    shear: ShearArrays, members: MemberArrays, row: int, column: int
) -> tuple[float, float, float]:
    """Force over a column of `by_element`: along y, along z, and on the ellipse through both."""
    member = unsigned(shear.member[row])
    along_y = members.forces[member, 4] / shear.by_element[row, 0, column]
    along_z = members.forces[member, 5] / shear.by_element[row, 1, column]
    return along_y, along_z, math.sqrt(along_y * along_y + along_z * along_z)


@inline
def _most_used(
    shear: ShearArrays, members: MemberArrays, run: int, column: int
) -> tuple[int, float]:
    """The row of a run's element with the largest such ratio, and that ratio."""
    found, largest = unsigned(shear.first[run]), 0.0
    for row in _rows(shear, run):
        ratio = _ratios(shear, members, row, column)[2]
        if ratio > largest:
            found, largest = row, ratio
    return found, largest


@inline
def _check_strength(
    shear: ShearArrays, members: MemberArrays, run: int, compression: float, slip: float
) -> float:
    """Bring a sound run's strength up to date, and mark the run as failed if it has reached it.

    Returns the share by which its force has overshot.
    """
    state = shear.by_run[run]
    state[LARGEST_SLIP] = max(state[LARGEST_SLIP], slip)
    was_capped = shear.fails and _most_used(shear, members, run, CAP)[1] >= 1.0
    _update_strengths(shear, members, run, compression)
    if not shear.fails:
        return 0.0
    row, ratio = _most_used(shear, members, run, CAP)
    if was_capped or ratio >= 1.0:
        along_y, along_z, _ = _ratios(shear, members, row, CAP)
        web = shear.webs[row, 0 if abs(along_y) >= abs(along_z) else 1]
        state[FAILED] = 1.0 + row
        state[SLIP_RANGE] = slip_to_collapse(web, compression, state[PLASTIC_LENGTH])
        _draw_in_caps(shear, members, run)
    return max(ratio - 1.0, 0.0)


@inline
def _draw_in_caps(shear: ShearArrays, members: MemberArrays, run: int) -> None:
    """The two axes have a cap each, so a skew force must lower both to stay on the ellipse."""
    for row in _rows(shear, run):
        along_y, along_z, both = _ratios(shear, members, row, STRENGTH)
        if both > shear.by_run[run, REMAINING]:
            for axis in range(2):
                own = shear.by_element[row, axis]
                own[CAP] = min(own[CAP], own[STRENGTH] * max(abs(along_y), abs(along_z)) / both)
                own[CRACKING] = min(own[CRACKING], own[CAP])


@inline
def _weaken(shear: ShearArrays, members: MemberArrays, run: int, slip: float) -> float:
    """Lower a failed run's force as it slips. Returns the share that this step took."""
    _draw_in_caps(shear, members, run)
    state = shear.by_run[run]
    left = max(1.0 - (slip - state[LARGEST_SLIP]) / state[SLIP_RANGE], TRACE)
    lost = max(state[REMAINING] - left, 0.0)
    state[REMAINING] -= lost
    return lost


@inline
def _commit_elements(shear: ShearArrays, members: MemberArrays, run: int, lost: float) -> None:
    """`lost` is the share of the run's force, and so of its stored energy, that is about to go."""
    remaining = shear.by_run[run, REMAINING]
    for row in _rows(shear, run):
        member = unsigned(shear.member[row])
        shear.stored[member] = 0.0
        for axis in range(2):
            rigidity, strain = members.rigidity[member, 7 + axis], members.strains[member, 4 + axis]
            if not _is_elastic(shear, run, row, axis, rigidity * strain):
                stored, dissipated = _advance(shear, row, axis, rigidity, strain)
                braced = 0.5 * shear.by_element[row, axis, BRACE] * strain * strain
                shear.stored[member] += braced + remaining * (stored - braced)
                shear.stored[member] -= 0.5 * rigidity * strain * strain
                shear.dissipated[member] += remaining * dissipated + lost * (stored - braced)


@kernel
def commit(shear: ShearArrays, members: MemberArrays) -> float:
    """Advance to the converged state. Returns the largest share of its force that a run lost.

    The first step is elastic, since the axial forces that set the strengths are not yet known. If
    it should have cracked a run, all is counted as lost, so that the caller solves it again.
    """
    worst, acts = 0.0, shear.cracks or shear.fails
    for run in range(len(shear.by_run)):
        if acts:
            _commit_elements(shear, members, run, 0.0)
        compression, slip = _survey(shear, members, run)
        if acts and shear.by_element[shear.first[run], 0, CRACKING] == math.inf:
            _update_strengths(shear, members, run, compression)
            worst = max(worst, 1.0 * (_most_used(shear, members, run, CRACKING)[1] > 1.0))
            continue
        if not shear.by_run[run, FAILED]:
            worst = max(worst, _check_strength(shear, members, run, compression, slip))
            continue
        lost = _weaken(shear, members, run, slip)
        if lost > 0.0:
            _commit_elements(shear, members, run, lost)
        worst = max(worst, lost)
    return worst


@kernel
def start(shear: ShearArrays) -> None:
    """Set the strengths of unloaded runs, whose spans are given."""
    for run in range(len(shear.by_run)):
        for axis in range(2):
            _set_strength(shear, run, axis, 0.0)


@kernel
def measure(shear: ShearArrays, members: MemberArrays, out: Floats) -> None:
    """Each element's force over its strength. After failure the last is 1 plus the share lost."""
    for run in range(len(shear.by_run)):
        least = 2.0 - shear.by_run[run, REMAINING] if shear.by_run[run, FAILED] else 0.0
        for row in _rows(shear, run):
            along_y, along_z, both = _ratios(shear, members, row, STRENGTH)
            out[row, 0], out[row, 1], out[row, 2] = along_y, along_z, max(both, least)


@kernel
def first_fallen(shear: ShearArrays, upright: Flags) -> int:
    """The member at which the first upright run with no strength left has failed, or else −1."""
    for run in range(len(shear.by_run)):
        if upright[run] and shear.by_run[run, REMAINING] < 2.0 * TRACE:
            return shear.member[int(shear.by_run[run, FAILED]) - 1]
    return -1


@kernel
def fade_damping(shear: ShearArrays, members: MemberArrays, rigidity: Floats) -> None:
    """Damp by the secant: the dashpot of an intact web would carry a cracked one's shear."""
    for run in range(len(shear.by_run)):
        for row in _rows(shear, run):
            for axis in range(2):
                member, column = shear.member[row], 7 + axis
                share = shear.by_run[run, REMAINING] * shear.by_element[row, axis, SECANT]
                rigidity[member, column] = share * members.rigidity[member, column]
