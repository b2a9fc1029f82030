"""Corotational bars whose ends hang on rigid offsets, which turn through small angles."""

import math
from typing import NamedTuple

import numpy as np

from bridgeseis.arrays import Flags, Floats, Integers
from bridgeseis.kernels.assembly import add_force
from bridgeseis.kernels.batches import (
    ACROSS,
    BATCH,
    END,
    ROW,
    START,
    added_to,
    all_times,
    moved,
    narrowed,
    put_six,
    rows_of,
    three,
)
from bridgeseis.kernels.compiler import inline, kernel
from bridgeseis.kernels.simd import WIDTH, Lanes, gather, look_up, pack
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
    tension_only: Flags
    direction: Floats
    length: Floats
    force: Floats
    tangent: Floats
    second_order: Flags  # whether it turns as its ends move
    law: Floats
    state: Floats


@inline
def _anchor_shift(stays: StayArrays, stay: int, side: int, displacement: Floats) -> Triple:
    node, offset = stays.nodes[stay, side], triple(stays.offsets, stay, 3 * side)
    return plus(triple(displacement, node, 0), cross(triple(displacement, node, 3), offset))


@inline
def gradients(stays: StayArrays, stay: int, direction: Triple) -> tuple[Lanes, Lanes]:
    """How the two nodes' motions change the chord's component along a direction."""
    at_start = pack(direction, cross(triple(stays.offsets, stay, 0), direction))
    return -1.0 * at_start, pack(direction, cross(triple(stays.offsets, stay, 3), direction))


@inline
def flow(stays: StayArrays, stay: int, force: float, plastic: float) -> float:
    """The further plastic stretch that brings a force back to the hardened yield force."""
    yield_force, hardening = stays.law[stay, YIELD_FORCE], stays.law[stay, PLASTIC_STIFFNESS]
    relative = force - hardening * plastic
    size = abs(relative)
    if size <= (1.0 + ROUNDING) * yield_force:
        return 0.0
    return math.copysign(size - yield_force, relative) / (stays.axial_stiffness[stay] + hardening)


@inline
def keep_trial(stays: StayArrays, stay: int, plastic: float, elastic_energy: float) -> float:
    """Note a trial state, and return the share of further stretch that would be elastic."""
    stiffness, hardening = stays.axial_stiffness[stay], stays.law[stay, PLASTIC_STIFFNESS]
    flows = plastic != stays.state[stay, PLASTIC]
    share = (1.0 - PLATEAU) * stiffness / (stiffness + hardening) if flows else 0.0
    stays.state[stay, TRIAL_PLASTIC], stays.state[stay, FLOW_SHARE] = plastic, share
    stays.state[stay, STORED] = elastic_energy + 0.5 * hardening * plastic**2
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


@kernel
def respond(stays: StayArrays, displacement: Floats, restoring: Floats) -> None:
    for stay in range(len(stays.force)):
        drawn = triple(stays.chord, stay, 0)
        shift = minus(
            _anchor_shift(stays, stay, 1, displacement), _anchor_shift(stays, stay, 0, displacement)
        )
        chord = plus(drawn, shift) if stays.second_order[stay] else drawn
        length = math.sqrt(dot(chord, chord))
        # L − L₀, in a form that does not cancel.
        stretch = dot(plus(chord, drawn), shift) / (length + stays.drawn_length[stay])
        stiffness, plastic = stays.axial_stiffness[stay], stays.state[stay, PLASTIC]
        force = stays.prestress[stay] + stiffness * (stretch - plastic)
        if stays.state[stay, BROKEN]:
            force = tangent = stays.state[stay, STORED] = 0.0
        elif force < 0.0 and stays.tension_only[stay]:
            force = tangent = 0.0
            keep_trial(stays, stay, plastic, 0.0)
        else:
            more = flow(stays, stay, force, plastic)
            force -= stiffness * more
            energy = 0.5 * force * force / stiffness
            tangent = stiffness * keep_trial(stays, stay, plastic + more, energy)
        direction = scaled(1.0 / length, chord)
        for i in range(3):
            stays.direction[stay, i] = direction[i]
        stays.length[stay], stays.force[stay], stays.tangent[stay] = length, force, tangent
        at_start, at_end = gradients(stays, stay, direction)
        add_force(restoring, stays.nodes[stay, 0], force * at_start)
        add_force(restoring, stays.nodes[stay, 1], force * at_end)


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
