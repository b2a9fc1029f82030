"""Steel fibres with the rounded Bauschinger curve of Menegotto and Pinto (1973).

Each branch starts at a reversal with the elastic slope, and bends into one of the two hardening
lines of bilinear steel. Its sharpness R falls with the last plastic excursion, after Filippou,
Popov and Bertero (1983). Parameters are the modulus, the yield stress, the slope after yield,
the stress at which hardening ends, and their rate of cyclic hardening, by which the lines move
apart at each reversal.
"""

import math
from typing import NamedTuple

from bridgeseis.arrays import Floats
from bridgeseis.kernels.compiler import inline, kernel
from bridgeseis.kernels.fibres import (
    PatchArrays,
    accumulate,
    add_to_section,
    fibre_strains,
    intact_share,
    list_inelastic,
    no_sums,
    state_row,
)
from bridgeseis.kernels.powers import exp2, larger, log2, magnitude, smaller
from bridgeseis.kernels.simd import WIDTH, Lanes, any_lane, load, splat, store, total, where
from bridgeseis.kernels.triples import triple

# R = R₀ (1 − LOSS ξ / (HALF_EXCURSION + ξ)), with the excursion ξ in yield strains.
FIRST_SHARPNESS, SHARPNESS_LOSS, HALF_EXCURSION = 20.0, 0.925, 0.15
# Up to this share of the yield strain the first branch is straight to one part in 10⁷.
LINEAR_SHARE = 0.5
HARDENING_ONSET = 7.0  # the strain, in yield strains, past which cycles harden the steel
PANELS_PER_YIELD_STRAIN, MOST_PANELS = 8.0, 200
STRAIGHT = 16.0  # −ln of the power below, under which a branch is straight to one part in 10⁷
TINY = 1e-12  # keeps the logarithm of a ratio, and a quotient of stresses, finite

# Rows of the state. The sense is that of the present branch, and zero while a fibre is linear.
STRAIN, STRESS, SENSE, REVERSAL_STRAIN, REVERSAL_STRESS, SHARPNESS, GAP, LOWEST, HIGHEST = range(9)


class Branch(NamedTuple):
    sense: Lanes
    strain: Lanes  # at its start
    stress: Lanes
    sharpness: Lanes
    gap: Lanes  # the stress between its start and the hardening line that lies ahead


@inline
def _reversed(patches: PatchArrays, slot: int, sense: Lanes) -> tuple[Lanes, Lanes]:
    """The sharpness and gap of the branch that leaves the committed state against its sense."""
    modulus, yield_stress, hardening, _, cyclic_hardening = patches.parameters[:5]
    strain, stress = state_row(patches, STRAIN, slot), state_row(patches, STRESS, slot)
    lowest, highest = state_row(patches, LOWEST, slot), state_row(patches, HIGHEST, slot)
    furthest = larger(highest, 0.0 - lowest) * (modulus / yield_stress)
    growth = cyclic_hardening * larger(furthest - HARDENING_ONSET, 0.0)
    half_band = yield_stress * (1.0 - hardening / modulus + growth)
    gap = larger(half_band - sense * (hardening * strain - stress), TINY)
    corner = strain - sense * gap * (1.0 / (modulus - hardening))
    excursion = magnitude(where(sense > 0.0, lowest, highest) - corner) * (modulus / yield_stress)
    return FIRST_SHARPNESS * (1.0 - SHARPNESS_LOSS * excursion / (HALF_EXCURSION + excursion)), gap


@inline
def _branch(patches: PatchArrays, slot: int, strain: Lanes) -> Branch:
    """The branches that lead from fibres' committed states to their strains."""
    linear = LINEAR_SHARE * patches.parameters[1] / patches.parameters[0]
    last_sense, last_strain = state_row(patches, SENSE, slot), state_row(patches, STRAIN, slot)
    first_sense = where(strain > linear, 1.0, where(strain < -linear, -1.0, 0.0))
    sense = where(last_sense * last_sense > 0.0, last_sense, first_sense)
    start_strain = state_row(patches, REVERSAL_STRAIN, slot)
    start_stress = state_row(patches, REVERSAL_STRESS, slot)
    sharpness, gap = state_row(patches, SHARPNESS, slot), state_row(patches, GAP, slot)
    turned = last_sense * (strain - last_strain) < 0.0
    if any_lane(turned):
        sense = where(turned, 0.0 - sense, sense)
        start_strain = where(turned, last_strain, start_strain)
        start_stress = where(turned, state_row(patches, STRESS, slot), start_stress)
        new_sharpness, new_gap = _reversed(patches, slot, last_sense)
        sharpness, gap = where(turned, new_sharpness, sharpness), where(turned, new_gap, gap)
    return Branch(sense, start_strain, start_stress, sharpness, gap)


@inline
def _is_straight(parameters: Floats, branch: Branch, strain: Lanes) -> bool:
    """Whether no fibre has yet left its branch's first slope. 2 (1 − r)/(1 + r) is under −ln r."""
    rise = (parameters[0] - parameters[2]) * magnitude(strain - branch.strain)
    bent = 2.0 * branch.sharpness * (branch.gap - rise) < STRAIGHT * (branch.gap + rise)
    stress = magnitude(_line(parameters, branch, strain))
    return not any_lane(where(bent, 1.0, stress - parameters[3]) > 0.0)


@inline
def _line(parameters: Floats, branch: Branch, strain: Lanes) -> Lanes:
    return branch.stress + parameters[0] * (strain - branch.strain)


