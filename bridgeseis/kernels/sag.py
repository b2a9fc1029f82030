"""Sagging stays, as corrections to the straight ones that `kernels.stays` has just evaluated."""

import math
from typing import NamedTuple

import numpy as np

from bridgeseis.arrays import Floats, Integers
from bridgeseis.kernels.batches import Six, added_to, chosen, one, real_lanes
from bridgeseis.kernels.catenary import cut_to_tension, middle_force, parabolic_tension, shape
from bridgeseis.kernels.compiler import inline, kernel
from bridgeseis.kernels.powers import larger, magnitude
from bridgeseis.kernels.simd import (
    WIDTH,
    Lanes,
    Rows,
    any_lane,
    gather,
    lane,
    look_up,
    root,
    rows_from,
    scatter,
    splat,
    where,
)
from bridgeseis.kernels.stays import (
    BROKEN,
    FLOW_SHARE,
    PLASTIC,
    TRIAL_PLASTIC,
    StayArrays,
    add_pull,
    find_tangents,
    flow,
    keep_trial,
)
from bridgeseis.kernels.triples import Triple, minus, scaled

UP: Triple = (0.0, 0.0, 1.0)
LEAST_SPAN = 1e-9  # of the chord: stands in for the span of a plumb cable
IDLE_STRAIN = 1e-3  # gives the lane of a stay that does not hang something harmless to solve


class SagArrays(NamedTuple):
    """One row for each stay that sags."""

    stay: Integers
    is_catenary: Floats  # 1, or 0 where it follows Ernst
    weight: Floats  # of the whole stay
    cut_for: Floats  # the prestress to which the unstressed length belongs
    unstressed_length: Floats
    stiffness: Floats  # a catenary's, as an upper triangle by rows
    stored: Floats  # strain energy and the weight's potential below the chord, but for a constant
    middle_force: Floats  # as a vector


@inline
def _plane(chord: Triple) -> tuple[Triple, Lanes, Lanes]:
    """The horizontal unit vector under a chord, and the chord's span and rise."""
    span, least = root(chord[0] * chord[0] + chord[1] * chord[1]), LEAST_SPAN * magnitude(chord[2])
    leans, per_span = span > least, 1.0 / span
    x, y = where(leans, chord[0] * per_span, 1.0), where(leans, chord[1] * per_span, 0.0)
    return (x, y, splat(0.0)), larger(span, least), chord[2]


class _Cables(NamedTuple):
    """Eight stays that sag."""

    rows: Rows  # of the `SagArrays`
    stays: Rows
    hanging: Lanes  # 1, or 0 for one that is broken or left straight
    drawn: Lanes
    rigidity: Lanes
    prestress: Lanes
    weight: Lanes


@inline
def _cables(stays: StayArrays, sag: SagArrays, first: int) -> _Cables:
    """A stay is left straight while tuning tries a prestress that is not positive."""
    rows = rows_from(first, len(sag.stay))
    own, weight = look_up(sag.stay, rows, 0), one(sag.weight, rows)
    drawn, prestress = one(stays.drawn_length, own), one(stays.prestress, own)
    hanging = where(prestress > 0.0, 1.0 - gather(stays.state, own, BROKEN, 1)[0], 0.0)
    rigidity = one(stays.axial_stiffness, own) * drawn
    prestress = where(hanging > 0.0, prestress, IDLE_STRAIN * rigidity)
    return _Cables(rows, own, hanging, drawn, rigidity, prestress, weight)


@inline
def _follow_ernst(stays: StayArrays, cables: _Cables, length: Lanes) -> Six:
    """E_t = E / (1 + (γ l)² E / 12σ³) of Ernst (1965), with the span l as drawn.

    Returns the force as a vector, its size, the tangent and the stored energy.
    """
    _, own, _, drawn, rigidity, prestress, weight = cables
    across = weight * _plane(gather(stays.chord, own, 0, 3))[1] / drawn
    factor = across * across * (1 / 24)
    strain = (length - drawn) / drawn + prestress / rigidity - factor / (prestress * prestress)
    tension = parabolic_tension(strain, factor, rigidity)
    tangent = 1.0 / (drawn * (1.0 / rigidity + 2.0 * factor / (tension * tension * tension)))
    slackening = 2.0 * factor * (1.0 / prestress - 1.0 / tension)
    stored = drawn * (0.5 * tension * tension / rigidity + slackening)
    x, y, z = scaled(tension, gather(stays.direction, own, 0, 3))
    return x, y, z, tension, tangent, stored


@inline
def _follow_catenary(stays: StayArrays, sag: SagArrays, cables: _Cables, length: Lanes) -> Six:
    """Returns the same, and keeps the stiffness."""
    rows, own, _, _, rigidity, prestress, weight = cables
    if any_lane(magnitude(one(sag.cut_for, rows) - prestress) > 0.0):
        _, drawn_span, drawn_rise = _plane(gather(stays.chord, own, 0, 3))
        cut = cut_to_tension(drawn_span, drawn_rise, prestress, weight, rigidity)[0]
        scatter(sag.cut_for, rows, 0, (prestress,))
        scatter(sag.unstressed_length, rows, 0, (cut,))
    cut = one(sag.unstressed_length, rows)
    (x, y, _), cosine, sine = _plane(gather(stays.direction, own, 0, 3))
    span, rise = length / cut * cosine, length / cut * sine
    h, v, now = middle_force(span, rise, weight, rigidity)
    inverse = 1.0 / (cut * (now.span_by_h * now.rise_by_v - now.span_by_v * now.span_by_v))
    level, coupling, upright = scaled(inverse, (now.rise_by_v, -now.span_by_v, now.span_by_h))
    sideways = h / (cut * span)
    more = level - sideways
    upper = more * x * x + sideways, more * x * y, coupling * x
    lower = more * y * y + sideways, coupling * y, upright
    scatter(sag.stiffness, rows, 0, upper + lower)
    tension, stored = root(h * h + v * v), cut * (h * span + v * rise - now.complementary_energy)
    # The straight bar then adds T/L in every direction, which `add_stiffness` allows for.
    return h * x, h * y, v, tension, tension / one(stays.length, own), stored


