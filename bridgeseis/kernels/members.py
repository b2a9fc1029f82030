"""Two-node Timoshenko beams with one section at mid-length.

Generalised strains are (ε₀, κ_y, κ_z, twist, γ_y, γ_z), and section forces (N, M_y, M_z, T, V_y,
V_z). P-delta comes from the chord's slopes s in the axial strain, ε₀ = Δu/L + (s_y² + s_z²)/2, so
the element has a potential and a symmetric tangent. A symmetric 3 × 3 section matrix is stored as
its upper triangle, by rows. The kernels take eight members at a time, one to a lane.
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
    moved,
    narrowed,
    one,
    put_six,
    real_lanes,
    rows_of,
    three,
)
from bridgeseis.kernels.compiler import inline, kernel
from bridgeseis.kernels.simd import (
    WIDTH,
    Lanes,
    Rows,
    any_lane,
    as_stored,
    gather,
    look_up,
    rows_from,
    scatter,
    scatter_add,
    splat,
    total,
)
from bridgeseis.kernels.triples import Triple, dot, minus, plus, scaled

Axes = tuple[Triple, Triple, Triple]


class MemberArrays(NamedTuple):
    nodes: Integers
    length: Floats
    axes: Floats  # local x, y and z, side by side
    rigidity: Floats  # the elastic section matrix, then GJ, GA_y and GA_z
    viscosity: Floats  # damping forces are this [s] × the elastic rigidity × the strain rates
    slopes: Floats
    strains: Floats
    forces: Floats
    tangents: Floats  # the same nine in the trial state
    second_order: float  # 1 with P-delta, 0 without


@inline
def axes_of(members: MemberArrays, rows: Rows) -> Axes:
    axes = gather(members.axes, rows, 0, 9)
    return axes[:3], axes[3:6], axes[6:]


@inline
def ends_of(members: MemberArrays, rows: Rows) -> tuple[Rows, Rows]:
    return look_up(members.nodes, rows, 0), look_up(members.nodes, rows, 1)


@inline
def _linear_strains(
    axes: Axes, length: Lanes, ends: tuple[Rows, Rows], motion: Floats
) -> tuple[Triple, Triple, Lanes, Lanes]:
    """The small strains of a displacement or a velocity, and the chord's two slopes."""
    start, end = gather(motion, ends[0], 0, 6), gather(motion, ends[1], 0, 6)
    x, y, z = axes
    per_length = 1.0 / length
    shift = scaled(per_length, minus(end[:3], start[:3]))
    bend = scaled(per_length, minus(end[3:], start[3:]))
    turn = scaled(0.5, plus(end[3:], start[3:]))
    slope_y, slope_z = dot(shift, y), dot(shift, z)
    return (
        (dot(shift, x), dot(bend, y), dot(bend, z)),
        (dot(bend, x), slope_y - dot(turn, z), slope_z + dot(turn, y)),
        slope_y,
        slope_z,
    )


@inline
def section_forces(
    rigidity: tuple[Lanes, ...], normal: Triple, shear: Triple
) -> tuple[Triple, Triple]:
    """(N, M_y, M_z) and (T, V_y, V_z), from the nine terms of a rigidity or a tangent."""
    a, b, c, d, e, f, torsion, shear_y, shear_z = rigidity
    return (
        (dot((a, b, c), normal), dot((b, d, e), normal), dot((c, e, f), normal)),
        (torsion * shear[0], shear_y * shear[1], shear_z * shear[2]),
    )


@inline
def elastic_forces(
    rigidity: Floats, member: Rows, normal: Triple, shear: Triple
) -> tuple[Triple, Triple]:
    return section_forces(gather(rigidity, member, 0, 9), normal, shear)


@inline
def set_elastic(members: MemberArrays, rows: Rows, normal: Triple, shear: Triple) -> None:
    """Keep the strains, and the forces that elastic sections would have."""
    normal_forces, shear_forces = elastic_forces(members.rigidity, rows, normal, shear)
    scatter(members.strains, rows, 0, normal + shear)
    scatter(members.forces, rows, 0, normal_forces + shear_forces)


