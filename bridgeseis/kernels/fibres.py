"""What the kernels of all fibre materials share.

A section's forces and tangent start from their elastic values. A material then adds what its fibres
differ by, so a patch that is inside its elastic range costs one comparison.

Each material has two kernels. `respond` corrects the sections for trial strains and changes no
state. `commit` advances the state to the converged strains, and adds to the energies.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridgeseis.arrays import Floats, Integers
from bridgeseis.kernels.compiler import inline
from bridgeseis.kernels.powers import magnitude
from bridgeseis.kernels.simd import (
    WIDTH,
    Lanes,
    Rows,
    Tally,
    add_products,
    gather,
    lane_bits,
    load,
    look_up,
    no_products,
    rows_from,
    total,
    where,
)
from bridgeseis.kernels.triples import Triple, dot, triple, unsigned

Sums = tuple[Tally, Tally, Tally, Tally, Tally, Tally, Tally, Tally, Tally]


class PatchArrays(NamedTuple):
    """All the patches of one material. Fibre counts are padded to whole `Lanes` with zero areas."""

    member: Integers
    first_fibre: Integers  # in y, z and area, which patches of the same shape share
    first_state: Integers
    fibre_count: Integers
    reach: Floats  # the largest |y| and |z|
    elastic_range: Floats  # the strains between which every fibre is linear; may be empty
    y: Floats
    z: Floats
    area: Floats
    state: Floats  # one row for each of the material's history variables
    # Energies per length, by member. All materials add to the same two arrays.
    stored: Floats  # less that of elastic fibres
    dissipated: Floats
    parameters: Floats
    table: Floats  # the material's envelope, where it has one
    # The share of its stress that damage has left a fibre: a row for tension, one for compression.
    intact: Floats
    moments: Floats  # for each `Lanes` of fibres, six more: their areas times 1, z, −y, z², −yz, y²
    listed: NDArray[np.uint64]  # room for `list_inelastic`


@inline
def extreme_strains(patches: PatchArrays, patch: int, strains: Floats) -> tuple[float, float]:
    """Bounds on those of the fibres."""
    at = unsigned(patch)
    axial, curvature_y, curvature_z = triple(strains, patches.member[at], 0)
    bending = abs(curvature_z) * patches.reach[at, 0] + abs(curvature_y) * patches.reach[at, 1]
    return axial - bending, axial + bending


@inline
def is_elastic(patches: PatchArrays, patch: int, strains: Floats) -> bool:
    (lowest, highest), at = extreme_strains(patches, patch, strains), unsigned(patch)
    return (patches.elastic_range[at, 0] <= lowest) & (highest <= patches.elastic_range[at, 1])


@inline
def _inelastic_bits(patches: PatchArrays, rows: Rows, strains: Floats) -> int:
    axial, curvature_y, curvature_z = gather(strains, look_up(patches.member, rows, 0), 0, 3)
    reach_y, reach_z = gather(patches.reach, rows, 0, 2)
    lowest, highest = gather(patches.elastic_range, rows, 0, 2)
    bending = magnitude(curvature_z) * reach_y + magnitude(curvature_y) * reach_z
    return lane_bits(axial - bending < lowest) | lane_bits(axial + bending > highest)


@inline
def list_inelastic(patches: PatchArrays, strains: Floats) -> int:
    """Put those that are not `is_elastic` in `listed`, and count them, with no branch for each."""
    size, count = len(patches.member), 0
    for first in range(0, size, WIDTH):
        patches.listed[first] = _inelastic_bits(patches, rows_from(first, size), strains)
    # The list grows in place of the bits, which it never overtakes.
    for first in range(0, size, WIDTH):
        bits = int(patches.listed[first])
        if bits:
            for i in range(min(size - first, WIDTH)):
                patches.listed[unsigned(count)] = first + i
                count += (bits >> i) & 1
    return count


@inline
def fibre_strains(patches: PatchArrays, fibre: int, section: Triple) -> Lanes:
    return section[0] + section[1] * load(patches.z, fibre) - section[2] * load(patches.y, fibre)


@inline
def state_row(patches: PatchArrays, row: int, slot: int) -> Lanes:
    return load(patches.state, row * patches.state.shape[1] + slot)


@inline
def intact_share(patches: PatchArrays, slot: int, stress: Lanes) -> Lanes:
    compressed = load(patches.intact, patches.intact.shape[1] + slot)
    return where(stress < 0.0, compressed, load(patches.intact, slot))


@inline
def no_sums() -> Sums:
    zero = no_products()
    return zero, zero, zero, zero, zero, zero, zero, zero, zero


@inline
def _moment(patches: PatchArrays, fibre: int, which: int) -> Lanes:
    return load(patches.moments, 6 * fibre + which * WIDTH)


@inline
def add_moduli(sums: Sums, patches: PatchArrays, fibre: int, modulus: Lanes) -> Sums:
    return (
        sums[0],
        sums[1],
        sums[2],
        add_products(sums[3], modulus, _moment(patches, fibre, 0)),
        add_products(sums[4], modulus, _moment(patches, fibre, 1)),
        add_products(sums[5], modulus, _moment(patches, fibre, 2)),
        add_products(sums[6], modulus, _moment(patches, fibre, 3)),
        add_products(sums[7], modulus, _moment(patches, fibre, 4)),
        add_products(sums[8], modulus, _moment(patches, fibre, 5)),
    )


@inline
def accumulate(sums: Sums, patches: PatchArrays, fibre: int, stress: Lanes, modulus: Lanes) -> Sums:
    """Integrate stresses and moduli against the levers (1, z, −y)."""
    forces = (
        add_products(sums[0], stress, _moment(patches, fibre, 0)),
        add_products(sums[1], stress, _moment(patches, fibre, 1)),
        add_products(sums[2], stress, _moment(patches, fibre, 2)),
    )
    return add_moduli(forces + sums[3:], patches, fibre, modulus)


@inline
def add_to_section(sums: Sums, member: int, forces: Floats, tangents: Floats) -> None:
    at = unsigned(member)
    for i in range(3):
        forces[at, i] += total(sums[i])
    for i in range(6):
        tangents[at, i] += total(sums[3 + i])


@inline
def add_secant(sums: Sums, member: int, section: Triple, forces: Floats, tangents: Floats) -> None:
    """The same from the moduli alone, where every stress is its modulus times its strain."""
    at = unsigned(member)
    a, b, c = total(sums[3]), total(sums[4]), total(sums[5])
    d, e, f = total(sums[6]), total(sums[7]), total(sums[8])
    forces[at, 0] += dot((a, b, c), section)
    forces[at, 1] += dot((b, d, e), section)
    forces[at, 2] += dot((c, e, f), section)
    for i, value in enumerate((a, b, c, d, e, f)):
        tangents[at, i] += value
