"""Corotational bars whose ends hang on rigid offsets, which turn through small angles.

Each lane has a bar of its own.
"""

from typing import NamedTuple

import numpy as np

from bridgeseis.arrays import Floats, Integers
from bridgeseis.kernels.batches import (
    ACROSS,
    BATCH,
    END,
    ROW,
    START,
    Six,
    added_to,
    all_times,
    moved,
    narrowed,
    one,
    put_six,
    real_lanes,
    rows_of,
    three,
)
from bridgeseis.kernels.compiler import inline, kernel
from bridgeseis.kernels.powers import magnitude
from bridgeseis.kernels.simd import (
    WIDTH,
    Lanes,
    Rows,
    any_lane,
    gather,
    look_up,
    root,
    rows_from,
    scatter,
    scatter_add,
    splat,
    where,
)
from bridgeseis.kernels.triples import Triple, cross, dot, minus, plus, scaled, triple

# The columns of a stay's law, and of its state.
YIELD_FORCE, PLASTIC_STIFFNESS, BREAKING_STRETCH = range(3)
PLASTIC, BROKEN, UNRELEASED, DISSIPATED, TRIAL_PLASTIC, FLOW_SHARE, STORED = range(7)
ROUNDING = 1e-9  # a stay that rests at its yield force is elastic
PLATEAU = 1e-7  # of the elastic stiffness: keeps the matrix regular where nothing hardens


class StayArrays(NamedTuple):
    nodes: Integers
    offsets: Floats  # the start's and the end's, side by side
    chord: Floats  # from anchor to anchor, as drawn
    drawn_length: Floats
    axial_stiffness: Floats  # EA/L
    prestress: Floats
    tension_only: Floats  # 1 or 0
    direction: Floats
    length: Floats
    force: Floats
    tangent: Floats
    second_order: Floats  # 1 where it turns as its ends move
    law: Floats
    state: Floats


@inline
def _anchor_shift(stays: StayArrays, rows: Rows, side: int, displacement: Floats) -> Triple:
    motion = gather(displacement, look_up(stays.nodes, rows, side), 0, 6)
    return plus(motion[:3], cross(motion[3:], gather(stays.offsets, rows, 3 * side, 3)))


@inline
def gradients(stays: StayArrays, stay: Rows, direction: Triple) -> tuple[Six, Six]:
    """How the two nodes' motions change the chord's component along a direction."""
    offsets, reverse = gather(stays.offsets, stay, 0, 6), scaled(-1.0, direction)
    return reverse + cross(offsets[:3], reverse), direction + cross(offsets[3:], direction)


@inline
def add_pull(stays: StayArrays, rows: Rows, force: Triple, restoring: Floats) -> None:
    at_start, at_end = gradients(stays, rows, force)
    scatter_add(restoring, look_up(stays.nodes, rows, 0), 0, at_start)
    scatter_add(restoring, look_up(stays.nodes, rows, 1), 0, at_end)


@inline
def flow(stays: StayArrays, rows: Rows, force: Lanes, plastic: Lanes) -> Lanes:
    """The further plastic stretch that brings a force back to the hardened yield force."""
    yield_force, hardening = gather(stays.law, rows, YIELD_FORCE, 2)
    relative = force - hardening * plastic
    flows = magnitude(relative) > (1.0 + ROUNDING) * yield_force
    if not any_lane(flows):
        return splat(0.0)
    excess = relative - where(relative > 0.0, yield_force, -yield_force)
    return where(flows, excess / (one(stays.axial_stiffness, rows) + hardening), 0.0)


@inline
def keep_trial(stays: StayArrays, rows: Rows, plastic: Lanes, elastic_energy: Lanes) -> Lanes:
    """Note a trial state, and return the share of further stretch that would be elastic."""
    stiffness = one(stays.axial_stiffness, rows)
    hardening = gather(stays.law, rows, PLASTIC_STIFFNESS, 1)[0]
    committed, broken = gather(stays.state, rows, PLASTIC, 2)
    flows, share = magnitude(plastic - committed) > 0.0, splat(0.0)
    if any_lane(flows):
        share = where(flows, (1.0 - PLATEAU) * stiffness / (stiffness + hardening), 0.0)
    stored = where(broken > 0.0, 0.0, elastic_energy + 0.5 * hardening * plastic * plastic)
    scatter(stays.state, rows, TRIAL_PLASTIC, (plastic, share, stored))
    return 1.0 - share


@kernel
def commit(stays: StayArrays) -> None:
    """A stay breaks between steps, so that no iteration's overshoot can break it.

    What it had stored is dissipated with the next step, in which its force is gone.
    """
    for stay in range(len(stays.force)):
        state, law = stays.state[stay], stays.law[stay]
        if state[BROKEN]:
            state[DISSIPATED] += state[UNRELEASED]
            state[UNRELEASED] = 0.0
        elif state[TRIAL_PLASTIC] != state[PLASTIC]:
            state[DISSIPATED] += law[YIELD_FORCE] * abs(state[TRIAL_PLASTIC] - state[PLASTIC])
            state[PLASTIC] = state[TRIAL_PLASTIC]
            if state[PLASTIC] >= law[BREAKING_STRETCH]:
                state[BROKEN], state[UNRELEASED] = 1.0, state[STORED]


