"""Sagging stays, as corrections to the straight ones that `kernels.stays` has just evaluated."""

import math
from typing import NamedTuple

import numpy as np

from bridgeseis.arrays import Floats, Integers
from bridgeseis.kernels.assembly import add_force
from bridgeseis.kernels.batches import Six, added_to, chosen, one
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
    StayArrays,
    find_tangents,
    flow,
    gradients,
    keep_trial,
)
from bridgeseis.kernels.triples import Triple, minus, scaled, triple

UP: Triple = (0.0, 0.0, 1.0)
LEAST_SPAN = 1e-9  # of the chord: stands in for the span of a plumb cable


class SagArrays(NamedTuple):
    """One row for each stay that sags."""

    stay: Integers
    is_catenary: Floats  # 1, or 0 where it follows Ernst
    weight: Floats  # of the whole stay
    cut_for: Floats  # the prestress to which the unstressed length belongs
    unstressed_length: Floats
    stiffness: Floats  # a catenary's, as an upper triangle by rows
    stored: Floats  # strain energy and the weight's potential below the chord, but for a constant
    plastic: Floats  # the stretch that is being tried
    middle_force: Floats  # as a vector
    tension: Floats  # that force's size, and then the tangent along the chord


@inline
def _plane(chord: Triple) -> tuple[Triple, Lanes, Lanes]:
    """The horizontal unit vector under a chord, and the chord's span and rise."""
    span, least = root(chord[0] * chord[0] + chord[1] * chord[1]), LEAST_SPAN * magnitude(chord[2])
    leans, per_span = span > least, 1.0 / span
    along = (
        where(leans, chord[0] * per_span, 1.0),
        where(leans, chord[1] * per_span, 0.0),
        splat(0.0),
    )
    return along, larger(span, least), chord[2]


class _Cables(NamedTuple):
    """Eight stays that sag."""

    rows: Rows  # of the `SagArrays`
    stays: Rows
    length: Lanes  # of the chord, less the plastic stretch
    drawn: Lanes
    rigidity: Lanes
    prestress: Lanes
    weight: Lanes


@inline
def _cables(stays: StayArrays, sag: SagArrays, first: int) -> _Cables:
    """Stays that are left straight are given their drawn state, and a tension that holds it."""
    rows = rows_from(first, len(sag.stay))
    own, weight = look_up(sag.stay, rows, 0), one(sag.weight, rows)
    drawn, prestress = one(stays.drawn_length, own), one(stays.prestress, own)
    hangs = where(gather(stays.state, own, BROKEN, 1)[0] > 0.0, 0.0, prestress) > 0.0
    length = where(hangs, one(stays.length, own) - one(sag.plastic, rows), drawn)
    rigidity = one(stays.axial_stiffness, own) * drawn
    return _Cables(
        rows, own, length, drawn, rigidity, where(hangs, prestress, 1e-3 * rigidity), weight
    )


@inline
def _follow_ernst(stays: StayArrays, cables: _Cables) -> Six:
    """E_t = E / (1 + (γ l)² E / 12σ³) of Ernst (1965), with the span l as drawn.

    Returns the force as a vector, its size, the tangent and the stored energy.
    """
    _, own, length, drawn, rigidity, prestress, weight = cables
    across = weight * _plane(gather(stays.chord, own, 0, 3))[1] / drawn
    factor = across * across * (1 / 24)
    strain = (length - drawn) / drawn + prestress / rigidity - factor / (prestress * prestress)
    tension = parabolic_tension(strain, factor, rigidity)
    tangent = 1.0 / (drawn * (1.0 / rigidity + 2.0 * factor / (tension * tension * tension)))
    slackening = 2.0 * factor * (1.0 / prestress - 1.0 / tension)
    stored = drawn * (0.5 * tension * tension / rigidity + slackening)
    return scaled(tension, gather(stays.direction, own, 0, 3)) + (tension, tangent, stored)  # noqa: RUF005


@inline
def _follow_catenary(stays: StayArrays, sag: SagArrays, cables: _Cables) -> Six:
    """Returns the same, and keeps the stiffness."""
    rows, own, length, _, rigidity, prestress, weight = cables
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
def _follow(stays: StayArrays, sag: SagArrays, first: int) -> None:
    cables = _cables(stays, sag, first)
    is_catenary = one(sag.is_catenary, cables.rows)
    zero = splat(0.0)
    found = zero, zero, zero, zero, zero, zero
    if any_lane(is_catenary > 0.0):
        found = _follow_catenary(stays, sag, cables)
    if any_lane(is_catenary < 1.0):
        found = chosen(is_catenary > 0.0, found, _follow_ernst(stays, cables))
    scatter(sag.middle_force, cables.rows, 0, found[:3])
    scatter(sag.tension, cables.rows, 0, found[3:5])
    scatter(sag.stored, cables.rows, 0, found[5:])


@inline
def _hangs(stays: StayArrays, stay: int) -> bool:
    """A stay is left straight while tuning tries a prestress that is not positive."""
    return stays.prestress[stay] > 0.0 and not stays.state[stay, BROKEN]


@inline
def _flows_on(stays: StayArrays, sag: SagArrays, row: int) -> bool:
    """Correct the plastic stretch that was tried. Returns whether it has changed."""
    stay, taken = sag.stay[row], sag.plastic[row]
    committed = stays.state[stay, PLASTIC]
    # The force that a straight stay would have had without this flow.
    trial = sag.tension[row, 0] + stays.axial_stiffness[stay] * (taken - committed)
    sag.plastic[row] = committed + max(flow(stays, stay, trial, committed), 0.0)
    return _hangs(stays, stay) and sag.plastic[row] != taken


@kernel
def respond(stays: StayArrays, sag: SagArrays, restoring: Floats) -> None:
    count = len(sag.stay)
    for row in range(count):
        sag.plastic[row] = stays.state[sag.stay[row], PLASTIC]
    for first in range(0, count, WIDTH):
        # At its yield force a stay is all but straight, so a few corrections find its flow.
        for tries in range(6):
            _follow(stays, sag, first)
            flowing = False
            for row in range(first, min(first + WIDTH, count) if tries < 5 else first):
                flowing |= _flows_on(stays, sag, row)
            if not flowing:
                break
    for row in range(count):
        stay = sag.stay[row]
        if _hangs(stays, stay):
            straight = scaled(stays.force[stay], triple(stays.direction, stay, 0))
            elastic = keep_trial(stays, stay, sag.plastic[row], sag.stored[row])
            stays.force[stay], stays.tangent[stay] = (
                sag.tension[row, 0],
                elastic * sag.tension[row, 1],
            )
            more = minus(triple(sag.middle_force, row, 0), straight)
            at_start, at_end = gradients(stays, stay, more)
            add_force(restoring, stays.nodes[stay, 0], at_start)
            add_force(restoring, stays.nodes[stay, 1], at_end)


@kernel
def add_stiffness(stays: StayArrays, sag: SagArrays, stiffness: Floats) -> None:
    """Add the inverse of each catenary's flexibility."""
    for row, stay in enumerate(sag.stay):
        if sag.is_catenary[row] and _hangs(stays, stay):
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
