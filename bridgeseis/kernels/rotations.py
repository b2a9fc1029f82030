"""Finite rotations of nodes, whose three unknowns are a rotation vector θ.

A change δθ turns the node by the spin  T δθ,  with  T = I + a [θ×] + b [θ×]²  (Ibrahimbegović,
Frey and Kožar 1995). So rotations add like displacements, and the tangent stays symmetric. T is
singular at a full turn.
"""

import math

from bridgeseis.arrays import Floats
from bridgeseis.kernels.batches import three
from bridgeseis.kernels.compiler import inline, kernel
from bridgeseis.kernels.simd import Lanes, Rows, gather
from bridgeseis.kernels.triples import Triple, cross, dot, minus, plus, scaled, triple

# Columns of `turns`: θ, the unit quaternion, then a, b and their slopes by θ²/2.
VECTOR, QUATERNION, A, B, A_SLOPE, B_SLOPE, COLUMNS = 0, 3, 7, 8, 9, 10, 11
SERIES_BELOW = 0.01  # θ², under which the closed forms cancel

Turn = tuple[Triple, Lanes, Lanes]  # θ, a and b of eight nodes


@kernel
def measure_turns(displacement: Floats, turns: Floats) -> None:
    for node in range(len(turns)):
        vector = triple(displacement, node, 3)
        square = dot(vector, vector)
        if square < SERIES_BELOW:
            half_sine = 0.5 - square * (1 / 48 - square * (1 / 3840 - square * (1 / 645120)))
            half_cosine = math.sqrt(1.0 - square * half_sine * half_sine)
            a = 2.0 * half_sine * half_sine
            b = 1 / 6 - square * (1 / 120 - square * (1 / 5040 - square * (1 / 362880)))
            a_slope = -1 / 12 + square * (1 / 180 - square * (1 / 6720))
            b_slope = -1 / 60 + square * (1 / 1260 - square * (1 / 60480))
        else:
            angle = math.sqrt(square)
            half_sine, half_cosine = math.sin(0.5 * angle) / angle, math.cos(0.5 * angle)
            a, b = 2.0 * half_sine * half_sine, (1.0 - math.sin(angle) / angle) / square
            a_slope, b_slope = (1.0 - b * square - 2.0 * a) / square, (a - 3.0 * b) / square
        for i in range(3):
            turns[node, VECTOR + i] = vector[i]
            turns[node, QUATERNION + 1 + i] = half_sine * vector[i]
        turns[node, QUATERNION], turns[node, A], turns[node, B] = half_cosine, a, b
        turns[node, A_SLOPE], turns[node, B_SLOPE] = a_slope, b_slope


@inline
def turn_of(turns: Floats, nodes: Rows, like: Floats) -> Turn:
    """In the precision of an array."""
    a, b, _ = three(turns, nodes, A, like)
    return three(turns, nodes, VECTOR, like), a, b


@inline
def quaternion(turns: Floats, node: Rows) -> tuple[Lanes, Triple]:
    own = gather(turns, node, QUATERNION, 4)
    return own[0], own[1:]


@inline
def swing(scalar: float, axis: Triple, vector: Triple) -> Triple:
    """What a unit quaternion's rotation adds to a vector."""
    across = scaled(2.0, cross(axis, vector))
    return plus(scaled(scalar, across), cross(axis, across))


@inline
def transformed(turn: Turn, sign: float, vector: Triple) -> Triple:
    """T times a vector, or with the sign −1, Tᵀ."""
    theta, a, b = turn
    once = cross(theta, vector)
    return plus(vector, plus(scaled(sign * a, once), scaled(b, cross(theta, once))))


@inline
def spin(turns: Floats, node: Rows, change: Triple) -> Triple:
    """T δθ."""
    return transformed(turn_of(turns, node, turns), 1.0, change)


@inline
def conjugate(turns: Floats, node: Rows, moment: Triple) -> Triple:
    """Tᵀ m, which does the work of a moment on δθ."""
    return transformed(turn_of(turns, node, turns), -1.0, moment)


@inline
def conjugate_change(turns: Floats, node: Rows, moment: Triple, change: Triple) -> Triple:
    """The symmetric part of the derivative of Tᵀ m by θ, times δθ."""
    theta, (b, a_slope, b_slope) = gather(turns, node, VECTOR, 3), gather(turns, node, B, 3)
    once = cross(theta, moment)
    lever = minus(scaled(b_slope, cross(theta, once)), scaled(b, moment))
    lever = minus(lever, scaled(a_slope, once))
    paired = plus(scaled(dot(lever, change), theta), scaled(dot(theta, change), lever))
    return plus(scaled(0.5, paired), scaled(b * dot(moment, theta), change))
