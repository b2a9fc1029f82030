"""Bilinear steel fibres with kinematic hardening.

Parameters are the modulus, the yield stress and the slope after yield. The one state variable is
the plastic strain.
"""

import math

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
)
from bridgeseis.kernels.simd import WIDTH, Lanes, any_lane, load, splat, store, total, where
from bridgeseis.kernels.triples import triple


@inline
def _overstress(patches: PatchArrays, strain: Lanes, plastic_strain: Lanes) -> Lanes:
    """How far the elastic trial stress lies outside the two hardening lines."""
    modulus, yield_stress, hardening = patches.parameters[:3]
    half_band = yield_stress * (1.0 - hardening / modulus)
    relative = modulus * (strain - plastic_strain) - hardening * strain
    below = where(relative < -half_band, relative + half_band, 0.0)
    return where(relative > half_band, relative - half_band, below)


@kernel
def respond(
    patches: PatchArrays, strains: Floats, softening: float, forces: Floats, tangents: Floats
) -> None:
    modulus, hardening = patches.parameters[0], patches.parameters[2]
    for patch in patches.listed[: list_inelastic(patches, strains)]:
        member = patches.member[patch]
        section = triple(strains, member, 0)
        sums = no_sums()
        for step in range(0, patches.fibre_count[patch], WIDTH):
            fibre, slot = patches.first_fibre[patch] + step, patches.first_state[patch] + step
            strain = fibre_strains(patches, fibre, section)
            plastic_strain = load(patches.state, slot)
            over = _overstress(patches, strain, plastic_strain)
            stress = modulus * (strain - plastic_strain) - over
            intact = intact_share(patches, slot, stress)
            stress, slope = intact * stress, intact * where(over * over > 0.0, hardening, modulus)
            sums = accumulate(sums, patches, fibre, stress - modulus * strain, slope - modulus)
        add_to_section(sums, member, forces, tangents)


@kernel
def commit(patches: PatchArrays, strains: Floats) -> None:
    """Dissipation is the plastic work ∫ σ dε_p of Camara et al. (2017), Eq. 13."""
    modulus, yield_stress, hardening = patches.parameters[:3]
    plastic_modulus = modulus * hardening / (modulus - hardening)
    for patch in patches.listed[: list_inelastic(patches, strains)]:
        member = patches.member[patch]
        section = triple(strains, member, 0)
        stored = splat(0.0)
        for step in range(0, patches.fibre_count[patch], WIDTH):
            fibre, slot = patches.first_fibre[patch] + step, patches.first_state[patch] + step
            strain, area = fibre_strains(patches, fibre, section), load(patches.area, fibre)
            plastic_strain = load(patches.state, slot)
            over = _overstress(patches, strain, plastic_strain)
            if any_lane(over * over > 0.0):
                flow = over / modulus
                back_stress = plastic_modulus * (plastic_strain + 0.5 * flow)
                mean_stress = back_stress + where(flow > 0.0, yield_stress, -yield_stress)
                mean_stress = mean_stress * intact_share(patches, slot, mean_stress)
                patches.dissipated[member] += total(mean_stress * flow * area)
                plastic_strain += flow
                store(patches.state, slot, plastic_strain)
                patches.elastic_range[patch, 0] = math.inf
            stretch = strain - plastic_strain
            intact = intact_share(patches, slot, stretch)
            stored += (intact * stretch * stretch - strain * strain) * area
        patches.stored[member] += 0.5 * modulus * total(stored)
