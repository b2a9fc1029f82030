"""The beams of `kernels.members`, with strains that hold through rotations of any size.

The section turns to halfway between the two nodes (Crisfield and Jelenić 1999), so no rigid motion
strains it. With the chord c, and the rotation ψ about e from the start to the end,

    ε₀ = |c|/L − 1,    γ = c/L on the section's y and z,    κ = 4 sin(ψ/4) e / L on its axes.

Forces and tangents are the exact first and second variations of the strain energy.
"""

from typing import NamedTuple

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
    narrowed,
    negated,
    one,
    put_six,
    real_lanes,
    rows_of,
    three,
)
from bridgeseis.kernels.compiler import inline, kernel
from bridgeseis.kernels.members import (
    MemberArrays,
    axes_of,
    damped_tangent,
    elastic_forces,
    ends_of,
    reset_tangents,
    section_forces,
    set_elastic,
)
from bridgeseis.kernels.rotations import (
    conjugate,
    conjugate_change,
    quaternion,
    spin,
    swing,
    transformed,
    turn_of,
)
from bridgeseis.kernels.simd import (
    WIDTH,
    Lanes,
    Rows,
    any_lane,
    as_stored,
    gather,
    look_up,
    root,
    rows_from,
    scatter,
    scatter_add,
    splat,
)
from bridgeseis.kernels.triples import ZERO, Triple, cross, dot, minus, plus, scaled

POSE_SIZE = 17  # numbers in a row of `poses`


class Pose(NamedTuple):
    """Eight deformed members. Vectors are global."""

    x: Triple  # the section's axes
    y: Triple
    z: Triple
    chord: Triple
    chord_length: Lanes
    bend: Triple  # sin(ψ/4) e
    secant: Lanes  # 1 / cos(ψ/4)


class Variation(NamedTuple):
    """A small motion of a member's ends, or the forces that do work on one."""

    shift: Triple  # of the end from the start
    mean: Triple  # of the two spins
    relative: Triple  # half the end's spin less the start's


@inline
def _sum(a: Triple, b: Triple, c: Triple) -> Triple:
    return plus(a, plus(b, c))


@inline
def _pose(poses: Floats, rows: Rows, like: Floats) -> Pose:
    """In the precision of an array."""
    x, y, z = three(poses, rows, 0, like), three(poses, rows, 3, like), three(poses, rows, 6, like)
    _, chord_length, secant = three(poses, rows, 14, like)
    chord, bend = three(poses, rows, 9, like), three(poses, rows, 12, like)
    return Pose(x, y, z, chord, chord_length, bend, secant)


@kernel
def deform(members: MemberArrays, turns: Floats, displacement: Floats, poses: Floats) -> None:
    """Find the poses and strains, and the forces and tangents of elastic sections."""
    reset_tangents(members)
    for first in range(0, len(members.length), WIDTH):
        rows = rows_from(first, len(members.length))
        (start, end), length = ends_of(members, rows), one(members.length, rows)
        start_scalar, start_axis = quaternion(turns, start)
        end_scalar, end_axis = quaternion(turns, end)
        scalar, axis = start_scalar + end_scalar, plus(start_axis, end_axis)
        norm = 1.0 / root(scalar * scalar + dot(axis, axis))
        scalar, axis = norm * scalar, scaled(norm, axis)
        bend = minus(scaled(start_scalar, end_axis), scaled(end_scalar, start_axis))
        bend = scaled(norm, plus(bend, cross(start_axis, end_axis)))

        x, y, z = axes_of(members, rows)
        shift = minus(gather(displacement, end, 0, 3), gather(displacement, start, 0, 3))
        chord = plus(scaled(length, x), shift)
        chord_length = root(dot(chord, chord))
        # The strains come from the changes, so that small ones keep their digits.
        stretch = dot(plus(chord, scaled(length, x)), shift) / (chord_length + length)
        y_swing, z_swing = swing(scalar, axis, y), swing(scalar, axis, z)
        slip_y, slip_z = dot(y, shift) + dot(y_swing, chord), dot(z, shift) + dot(z_swing, chord)
        x, y, z = plus(x, swing(scalar, axis, x)), plus(y, y_swing), plus(z, z_swing)
        normal = scaled(1.0 / length, (stretch, 4.0 * dot(bend, y), 4.0 * dot(bend, z)))
        shear = scaled(1.0 / length, (4.0 * dot(bend, x), slip_y, slip_z))

        scatter(poses, rows, 0, x + y + z + chord + bend + (chord_length, 2.0 * norm))
        set_elastic(members, rows, normal, shear)


@inline
def _section_spin(pose: Pose, motion: Variation) -> Triple:
    return plus(motion.mean, scaled(pose.secant, cross(motion.relative, pose.bend)))


