"""The statics of one hanging cable (Irvine 1981, Cable Structures, section 1.4).

The unknown is the force (H, V) at the cable's middle, horizontal and vertical. With half the
weight W lumped at each end, that force is all that the cable adds to its anchors. The span and the
rise, per unstressed length, are the gradient of a convex complementary energy in (H, V).
Each lane has a cable of its own.
"""

import math
from typing import NamedTuple

from bridgeseis.kernels.compiler import inline
from bridgeseis.kernels.powers import larger, magnitude, smaller
from bridgeseis.kernels.simd import Lanes, any_lane, arcsinh, cube_root, root, splat, where

ITERATION_LIMIT = 200
TOLERANCE = 2e-7  # of the force, for a Newton correction: the next would be lost in rounding
SERIES_BELOW = 0.01  # where four terms of asinh are exact


class Shape(NamedTuple):
    """All per unstressed length."""

    span: Lanes
    rise: Lanes
    span_by_h: Lanes
    span_by_v: Lanes  # which is also the rise by H
    rise_by_v: Lanes
    complementary_energy: Lanes


@inline
def _asinh(x: Lanes) -> Lanes:
    square = x * x
    series = x * (1.0 - square * (1 / 6 - square * (3 / 40 - square * (5 / 112))))
    is_large = magnitude(x) > SERIES_BELOW
    return where(is_large, arcsinh(x), series) if any_lane(is_large) else series


@inline
def shape(h: Lanes, v: Lanes, weight: Lanes, rigidity: Lanes) -> Shape:
    """Written so that nothing cancels, however light the cable is beside its tension."""
    v_start, v_end = v - 0.5 * weight, v + 0.5 * weight
    start, end = root(h * h + v_start * v_start), root(h * h + v_end * v_end)
    one_way = v_start * v_end > 0.0
    sinh = where(one_way, 2.0 * v * weight, v_end * start - v_start * end)
    sinh = sinh / where(one_way, v_end * start + v_start * end, h * h)
    per_weight, per_tensions, give = 1.0 / weight, 1.0 / (start * end), 1.0 / rigidity
    turn = _asinh(sinh) * per_weight  # [asinh(V_end/H) − asinh(V_start/H)] / W
    steepening = h * h * sinh * per_tensions * per_weight
    rise = 2.0 * v / (start + end)
    mean_tension = 0.25 * (start + end) + 0.5 * (v * rise + h * h * turn)
    return Shape(
        h * (turn + give),
        rise + v * give,
        turn - steepening + give,
        -h * rise * per_tensions,
        steepening + give,
        mean_tension + 0.5 * (h * h + v * v + weight * weight * (1 / 12)) * give,
    )


@inline
def parabolic_tension(strain: Lanes, sag_factor: Lanes, rigidity: Lanes) -> Lanes:
    """Solve  strain = T/EA − sag_factor/T²,  which is Ernst's modulus integrated."""
    straight, sag = rigidity * strain, rigidity * sag_factor
    # From above, Newton's method on this cubic cannot overshoot.
    tautness = straight * straight * straight - sag
    tension = where(tautness > 0.0, straight + sag / (straight * straight), larger(straight, 0.0))
    if any_lane(where(tautness > 0.0, 0.0, sag) > 0.0):
        tension += where(tautness > 0.0, 0.0, cube_root(sag))
    for _ in range(ITERATION_LIMIT):
        excess = tension * tension * (tension - straight) - sag
        correction = where(sag > 0.0, excess / (tension * (3.0 * tension - 2.0 * straight)), 0.0)
        tension -= correction
        if not any_lane(correction > TOLERANCE * tension):
            break
    return tension


@inline
def middle_force(
    span: Lanes, rise: Lanes, weight: Lanes, rigidity: Lanes
) -> tuple[Lanes, Lanes, Shape]:
    """H and V for a span and a rise per unstressed length, or NaN if there are none.

    The shape's slopes are those before the last correction.
    """
    chord = root(span * span + rise * rise)
    cosine, sine = span / chord, rise / chord
    sag_factor = (weight * cosine) * (weight * cosine) * (1 / 24)
    tension = parabolic_tension(chord - 1.0, sag_factor, rigidity)
    h, v = tension * cosine, larger(tension, 0.5 * weight * smaller(chord, 1.0)) * sine
    now, noise = shape(h, v, weight, rigidity), 1e-15 * rigidity
    for _ in range(ITERATION_LIMIT):
        short_span, short_rise = span - now.span, rise - now.rise
        inverse = 1.0 / (now.span_by_h * now.rise_by_v - now.span_by_v * now.span_by_v)
        more_h = (now.rise_by_v * short_span - now.span_by_v * short_rise) * inverse
        more_v = (now.span_by_h * short_rise - now.span_by_v * short_span) * inverse
        h_excess = magnitude(more_h) - (TOLERANCE * h + smaller(noise, 1e-3 * h))
        v_excess = magnitude(more_v) - (TOLERANCE * (h + magnitude(v) + weight) + noise)
        unsettled = larger(h_excess, v_excess) > 0.0
        if not any_lane(unsettled):
            energy = now.complementary_energy + more_h * span + more_v * rise
            last = Shape(span, rise, now.span_by_h, now.span_by_v, now.rise_by_v, energy)
            return h + more_h, v + more_v, last
        more_h, more_v = where(unsettled, more_h, 0.0), where(unsettled, more_v, 0.0)
        # Keep H positive, and halve a step that goes far past the energy's minimum.
        first_slope = more_h * short_span + more_v * short_rise
        share = where(more_h > -0.9 * h, 1.0, -0.9 * h / more_h)
        for halvings in range(40):
            now = shape(h + share * more_h, v + share * more_v, weight, rigidity)
            overshot = more_h * (now.span - span) + more_v * (now.rise - rise) > 0.5 * first_slope
            if halvings == 39 or not any_lane(overshot):
                break
            share = where(overshot, 0.5 * share, share)
        h, v = h + share * more_h, v + share * more_v
    return splat(math.nan), splat(math.nan), now


@inline
def cut_to_tension(
    span: Lanes, rise: Lanes, tension: Lanes, weight: Lanes, rigidity: Lanes
) -> tuple[Lanes, Lanes, Lanes]:
    """The unstressed length that gives a tension at the middle, and H and V there.

    The bisection is on the tangent of half the cable's angle.
    """
    low, high, h, v = splat(-1.0), splat(1.0), tension, tension
    for _ in range(60):
        half = 0.5 * (low + high)
        share = tension / (1.0 + half * half)
        h, v = share * (1.0 - half) * (1.0 + half), share * 2.0 * half
        now = shape(h, v, weight, rigidity)
        too_flat = now.rise * span < now.span * rise
        low, high = where(too_flat, half, low), where(too_flat, high, half)
    return root((span * span + rise * rise) / (now.span * now.span + now.rise * now.rise)), h, v