@inline
def reset_tangents(members: MemberArrays) -> None:
    tangents, rigidity = members.tangents.flat, members.rigidity.flat
    for i in range(members.rigidity.size):
        tangents[i] = rigidity[i]


@kernel
def deform(members: MemberArrays, displacement: Floats) -> None:
    """Find the strains, and the forces and tangents that elastic sections would have."""
    reset_tangents(members)
    for first in range(0, len(members.length), WIDTH):
        rows = rows_from(first, len(members.length))
        shape = axes_of(members, rows), one(members.length, rows), ends_of(members, rows)
        normal, shear, slope_y, slope_z = _linear_strains(*shape, displacement)
        slope_y, slope_z = members.second_order * slope_y, members.second_order * slope_z
        scatter(members.slopes, rows, 0, (slope_y, slope_z))
        stretch = normal[0] + 0.5 * (slope_y * slope_y + slope_z * slope_z)
        set_elastic(members, rows, (stretch, normal[1], normal[2]), shear)


@inline
def _add_end_forces(
    axes: Axes,
    length: Lanes,
    ends: tuple[Rows, Rows],
    slopes: tuple[Lanes, Lanes],
    forces: Six,
    nodal: Floats,
) -> None:
    """The axial force acts along the chord."""
    x, y, z = axes
    axial, moment_y, moment_z, torsion, shear_y, shear_z = forces
    force = plus(scaled(shear_y + slopes[0] * axial, y), scaled(shear_z + slopes[1] * axial, z))
    force = plus(force, scaled(axial, x))
    moment = plus(scaled(torsion, x), plus(scaled(moment_y, y), scaled(moment_z, z)))
    couple = minus(scaled(0.5 * length * shear_z, y), scaled(0.5 * length * shear_y, z))
    scatter_add(nodal, ends[0], 0, scaled(-1.0, force) + minus(couple, moment))
    scatter_add(nodal, ends[1], 0, force + plus(couple, moment))


@kernel
def resist(members: MemberArrays, velocity: Floats, restoring: Floats, damping: Floats) -> None:
    """Add the section forces, and the damping forces of the strain rates, to the nodes."""
    count = len(members.length)
    for first in range(0, count, WIDTH):
        rows, real = rows_from(first, count), real_lanes(first, count)
        shape = axes_of(members, rows), one(members.length, rows), ends_of(members, rows)
        slopes = gather(members.slopes, rows, 0, 2)
        forces = all_times(real, gather(members.forces, rows, 0, 6))
        _add_end_forces(*shape, slopes, forces, restoring)
        viscosity = real * one(members.viscosity, rows)
        if any_lane(viscosity > 0.0):
            normal, shear, rate_y, rate_z = _linear_strains(*shape, velocity)
            normal = normal[0] + slopes[0] * rate_y + slopes[1] * rate_z, normal[1], normal[2]
            normal, shear = elastic_forces(members.rigidity, rows, normal, shear)
            _add_end_forces(*shape, slopes, all_times(viscosity, normal + shear), damping)


@inline
def damped_tangent(
    members: MemberArrays, rows: Rows, velocity_factor: float, like: Floats
) -> tuple[Lanes, ...]:
    """The section's tangent and its damping, in the precision of an array."""
    damped = velocity_factor * one(members.viscosity, rows)
    tangent, elastic = gather(members.tangents, rows, 0, 9), gather(members.rigidity, rows, 0, 9)
    x, y, z = plus(tangent[6:], scaled(damped, elastic[6:]))
    shear = as_stored(like, x), as_stored(like, y), as_stored(like, z)
    return narrowed(like, moved(tangent[:6], damped, elastic[:6])) + shear


class _Springs(NamedTuple):
    """Members as springs between their ends: their sections' tangents over their lengths."""

    axes: Axes
    chord: Triple
    half_length: Lanes
    normal: Six
    shear: Triple
    geometric: Lanes  # the axial force's