@inline
def _on_section(pose: Pose, moment: Triple) -> Variation:
    """The forces that do the work of a moment on the section's spin."""
    return Variation(ZERO, moment, scaled(pose.secant, cross(pose.bend, moment)))


@inline
def _bending(pose: Pose, vector: Triple) -> Triple:
    """The symmetric map from a relative spin to the change of κ L."""
    return scaled(2.0 * pose.secant, minus(vector, scaled(dot(pose.bend, vector), pose.bend)))


@inline
def _strain_changes(pose: Pose, length: Lanes, motion: Variation) -> tuple[Triple, Triple]:
    bend = _bending(pose, motion.relative)
    slip = plus(motion.shift, cross(pose.chord, _section_spin(pose, motion)))
    stretch = dot(pose.chord, motion.shift) * (1.0 / pose.chord_length)
    return (
        scaled(1.0 / length, (stretch, dot(bend, pose.y), dot(bend, pose.z))),
        scaled(1.0 / length, (dot(bend, pose.x), dot(slip, pose.y), dot(slip, pose.z))),
    )


@inline
def _resultants(pose: Pose, normal: Triple, shear: Triple) -> tuple[Triple, Triple]:
    """The shear force and the moment, as global vectors."""
    moment = _sum(scaled(shear[0], pose.x), scaled(normal[1], pose.y), scaled(normal[2], pose.z))
    return plus(scaled(shear[1], pose.y), scaled(shear[2], pose.z)), moment


@inline
def _first_variation(pose: Pose, normal: Triple, shear: Triple) -> Variation:
    force, moment = _resultants(pose, normal, shear)
    couple = _on_section(pose, cross(force, pose.chord))
    pull = scaled(normal[0] * (1.0 / pose.chord_length), pose.chord)
    return Variation(plus(force, pull), couple.mean, plus(couple.relative, _bending(pose, moment)))


@inline
def _second_variation(pose: Pose, normal: Triple, shear: Triple, motion: Variation) -> Variation:
    """The geometric stiffness of the section forces, times a motion."""
    force, moment = _resultants(pose, normal, shear)
    chord, lean = pose.chord, scaled(pose.secant, pose.bend)
    shift, mean, relative = motion
    turn, leaning = _section_spin(pose, motion), dot(relative, lean)

    # The axial force and the shear force turn with the chord and with the section.
    sway = minus(shift, scaled(dot(chord, shift) / (pose.chord_length * pose.chord_length), chord))
    on_shift = plus(scaled(normal[0] / pose.chord_length, sway), cross(turn, force))
    paired = plus(scaled(0.5 * dot(turn, force), chord), scaled(0.5 * dot(turn, chord), force))
    turned = _on_section(pose, _sum(cross(force, shift), paired, scaled(-dot(force, chord), turn)))

    # The shear's couple works on the second-order part of the section's spin.
    couple = _on_section(pose, scaled(0.5, cross(force, chord)))
    along = dot(couple.mean, lean)
    on_mean = _sum(turned.mean, scaled(leaning, couple.mean), scaled(-along, relative))
    on_relative = _sum(turned.relative, scaled(leaning, couple.relative), scaled(-along, mean))
    on_relative = plus(on_relative, scaled(dot(couple.mean, turn), lean))

    # The moment works on the second-order part of the curvature.
    end_moment, work = scaled(0.5, _bending(pose, moment)), dot(moment, pose.bend)
    curving = _sum(
        scaled(-work * (2.0 + pose.secant * pose.secant), relative),
        scaled(pose.secant * dot(moment, relative) - work * leaning, lean),
        scaled(pose.secant * leaning, moment),
    )
    on_mean = plus(on_mean, cross(end_moment, relative))
    return Variation(on_shift, on_mean, _sum(on_relative, curving, cross(mean, end_moment)))


@inline
def _end_moments(forces: Variation) -> tuple[Triple, Triple]:
    mean, relative = scaled(0.5, forces.mean), scaled(0.5, forces.relative)
    return minus(mean, relative), plus(mean, relative)


@inline
def _add_to_nodes(turns: Floats, start: Rows, end: Rows, forces: Variation, nodal: Floats) -> None:
    at_start, at_end = _end_moments(forces)
    scatter_add(nodal, start, 0, scaled(-1.0, forces.shift) + conjugate(turns, start, at_start))
    scatter_add(nodal, end, 0, forces.shift + conjugate(turns, end, at_end))


@inline
def _rates(turns: Floats, start: Rows, end: Rows, velocity: Floats) -> Variation:
    at_start, at_end = gather(velocity, start, 0, 6), gather(velocity, end, 0, 6)
    first, second = spin(turns, start, at_start[3:]), spin(turns, end, at_end[3:])
    mean, relative = scaled(0.5, plus(first, second)), scaled(0.5, minus(second, first))
    return Variation(minus(at_end[:3], at_start[:3]), mean, relative)