@kernel
def stored_energy(stays: StayArrays) -> float:
    energy = 0.0
    for stay in range(len(stays.force)):
        energy += stays.state[stay, STORED]
    return energy


@kernel
def list_damage(stays: StayArrays, damage: Floats) -> None:
    """Each stay's plastic stretch over that at which it breaks."""
    for stay in range(len(damage)):
        damage[stay] = stays.state[stay, PLASTIC] / stays.law[stay, BREAKING_STRETCH]


@inline
def _follow_chord(stays: StayArrays, rows: Rows, displacement: Floats) -> tuple[Lanes, Triple]:
    """Keep the length and the direction. Returns the stretch, and that direction."""
    drawn, at_end = gather(stays.chord, rows, 0, 3), _anchor_shift(stays, rows, 1, displacement)
    shift = minus(at_end, _anchor_shift(stays, rows, 0, displacement))
    chord = plus(drawn, scaled(one(stays.second_order, rows), shift))
    length = root(dot(chord, chord))
    direction = scaled(1.0 / length, chord)
    scatter(stays.direction, rows, 0, direction)
    scatter(stays.length, rows, 0, (length,))
    # L − L₀, in a form that does not cancel.
    return dot(plus(chord, drawn), shift) / (length + one(stays.drawn_length, rows)), direction


@kernel
def respond(stays: StayArrays, displacement: Floats, restoring: Floats) -> None:
    count = len(stays.force)
    for first in range(0, count, WIDTH):
        rows = rows_from(first, count)
        stretch, direction = _follow_chord(stays, rows, displacement)
        stiffness, (plastic, broken) = (
            one(stays.axial_stiffness, rows),
            gather(stays.state, rows, PLASTIC, 2),
        )
        force = one(stays.prestress, rows) + stiffness * (stretch - plastic)
        idle = broken + where(force < 0.0, one(stays.tension_only, rows), 0.0) > 0.0
        more = where(idle, 0.0, flow(stays, rows, force, plastic))
        force = where(idle, 0.0, force - stiffness * more)
        elastic = keep_trial(stays, rows, plastic + more, 0.5 * force * force / stiffness)
        scatter(stays.force, rows, 0, (force,))
        scatter(stays.tangent, rows, 0, (where(idle, 0.0, stiffness * elastic),))
        add_pull(stays, rows, scaled(real_lanes(first, count) * force, direction), restoring)


@kernel
def find_stiffness(stays: StayArrays, stiffness: Floats) -> None:
    """k n nᵀ + (T/L)(I − n nᵀ), between each stay's anchors, as an upper triangle by rows."""
    for stay in range(len(stays.force)):
        geometric = stays.second_order[stay] * stays.force[stay] / stays.length[stay]
        x, y, z = triple(stays.direction, stay, 0)
        along = stays.tangent[stay] - geometric
        upper = along * x * x + geometric, along * x * y, along * x * z
        lower = along * y * y + geometric, along * y * z, along * z * z + geometric
        for i, value in enumerate(upper + lower):
            stiffness[stay, i] = value


@inline
def _put_block(
    out: Floats, at: int, forces: tuple[Triple, Triple, Triple], left: Triple, right: Triple
) -> None:
    """Carry a stiffness between anchors to nodes with the offsets `left` and `right`."""
    rows = (
        forces[0] + cross(right, forces[0]),
        forces[1] + cross(right, forces[1]),
        forces[2] + cross(right, forces[2]),
    )
    for i in range(3):
        j, k = (i + 1) % 3, (i + 2) % 3
        put_six(out, at + i * ROW, WIDTH, rows[i])
        moments = moved(all_times(left[j], rows[k]), -left[k], rows[j])
        put_six(out, at + (3 + i) * ROW, WIDTH, moments)


@kernel
def find_tangents(stays: StayArrays, stiffness: Floats, order: Integers, out: Floats) -> None:
    """From the `stiffness` between the anchors, as `batches` holds them."""
    for batch in range(len(out)):
        rows, at = look_up(order, rows_of(batch), 0), batch * BATCH
        a, b, c, d, e, f = narrowed(out, gather(stiffness, rows, 0, 6))
        start, end = three(stays.offsets, rows, 0, out), three(stays.offsets, rows, 3, out)
        _put_block(out, at + START, ((a, b, c), (b, d, e), (c, e, f)), start, start)
        _put_block(out, at + END, ((a, b, c), (b, d, e), (c, e, f)), end, end)
        _put_block(out, at + ACROSS, ((-a, -b, -c), (-b, -d, -e), (-c, -e, -f)), start, end)


def assemble(stays: StayArrays, slots: Integers, blocks: Floats) -> None:
    stiffness = np.zeros((len(slots), 6))
    find_stiffness(stays, stiffness)
    with added_to(slots, blocks) as batches:
        find_tangents(stays, stiffness, *batches)