@inline
def _springs(members: MemberArrays, rows: Rows, velocity_factor: float, like: Floats) -> _Springs:
    x = three(members.axes, rows, 0, like)
    y, z = three(members.axes, rows, 3, like), three(members.axes, rows, 6, like)
    length = as_stored(like, one(members.length, rows))
    section, per_length = damped_tangent(members, rows, velocity_factor, like), 1.0 / length
    slope_y, slope_z = gather(members.slopes, rows, 0, 2)
    return _Springs(
        (x, y, z),
        plus(x, _sum(slope_y, y, slope_z, z)),
        0.5 * length,
        all_times(per_length, section[:6]),
        scaled(per_length, section[6:]),
        members.second_order * per_length * gather(members.forces, rows, 0, 1)[0],
    )


@inline
def _sum(a: Lanes, x: Triple, b: Lanes, y: Triple) -> Triple:
    return plus(scaled(a, x), scaled(b, y))


@inline
def _put_force_row(springs: _Springs, i: int, out: Floats, at: int) -> None:
    """How the force along a global axis follows a shift of the ends, their bend and their turn."""
    (_, y, z), chord, half, (a, b, c, _, _, _), (_, shear_y, shear_z), geometric = springs
    across = _sum((geometric + shear_y) * y[i], y, (geometric + shear_z) * z[i], z)
    shift = plus(across, scaled(a * chord[i], chord))
    bend = scaled(chord[i], _sum(b, y, c, z))
    turn = _sum(half * shear_y * y[i], z, -half * shear_z * z[i], y)
    put_six(out, at + START, WIDTH, shift + plus(bend, turn))
    put_six(out, at + ACROSS, WIDTH, scaled(-1.0, shift) + minus(turn, bend))
    put_six(out, at + END, WIDTH, shift + minus(bend, turn))


@inline
def _put_moment_row(springs: _Springs, i: int, out: Floats, at: int) -> None:
    """The same for the moment about it. A shift stretches the members and shears them."""
    (x, y, z), chord, half, (_, b, c, d, e, f), (torsion, shear_y, shear_z), _ = springs
    stretch = scaled(b * y[i] + c * z[i], chord)
    sway = _sum(half * shear_y * z[i], y, -half * shear_z * y[i], z)
    bend = plus(scaled(torsion * x[i], x), _sum(d * y[i] + e * z[i], y, e * y[i] + f * z[i], z))
    turn = _sum(half * half * shear_z * y[i], y, half * half * shear_y * z[i], z)
    put_six(out, at + START, WIDTH, plus(stretch, sway) + plus(turn, bend))
    put_six(out, at + ACROSS, WIDTH, scaled(-1.0, plus(stretch, sway)) + minus(turn, bend))
    put_six(out, at + END, WIDTH, minus(stretch, sway) + plus(turn, bend))


@kernel
def find_tangents(
    members: MemberArrays, velocity_factor: float, order: Integers, out: Floats
) -> None:
    """The stiffness, and the damping times `velocity_factor`, as `batches` holds them."""
    for batch in range(len(out)):
        springs = _springs(members, look_up(order, rows_of(batch), 0), velocity_factor, out)
        for i in range(3):
            _put_force_row(springs, i, out, batch * BATCH + i * ROW)
            _put_moment_row(springs, i, out, batch * BATCH + (3 + i) * ROW)


def assemble(
    members: MemberArrays, slots: Integers, velocity_factor: float, blocks: Floats
) -> None:
    with added_to(slots, blocks) as batches:
        find_tangents(members, float(velocity_factor), *batches)


@kernel
def elastic_energy(members: MemberArrays) -> float:
    """The strain energy that elastic sections would have."""
    energy, count = splat(0.0), len(members.length)
    for first in range(0, count, WIDTH):
        rows = rows_from(first, count)
        strains = gather(members.strains, rows, 0, 6)
        normal, shear = elastic_forces(members.rigidity, rows, strains[:3], strains[3:])
        length = real_lanes(first, count) * one(members.length, rows)
        energy += length * (dot(strains[:3], normal) + dot(strains[3:], shear))
    return 0.5 * total(energy)


def stored_energy(members: MemberArrays, inelastic: Floats) -> float:
    """The strain energy, given how far each section's per length is from the elastic one."""
    return elastic_energy(members) + float(members.length @ inelastic)