@kernel
def resist(
    members: MemberArrays,
    turns: Floats,
    poses: Floats,
    velocity: Floats,
    restoring: Floats,
    damping: Floats,
) -> None:
    """Add the section forces, and the damping forces of the strain rates, to the nodes."""
    count = len(members.length)
    for first in range(0, count, WIDTH):
        rows, real = rows_from(first, count), real_lanes(first, count)
        (start, end), pose = ends_of(members, rows), _pose(poses, rows, poses)
        forces = all_times(real, gather(members.forces, rows, 0, 6))
        _add_to_nodes(turns, start, end, _first_variation(pose, forces[:3], forces[3:]), restoring)
        viscosity = real * one(members.viscosity, rows)
        if any_lane(viscosity > 0.0):
            rates = _rates(turns, start, end, velocity)
            normal, shear = _strain_changes(pose, one(members.length, rows), rates)
            normal, shear = elastic_forces(members.rigidity, rows, normal, shear)
            damped = _first_variation(pose, scaled(viscosity, normal), scaled(viscosity, shear))
            _add_to_nodes(turns, start, end, damped, damping)


@inline
def _unit(like: Floats, axis: int) -> Triple:
    """Or zero, for an axis other than the three."""
    ones = as_stored(like, splat(1.0))
    return scaled(ones, (1.0 * (axis == 0), 1.0 * (axis == 1), 1.0 * (axis == 2)))


@inline
def _resistance(
    pose: Pose, length: Lanes, section: tuple[Lanes, ...], forces: Six, motion: Variation
) -> Variation:
    """The change of the forces with a motion."""
    normal, shear = _strain_changes(pose, length, motion)
    normal, shear = section_forces(section, normal, shear)
    material = _first_variation(pose, normal, shear)
    geometric = _second_variation(pose, forces[:3], forces[3:], motion)
    return Variation(
        plus(material.shift, geometric.shift),
        plus(material.mean, geometric.mean),
        plus(material.relative, geometric.relative),
    )


@inline
def _put_row(
    out: Floats, at: int, side: int, row: int, pull: Triple, own: Triple, at_end: Triple
) -> None:
    """The force on the end, and the moments on the node that moves and on the end."""
    at += row * ROW
    if side:
        put_six(out, at + END, WIDTH, pull + own)
        return
    put_six(out, at + START, WIDTH, scaled(-1.0, pull) + own)
    put_six(out, at + ACROSS, WIDTH, pull + at_end)
    if row < 3:
        put_six(out, at + END, WIDTH, negated(pull + at_end))


@kernel
def find_tangents(
    members: MemberArrays,
    turns: Floats,
    poses: Floats,
    velocity_factor: float,
    order: Integers,
    out: Floats,
) -> None:
    """The change of the forces with each unknown in turn, as `batches` holds them.

    Shifting the end is the reverse of shifting the start, so nine unknowns give all twelve.
    """
    for batch in range(len(out)):
        rows, at = look_up(order, rows_of(batch), 0), batch * BATCH
        pose, ends = _pose(poses, rows, out), ends_of(members, rows)
        length = as_stored(out, one(members.length, rows))
        section = damped_tangent(members, rows, velocity_factor, out)
        forces = narrowed(out, gather(members.forces, rows, 0, 6))
        moments = _end_moments(_first_variation(pose, forces[:3], forces[3:]))
        turned = turn_of(turns, ends[0], out), turn_of(turns, ends[1], out)
        for unknown in range(9):
            side, row = unknown // 6, unknown - 3 * (unknown // 6)
            shift, change = scaled(-1.0, _unit(out, row)), _unit(out, row - 3)
            half_spin = scaled(0.5, transformed(turned[side], 1.0, change))
            motion = Variation(shift, half_spin, scaled(2.0 * side - 1.0, half_spin))
            resisted = _resistance(pose, length, section, forces, motion)
            at_start, at_end = _end_moments(resisted)
            at_start = transformed(turned[0], -1.0, at_start)
            at_end = transformed(turned[1], -1.0, at_end)
            own = at_end if side else at_start
            if row >= 3:
                own = plus(own, conjugate_change(turns, ends[side], moments[side], change))
            _put_row(out, at, side, row, resisted.shift, own, at_end)


def assemble(
    members: MemberArrays,
    turns: Floats,
    poses: Floats,
    slots: Integers,
    velocity_factor: float,
    blocks: Floats,
) -> None:
    with added_to(slots, blocks) as batches:
        find_tangents(members, turns, poses, float(velocity_factor), *batches)