@inline
def _curve(parameters: Floats, branch: Branch, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Stress and slope: a smooth minimum of the elastic line and the hardening line."""
    modulus, hardening = parameters[0], parameters[2]
    change = strain - branch.strain
    rise = (modulus - hardening) * magnitude(change)
    gap = branch.gap
    ratio = larger(smaller(rise, gap) / larger(rise, gap), TINY)
    power = exp2(branch.sharpness * log2(ratio))
    shrink = exp2((0.0 - log2(1.0 + power)) / branch.sharpness)
    elastic_share = shrink * where(rise < gap, 1.0, ratio * power) / (1.0 + power)
    stress = branch.stress + hardening * change + branch.sense * smaller(rise, gap) * shrink
    curved = branch.sense * branch.sense > 0.0
    slope = hardening + (modulus - hardening) * elastic_share
    ceiling = parameters[3]
    slope = where(magnitude(stress) > ceiling, 0.0, slope)
    stress = larger(smaller(stress, ceiling), -ceiling)
    return where(curved, stress, modulus * strain), where(curved, slope, modulus)


@kernel
def respond(
    patches: PatchArrays, strains: Floats, softening: float, forces: Floats, tangents: Floats
) -> None:
    modulus = patches.parameters[0]
    for patch in patches.listed[: list_inelastic(patches, strains)]:
        member = patches.member[patch]
        section = triple(strains, member, 0)
        sums = no_sums()
        for step in range(0, patches.fibre_count[patch], WIDTH):
            fibre, slot = patches.first_fibre[patch] + step, patches.first_state[patch] + step
            strain = fibre_strains(patches, fibre, section)
            branch = _branch(patches, slot, strain)
            stress, slope = _line(patches.parameters, branch, strain), splat(modulus)
            if not _is_straight(patches.parameters, branch, strain):
                stress, slope = _curve(patches.parameters, branch, strain)
            intact = intact_share(patches, slot, stress)
            stress, slope = intact * stress, intact * slope
            sums = accumulate(sums, patches, fibre, stress - modulus * strain, slope - modulus)
        add_to_section(sums, member, forces, tangents)


@inline
def _plastic_work(
    patches: PatchArrays, slot: int, branch: Branch, strain: Lanes
) -> tuple[Lanes, Lanes]:
    """∫ σ dε_p from the committed state to the strains, by Simpson's rule, and the last stress."""
    parameters = patches.parameters
    distance, stress = strain - state_row(patches, STRAIN, slot), state_row(patches, STRESS, slot)
    needed = magnitude(distance) * (PANELS_PER_YIELD_STRAIN * parameters[0] / parameters[1])
    panels = 1
    while panels < MOST_PANELS and any_lane(needed > float(panels)):
        panels += 1
    width, work = distance * (1.0 / panels), splat(0.0)
    for panel in range(panels):
        end_strain = strain - float(panels - 1 - panel) * width
        middle = _curve(parameters, branch, end_strain - 0.5 * width)[0]
        end = _curve(parameters, branch, end_strain)[0]
        elastic = (end - stress) * (end + stress) * (0.5 / parameters[0])
        whole = width * (stress + 4.0 * middle + end) * (1.0 / 6.0)
        work += (whole - elastic) * intact_share(patches, slot, middle)
        stress = end
    return work, stress


@inline
def _advance(patches: PatchArrays, slot: int, branch: Branch, strain: Lanes, stress: Lanes) -> None:
    state, width = patches.state, patches.state.shape[1]
    store(state, STRAIN * width + slot, strain)
    store(state, STRESS * width + slot, stress)
    store(state, SENSE * width + slot, branch.sense)
    store(state, REVERSAL_STRAIN * width + slot, branch.strain)
    store(state, REVERSAL_STRESS * width + slot, branch.stress)
    store(state, SHARPNESS * width + slot, branch.sharpness)
    store(state, GAP * width + slot, branch.gap)
    store(state, LOWEST * width + slot, smaller(state_row(patches, LOWEST, slot), strain))
    store(state, HIGHEST * width + slot, larger(state_row(patches, HIGHEST, slot), strain))


@kernel
def commit(patches: PatchArrays, strains: Floats) -> None:
    modulus = patches.parameters[0]
    for patch in patches.listed[: list_inelastic(patches, strains)]:
        member = patches.member[patch]
        section = triple(strains, member, 0)
        stored, dissipated = splat(0.0), splat(0.0)
        for step in range(0, patches.fibre_count[patch], WIDTH):
            fibre, slot = patches.first_fibre[patch] + step, patches.first_state[patch] + step
            strain, area = fibre_strains(patches, fibre, section), load(patches.area, fibre)
            branch, stress = _branch(patches, slot, strain), modulus * strain
            curved = branch.sense * branch.sense > 0.0
            if any_lane(curved):
                stress = _line(patches.parameters, branch, strain)
                if not _is_straight(patches.parameters, branch, strain):
                    work, stress = _plastic_work(patches, slot, branch, strain)
                    dissipated += where(curved, work * area, 0.0)
                _advance(patches, slot, branch, strain, stress)
                patches.elastic_range[patch, 0] = math.inf
            held = intact_share(patches, slot, stress) * stress * stress
            stored += area * (held * (1.0 / modulus) - modulus * strain * strain)
        patches.stored[member] += 0.5 * total(stored)
        patches.dissipated[member] += total(dissipated)
