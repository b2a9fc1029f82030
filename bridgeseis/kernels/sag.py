"""Sagging stays, as corrections to the straight ones that `kernels.stays` has just evaluated."""

import math
from typing import NamedTuple

import numpy as np

from bridgeseis.arrays import Flags, Floats, Integers
from bridgeseis.kernels.assembly import add_force
from bridgeseis.kernels.batches import added_to
from bridgeseis.kernels.catenary import cut_to_tension, middle_force, parabolic_tension, shape
from bridgeseis.kernels.compiler import inline, kernel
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
from bridgeseis.kernels.triples import Triple, minus, plus, scaled, triple

UP: Triple = (0.0, 0.0, 1.0)
LEAST_SPAN = 1e-9  # of the chord: stands in for the span of a plumb cable


class SagArrays(NamedTuple):
    """One row for each stay that sags."""

    stay: Integers
    is_catenary: Flags  # or else it follows Ernst
    weight: Floats  # of the whole stay
    cut_for: Floats  # the prestress to which the unstressed length belongs
    unstressed_length: Floats
    stiffness: Floats  # a catenary's: span by span, span by rise, rise by rise, and sideways
    stored: Floats  # strain energy and the weight's potential below the chord, but for a constant


@inline
def _plane(chord: Triple) -> tuple[Triple, float, float]:
    """The horizontal unit vector under a chord, and the chord's span and rise."""
    span, least = math.sqrt(chord[0] * chord[0] + chord[1] * chord[1]), LEAST_SPAN * abs(chord[2])
    if span <= least:
        return (1.0, 0.0, 0.0), least, chord[2]
    return (chord[0] / span, chord[1] / span, 0.0), span, chord[2]


@inline
def _follow_ernst(stays: StayArrays, sag: SagArrays, row: int, length: float) -> Triple:
    """E_t = E / (1 + (γ l)² E / 12σ³) of Ernst (1965), with the span l as drawn."""
    stay = sag.stay[row]
    drawn, prestress = stays.drawn_length[stay], stays.prestress[stay]
    rigidity = stays.axial_stiffness[stay] * drawn
    factor = (sag.weight[row] * _plane(triple(stays.chord, stay, 0))[1] / drawn) ** 2 / 24.0
    strain = (length - drawn) / drawn + prestress / rigidity - factor / prestress**2
    tension = parabolic_tension(strain, factor, rigidity)
    stays.force[stay] = tension
    stays.tangent[stay] = 1.0 / (drawn * (1.0 / rigidity + 2.0 * factor / tension**3))
    slackening = 2.0 * factor * (1.0 / prestress - 1.0 / tension)
    sag.stored[row] = drawn * (0.5 * tension * tension / rigidity + slackening)
    return scaled(tension, triple(stays.direction, stay, 0))


@inline
def _follow_catenary(stays: StayArrays, sag: SagArrays, row: int, length: float) -> Triple:
    stay, weight = sag.stay[row], sag.weight[row]
    drawn, prestress = stays.drawn_length[stay], stays.prestress[stay]
    rigidity = stays.axial_stiffness[stay] * drawn
    if sag.cut_for[row] != prestress:
        _, drawn_span, drawn_rise = _plane(triple(stays.chord, stay, 0))
        cut = cut_to_tension(drawn_span, drawn_rise, prestress, weight, rigidity)[0]
        sag.cut_for[row], sag.unstressed_length[row] = prestress, cut
    along, cosine, sine = _plane(triple(stays.direction, stay, 0))
    stretch = length / sag.unstressed_length[row]
    span, rise = stretch * cosine, stretch * sine
    h, v, now = middle_force(span, rise, weight, rigidity)
    cut = sag.unstressed_length[row]
    sag.stored[row] = cut * (h * span + v * rise - now.complementary_energy)
    inverse = 1.0 / (cut * (now.span_by_h * now.rise_by_v - now.span_by_v * now.span_by_v))
    sag.stiffness[row, 0], sag.stiffness[row, 1] = inverse * now.rise_by_v, -inverse * now.span_by_v
    sag.stiffness[row, 2], sag.stiffness[row, 3] = inverse * now.span_by_h, h / (cut * span)
    stays.force[stay] = math.sqrt(h * h + v * v)
    # The straight bar then adds T/L in every direction, which `assemble` allows for.
    stays.tangent[stay] = stays.force[stay] / stays.length[stay]
    return plus(scaled(h, along), scaled(v, UP))


@kernel
def respond(stays: StayArrays, sag: SagArrays, restoring: Floats) -> None:
    """A stay is left straight while tuning tries a prestress that is not positive."""
    for row, stay in enumerate(sag.stay):
        if stays.prestress[stay] <= 0.0 or stays.state[stay, BROKEN]:
            continue
        straight = scaled(stays.force[stay], triple(stays.direction, stay, 0))
        plastic = committed = stays.state[stay, PLASTIC]
        # At its yield force a stay is all but straight, so a few corrections find its flow.
        for _ in range(6):
            taken, length = plastic, stays.length[stay] - plastic
            if sag.is_catenary[row]:
                force = _follow_catenary(stays, sag, row, length)
            else:
                force = _follow_ernst(stays, sag, row, length)
            # The force that a straight stay would have had without this flow.
            trial = stays.force[stay] + stays.axial_stiffness[stay] * (plastic - committed)
            plastic = committed + max(flow(stays, stay, trial, committed), 0.0)
            if plastic == taken:
                break
        stays.tangent[stay] *= keep_trial(stays, stay, taken, sag.stored[row])
        at_start, at_end = gradients(stays, stay, minus(force, straight))
        add_force(restoring, stays.nodes[stay, 0], at_start)
        add_force(restoring, stays.nodes[stay, 1], at_end)


@kernel
def add_stiffness(stays: StayArrays, sag: SagArrays, stiffness: Floats) -> None:
    """Add the inverse of each catenary's flexibility."""
    for row, stay in enumerate(sag.stay):
        if not sag.is_catenary[row] or stays.prestress[stay] <= 0.0 or stays.state[stay, BROKEN]:
            continue
        elastic, added = 1.0 - stays.state[stay, FLOW_SHARE], stays.force[stay] / stays.length[stay]
        level, coupling, upright = scaled(elastic, triple(sag.stiffness, row, 0))
        sideways, added = elastic * sag.stiffness[row, 3], elastic * added
        x, y, _ = _plane(triple(stays.direction, stay, 0))[0]
        more = level - sideways
        upper = more * x * x + sideways - added, more * x * y, coupling * x
        lower = more * y * y + sideways - added, coupling * y, upright - added
        for i, value in enumerate(upper + lower):
            stiffness[stay, i] += value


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
    along, span, rise = _plane((chord[0], chord[1], chord[2]))
    length, angle = cut_to_tension(span, rise, tension, weight, rigidity)
    h, v, count = tension * math.cos(angle), tension * math.sin(angle), len(tensions)
    for piece in range(count):
        tensions[piece] = math.hypot(h, v + weight * ((piece + 0.5) / count - 0.5))
    for point in range(count - 1):
        share = (point + 1.0) / count
        part = shape(h, v - 0.5 * weight * (1.0 - share), share * weight, rigidity)
        for i in range(3):
            points[point, i] = share * length * (part.span * along[i] + part.rise * UP[i])


@kernel
def hanging_tension(chord: Triple, length: float, weight: float, rigidity: float) -> float:
    """The tension at the middle of a catenary with a given unstressed length."""
    _, span, rise = _plane(chord)
    h, v, _ = middle_force(span / length, rise / length, weight, rigidity)
    return math.hypot(h, v)
