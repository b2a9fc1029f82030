"""Filling the response vector from a structure's state."""

from typing import NamedTuple

import numpy as np

from bridgeseis.arrays import Floats, Integers
from bridgeseis.kernels.compiler import kernel
from bridgeseis.kernels.powers import larger, smaller
from bridgeseis.kernels.simd import WIDTH, lane_bits, load, store
from bridgeseis.kernels.triples import triple


class Reactions(NamedTuple):
    unknowns: Integers  # the restrained ones
    loads: Floats  # the dead load that stands on them
    sums: Floats  # a row for each: its shares of the supports' forces and moments


@kernel
def sum_reactions(
    reactions: Reactions, restoring: Floats, damping: Floats, damped: float, out: Floats
) -> None:
    """`damped` is 1 to take in the damping forces, and else 0."""
    for i in range(len(out)):
        out[i] = 0.0
    for row, unknown in enumerate(reactions.unknowns):
        force = restoring.flat[unknown] - reactions.loads[row] + damped * damping.flat[unknown]
        for i in range(len(out)):
            out[i] += force * reactions.sums[row, i]


@kernel
def pick_rows(table: Floats, rows: Integers, out: Floats) -> None:
    """Their first two columns."""
    for i, row in enumerate(rows):
        out[i, 0], out[i, 1] = table[row, 0], table[row, 1]


@kernel
def split_motion(motion: Floats, translation: Floats, rotation: Floats) -> None:
    for node in range(len(motion)):
        for i in range(3):
            translation[node, i], rotation[node, i] = motion[node, i], motion[node, 3 + i]


@kernel
def member_actions(
    section_forces: Floats,
    strains: Floats,
    lengths: Floats,
    forces: Floats,
    moments: Floats,
    curvatures: Floats,
) -> None:
    """Shear carries the moments from mid-length to the ends."""
    for member, length in enumerate(lengths):
        axial, moment_y, moment_z = triple(section_forces, member, 0)
        torsion, shear_y, shear_z = triple(section_forces, member, 3)
        change_y, change_z = 0.5 * length * shear_z, -0.5 * length * shear_y
        forces[member, 0], forces[member, 1], forces[member, 2] = axial, shear_y, shear_z
        moments[member, 0] = torsion
        moments[member, 1], moments[member, 2] = moment_y - change_y, moment_z - change_z
        moments[member, 3], moments[member, 4] = moment_y + change_y, moment_z + change_z
        curvatures[member, 0], curvatures[member, 1] = strains[member, 1], strains[member, 2]


@kernel
def gauge_strains(strains: Floats, members: Integers, positions: Floats, out: Floats) -> None:
    for gauge in range(len(out)):
        axial, curvature_y, curvature_z = triple(strains, members[gauge], 0)
        out[gauge] = axial + positions[gauge, 1] * curvature_y - positions[gauge, 0] * curvature_z


@kernel
def drifts(motion: Floats, nodes: Integers, feet: Integers, heights: Floats, out: Floats) -> float:
    """Returns the largest drift in any horizontal direction."""
    largest = 0.0
    for row, node in enumerate(nodes):
        along = (motion[node, 0] - motion[feet[row], 0]) / heights[row]
        across = (motion[node, 1] - motion[feet[row], 1]) / heights[row]
        out[row, 0], out[row, 1] = along, across
        largest = max(largest, along * along + across * across)
    return largest**0.5


@kernel
def widen_groups(values: Floats, lowest: Floats, highest: Floats, widened: Integers) -> int:
    """Widen the bounds. Lists the groups of `WIDTH` values that may have, and counts them."""
    whole = len(values) // WIDTH
    for group in range(whole):
        own, first = load(values, group * WIDTH), group * WIDTH
        low, high = load(lowest, first), load(highest, first)
        widened[group] = bits = lane_bits(own < low) | lane_bits(own > high)
        if bits:
            store(lowest, first, smaller(own, low))
            store(highest, first, larger(own, high))
    for i in range(whole * WIDTH, len(values)):
        lowest[i], highest[i] = min(lowest[i], values[i]), max(highest[i], values[i])
        widened[whole] = 1
    count = 0
    for group in range(-(-len(values) // WIDTH)):
        if widened[group]:
            widened[count] = group
            count += 1
    return count


def widen(values: Floats, lowest: Floats, highest: Floats) -> None:
    widen_groups(values, lowest, highest, np.empty(len(values), np.int64))
