"""Concrete fibres: plastic in compression, damaged in tension (Camara 2011, section C.1.1).

Parameters are the modulus, the tensile strength, the strain at which a crack is fully open, and the
slope of the softening line as a positive number. The table's rows are the compressive envelope's
strains and stresses, and the energy dissipated up to each of its points, all as magnitudes.
"""

import math

from bridgeseis.arrays import Floats
from bridgeseis.kernels.compiler import inline, kernel
from bridgeseis.kernels.fibres import (
    PatchArrays,
    accumulate,
    add_moduli,
    add_secant,
    add_to_section,
    extreme_strains,
    fibre_strains,
    list_inelastic,
    no_sums,
    state_row,
)
from bridgeseis.kernels.powers import larger
from bridgeseis.kernels.simd import (
    WIDTH,
    Lanes,
    any_lane,
    lane,
    load,
    splat,
    store,
    total,
    where,
    with_lane,
)
from bridgeseis.kernels.triples import Triple, triple, unsigned

# Rows of the state. The strength is the (negative) stress at which crushing resumes.
PLASTIC_STRAIN, TENSILE_SECANT, STRENGTH, CRUSHING_ENERGY = range(4)


@inline
def _envelope(table: Floats, modulus: float, strain: float) -> tuple[float, float, float]:
    """Stress, slope and dissipated energy on the compressive envelope, for a strain's magnitude."""
    below, span = 0, table.shape[1]
    while span > 1:  # a bisection with no branch to mispredict
        half = span // 2
        below += half * (table[0, unsigned(below + half)] <= strain)
        span -= half
    above = below + 1
    slope = 0.0
    if above < table.shape[1]:
        slope = (table[1, above] - table[1, below]) / (table[0, above] - table[0, below])
    past = strain - table[0, below]
    stress = table[1, below] + slope * past
    plastic_flow = past * (1.0 - slope / modulus)
    return stress, slope, table[2, below] + 0.5 * (table[1, below] + stress) * plastic_flow


@inline
def _softening_line(patches: PatchArrays, stretch: Lanes) -> Lanes:
    stress = patches.parameters[3] * (patches.parameters[2] - stretch)
    return larger(stress, 0.0)


@inline
def _is_uncrushed(patches: PatchArrays, patch: int, strains: Floats) -> bool:
    """Whether a patch is, and always was, linear in compression. Most are."""
    return patches.elastic_range[patch, 0] <= extreme_strains(patches, patch, strains)[0]