@inline
def _follow(stays: StayArrays, sag: SagArrays, cables: _Cables, plastic: Lanes) -> Six:
    length = where(cables.hanging > 0.0, one(stays.length, cables.stays) - plastic, cables.drawn)
    is_catenary, zero = one(sag.is_catenary, cables.rows), splat(0.0)
    found = zero, zero, zero, zero, zero, zero
    if any_lane(is_catenary > 0.0):
        found = _follow_catenary(stays, sag, cables, length)
    if any_lane(is_catenary < 1.0):
        found = chosen(is_catenary > 0.0, found, _follow_ernst(stays, cables, length))
    return found


@inline
def _follow_with_flow(stays: StayArrays, sag: SagArrays, cables: _Cables) -> tuple[Six, Lanes]:
    """At its yield force a stay is all but straight, so a few corrections find its flow."""
    own, stiffness = cables.stays, one(stays.axial_stiffness, cables.stays)
    committed = plastic = gather(stays.state, own, PLASTIC, 1)[0]
    for _ in range(6):
        found, taken = _follow(stays, sag, cables, plastic), plastic
        # The force that a straight stay would have had without this flow.
        trial = found[3] + stiffness * (taken - committed)
        plastic = committed + cables.hanging * larger(flow(stays, own, trial, committed), 0.0)
        if not any_lane(magnitude(plastic - taken) > 0.0):
            break
    return found, taken


@kernel
def respond(stays: StayArrays, sag: SagArrays, restoring: Floats) -> None:
    for first in range(0, len(sag.stay), WIDTH):
        cables = _cables(stays, sag, first)
        own, hangs = cables.stays, cables.hanging > 0.0
        found, plastic = _follow_with_flow(stays, sag, cables)
        tension, tangent, stored = found[3:]
        scatter(sag.middle_force, cables.rows, 0, found[:3])
        scatter(sag.stored, cables.rows, 0, (stored,))

        # What does not hang keeps the straight bar's state.
        straight, tried = one(stays.force, own), gather(stays.state, own, TRIAL_PLASTIC, 1)[0]
        stored = where(hangs, stored, 0.5 * straight * straight * cables.drawn / cables.rigidity)
        tangent = tangent * keep_trial(stays, own, where(hangs, plastic, tried), stored)
        scatter(stays.force, own, 0, (where(hangs, tension, straight),))
        scatter(stays.tangent, own, 0, (where(hangs, tangent, one(stays.tangent, own)),))
        more = minus(found[:3], scaled(straight, gather(stays.direction, own, 0, 3)))
        add_pull(
            stays, own, scaled(cables.hanging * real_lanes(first, len(sag.stay)), more), restoring
        )


@kernel
def add_stiffness(stays: StayArrays, sag: SagArrays, stiffness: Floats) -> None:
    """Add the inverse of each catenary's flexibility."""
    for row, stay in enumerate(sag.stay):
        if sag.is_catenary[row] and stays.prestress[stay] > 0.0 and not stays.state[stay, BROKEN]:
            elastic = 1.0 - stays.state[stay, FLOW_SHARE]
            for i in range(6):
                stiffness[stay, i] += elastic * sag.stiffness[row, i]
            for i in (0, 3, 5):
                stiffness[stay, i] -= elastic * stays.force[stay] / stays.length[stay]


def assemble(stays: StayArrays, sag: SagArrays, slots: Integers, blocks: Floats) -> None:
    stiffness = np.zeros((len(slots), 6))
    add_stiffness(stays, sag, stiffness)
    with added_to(slots, blocks) as batches:
        find_tangents(stays, stiffness, *batches)


@kernel
def hang(
    chord: Floats, tension: float, weight: float, rigidity: float, points: Floats, tensions: Floats
) -> None:
    """The points, from its start, that cut a catenary into equal pieces, and their tensions."""
    along, span, rise = _plane((splat(chord[0]), splat(chord[1]), splat(chord[2])))
    whole, stiff, count = splat(weight), splat(rigidity), len(tensions)
    length, h, v = cut_to_tension(span, rise, splat(tension), whole, stiff)
    for piece in range(count):
        tensions[piece] = math.hypot(
            lane(h, 0), lane(v, 0) + weight * ((piece + 0.5) / count - 0.5)
        )
    for point in range(count - 1):
        share = (point + 1.0) / count
        part = shape(h, v - 0.5 * weight * (1.0 - share), share * whole, stiff)
        for i in range(3):
            points[point, i] = share * lane(length * (part.span * along[i] + part.rise * UP[i]), 0)


@kernel
def hanging_tension(chord: Triple, length: float, weight: float, rigidity: float) -> float:
    """The tension at the middle of a catenary with a given unstressed length."""
    _, span, rise = _plane((splat(chord[0]), splat(chord[1]), splat(chord[2])))
    h, v, _ = middle_force(span / length, rise / length, splat(weight), splat(rigidity))
    return math.hypot(lane(h, 0), lane(v, 0))