@inline
def _opening(patches: PatchArrays, slot: int, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Of uncrushed fibres: their secants less the modulus, and their rise above the envelope."""
    secant = state_row(patches, TENSILE_SECANT, slot)
    excess = where(strain > 0.0, secant - patches.parameters[0], 0.0)
    return excess, secant * strain - _softening_line(patches, strain)


@inline
def _respond_on_secants(
    patches: PatchArrays, patch: int, section: Triple, forces: Floats, tangents: Floats
) -> bool:
    """Correct an uncrushed patch's section, unless its cracks grow. Returns whether it did."""
    sums, growth = no_sums(), splat(0.0)
    for step in range(0, patches.fibre_count[patch], WIDTH):
        fibre, slot = patches.first_fibre[patch] + step, patches.first_state[patch] + step
        excess, above = _opening(patches, slot, fibre_strains(patches, fibre, section))
        sums, growth = add_moduli(sums, patches, fibre, excess), larger(growth, above)
    if any_lane(growth > 0.0):
        return False
    add_secant(sums, patches.member[patch], section, forces, tangents)
    return True


@inline
def _commit_on_secants(patches: PatchArrays, patch: int, section: Triple) -> bool:
    """The same for its stored energy."""
    stored, growth = splat(0.0), splat(0.0)
    for step in range(0, patches.fibre_count[patch], WIDTH):
        fibre, slot = patches.first_fibre[patch] + step, patches.first_state[patch] + step
        strain = fibre_strains(patches, fibre, section)
        excess, above = _opening(patches, slot, strain)
        stored += (excess * strain) * (strain * load(patches.area, fibre))
        growth = larger(growth, above)
    if any_lane(growth > 0.0):
        return False
    patches.stored[patches.member[patch]] += 0.5 * total(stored)
    return True


@kernel
def respond(
    patches: PatchArrays, strains: Floats, softening: float, forces: Floats, tangents: Floats
) -> None:
    """Correct the sections. Negative slopes enter the tangent times `softening`, 1 or 0."""
    modulus = patches.parameters[0]
    softening_slope = -softening * patches.parameters[3]
    for patch in patches.listed[: list_inelastic(patches, strains)]:
        member = patches.member[patch]
        section = triple(strains, member, 0)
        is_uncrushed = _is_uncrushed(patches, patch, strains)
        if is_uncrushed and _respond_on_secants(patches, patch, section, forces, tangents):
            continue
        sums = no_sums()
        for step in range(0, patches.fibre_count[patch], WIDTH):
            fibre, slot = patches.first_fibre[patch] + step, patches.first_state[patch] + step
            strain = fibre_strains(patches, fibre, section)
            stretch = strain - state_row(patches, PLASTIC_STRAIN, slot)
            slope = where(stretch > 0.0, state_row(patches, TENSILE_SECANT, slot), modulus)
            stress = slope * stretch
            line = _softening_line(patches, stretch)
            slope = where(stress > line, where(line > 0.0, softening_slope, 0.0), slope)
            stress = where(stress > line, line, stress)
            strength = state_row(patches, STRENGTH, slot)
            if any_lane(stress < strength):
                for i in range(WIDTH):
                    if lane(stress, i) < lane(strength, i):
                        crushed, rise, _ = _envelope(patches.table, modulus, -lane(strain, i))
                        stress = with_lane(stress, i, -crushed)
                        slope = with_lane(slope, i, max(rise, softening * rise))
            intact = load(patches.intact, slot)  # the same in tension and in compression
            stress, slope = intact * stress, intact * slope
            sums = accumulate(sums, patches, fibre, stress - modulus * strain, slope - modulus)
        add_to_section(sums, member, forces, tangents)


@inline
def _crush(patches: PatchArrays, patch: int, fibre: int, slot: int, strain: float) -> None:
    modulus, state = patches.parameters[0], patches.state
    stress, _, energy = _envelope(patches.table, modulus, -strain)
    released = patches.intact[0, slot] * (energy - state[CRUSHING_ENERGY, slot])
    patches.dissipated[patches.member[patch]] += patches.area[fibre] * released
    state[PLASTIC_STRAIN, slot] = strain + stress / modulus
    state[STRENGTH, slot] = -stress
    state[CRUSHING_ENERGY, slot] = energy
    patches.elastic_range[patch, 0] = math.inf


@inline
def _crack(patches: PatchArrays, patch: int, fibre: int, slot: int, stretch: Lanes) -> None:
    """Lower the secants that the softening line has overtaken.

    The area between the envelope and a secant that meets it at stress σ is ε_open (f_t − σ)/2.
    """
    open_strain, fall = patches.parameters[2], patches.parameters[3]
    secant = state_row(patches, TENSILE_SECANT, slot)
    line = _softening_line(patches, stretch)
    cracking = secant * stretch > line
    lost_strength = where(cracking, secant * (fall * open_strain) / (secant + fall) - line, 0.0)
    released = 0.5 * open_strain * lost_strength * load(patches.intact, slot)
    patches.dissipated[patches.member[patch]] += total(released * load(patches.area, fibre))
    secant = where(cracking, line / stretch, secant)
    store(patches.state, TENSILE_SECANT * patches.state.shape[1] + slot, secant)
    patches.elastic_range[patch, 1] = 0.0


@kernel
def commit(patches: PatchArrays, strains: Floats) -> None:
    modulus = patches.parameters[0]
    for patch in patches.listed[: list_inelastic(patches, strains)]:
        member = patches.member[patch]
        section = triple(strains, member, 0)
        if _is_uncrushed(patches, patch, strains) and _commit_on_secants(patches, patch, section):
            continue
        stored = splat(0.0)
        for step in range(0, patches.fibre_count[patch], WIDTH):
            fibre, slot = patches.first_fibre[patch] + step, patches.first_state[patch] + step
            strain = fibre_strains(patches, fibre, section)
            stretch = strain - state_row(patches, PLASTIC_STRAIN, slot)
            strength = state_row(patches, STRENGTH, slot)
            if any_lane(modulus * stretch < strength):
                for i in range(WIDTH):
                    if modulus * lane(stretch, i) < lane(strength, i):
                        _crush(patches, patch, fibre + i, slot + i, lane(strain, i))
                stretch = strain - state_row(patches, PLASTIC_STRAIN, slot)
            tension = state_row(patches, TENSILE_SECANT, slot) * stretch
            if any_lane(tension > _softening_line(patches, stretch)):
                _crack(patches, patch, fibre, slot, stretch)
            secant = where(stretch > 0.0, state_row(patches, TENSILE_SECANT, slot), modulus)
            secant = secant * load(patches.intact, slot)
            excess = secant * stretch * stretch - modulus * strain * strain
            stored += excess * load(patches.area, fibre)
        patches.stored[member] += 0.5 * total(stored)
