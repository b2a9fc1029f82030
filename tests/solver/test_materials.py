from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bridgeseis.fem.devices.bilinear import Bilinear
from bridgeseis.fem.elements.fibres import Fibres
from bridgeseis.fem.elements.links import gather_devices
from bridgeseis.fem.sections import FibreSection, Patch
from tests.solver.small_models import CONCRETE, STEEL


class Fibre:
    """One fibre of unit area."""

    def __init__(self, material):
        patch = Patch(material, np.zeros(1), np.zeros(1), np.ones(1))
        self.fibres = Fibres([FibreSection((patch,), 1, 1, 1, np.zeros((0, 2)), np.zeros((0, 2)))])
        self.modulus = material.modulus

    def trial(self, strain, softening=True):
        self.strains, forces, tangents = np.zeros((3, 1, 6))
        self.strains[0, 0], forces[0, 0], tangents[0, 0] = (
            strain,
            self.modulus * strain,
            self.modulus,
        )
        self.fibres.respond(self.strains, softening, forces, tangents)
        return forces[0, 0], tangents[0, 0]

    def commit(self):
        self.fibres.commit(self.strains)
        self.stored = 0.5 * self.modulus * self.strains[0, 0] ** 2 + self.fibres.stored[0]
        self.dissipated = self.fibres.dissipated[0]


class Damper:
    def __init__(self):
        self.arrays = gather_devices(
            [(0, Bilinear(stiffness=2e8, yield_force=4e5, hardening=0.08))]
        )
        self.dissipated = 0.0

    def trial(self, slip):
        Bilinear.respond(self.arrays, np.array([slip]), np.zeros(1), 0.0)
        return self.arrays.force[0], self.arrays.stiffness[0]

    def commit(self):
        self.arrays.committed[:] = self.arrays.trial
        self.stored = self.arrays.stored[0]
        self.dissipated += self.arrays.dissipation[0]


LAWS = {"concrete": lambda: Fibre(CONCRETE), "steel": lambda: Fibre(STEEL), "bilinear": Damper}


def drive(law, *turns, steps=400):
    """Follow straight lines through the turning points, and return the work done."""
    strains = np.concatenate([np.linspace(a, b, steps) for a, b in pairwise(turns)])
    stresses = []
    for strain in strains:
        stresses.append(law.trial(strain)[0])
        law.commit()
    return np.trapezoid(stresses, strains)


@pytest.mark.parametrize("name", LAWS)
def test_tangents_match_finite_differences(name):
    random = np.random.default_rng(1)
    for scale in (2e-4, 1e-3, 8e-3):
        law = LAWS[name]()
        for strain in scale * random.standard_normal(40):
            slope = (law.trial(strain + 1e-10)[0] - law.trial(strain - 1e-10)[0]) / 2e-10
            assert law.trial(strain)[1] == pytest.approx(slope, rel=1e-4, abs=1e4)
            law.commit()


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [("concrete", -1.3e-3, 0.9e-4), ("steel", -2.6e-3, 2.6e-3), ("bilinear", -1.9e-3, 1.9e-3)],
)
def test_an_elastic_cycle_dissipates_nothing(name, low, high):
    law = LAWS[name]()
    assert drive(law, 0, high, low, 0, steps=20) == pytest.approx(0, abs=1e-6)
    assert law.dissipated == 0


@pytest.mark.parametrize(
    ("name", "stiffness", "strength", "hardening"),
    [("steel", 210e9, 552e6, STEEL.hardening_modulus / 210e9), ("bilinear", 2e8, 4e5, 0.08)],
)
def test_a_plastic_cycle_dissipates_its_parallelogram(name, stiffness, strength, hardening):
    law, amplitude = LAWS[name](), 0.02
    drive(law, 0, amplitude, steps=3)
    before = law.dissipated
    drive(law, amplitude, -amplitude, amplitude, steps=3)
    area = 4 * strength * (1 - hardening) * (amplitude - strength / stiffness)
    assert law.dissipated - before == pytest.approx(area, rel=1e-10)


@pytest.mark.parametrize("name", LAWS)
@given(turns=st.lists(st.floats(-0.01, 0.004), min_size=1, max_size=4))
def test_work_is_stored_or_dissipated(name, turns):
    law = LAWS[name]()
    work = drive(law, 0, *turns, steps=300)
    # The trapezoidal rule cuts the corner at the cracking peak, by up to about 60 J/m³ a leg.
    assert law.stored + law.dissipated == pytest.approx(
        work, rel=2e-3, abs=200 * (name != "bilinear") + 1
    )


def test_concrete_cracks_and_closes():
    fibre = Fibre(CONCRETE)
    assert fibre.trial(1e-4)[0] == pytest.approx(3.5e6)
    assert fibre.trial(2.25e-4) == pytest.approx((1.75e6, -14e9))
    assert fibre.trial(2.25e-4, softening=False) == pytest.approx((1.75e6, 0), abs=1e-3)
    fibre.commit()
    assert fibre.trial(1.125e-4)[0] == pytest.approx(0.875e6)
    drive(fibre, 0, 1e-3, steps=3)
    assert fibre.dissipated == pytest.approx(0.5 * 3.5e6 * 3.5e-4)
    assert fibre.trial(2e-5)[0] == pytest.approx(0, abs=1e-6)
    assert fibre.trial(-1e-3)[0] == pytest.approx(-35e6)


def test_concrete_follows_mander_and_unloads_at_its_modulus():
    """Camara (2011), Eqs. C.1-C.4: a peak of 64.26 MPa at a strain of 0.539 %."""
    fibre = Fibre(CONCRETE)
    assert fibre.trial(-1.5e-3)[0] == pytest.approx(-48e6)
    r = 35e9 / (35e9 - 64.26e6 / 0.00539)
    for strain in (0.004, 0.00539, 0.02):
        x = strain / 0.00539
        stress = fibre.trial(-strain)[0]
        assert stress == pytest.approx(-64.26e6 * x * r / (r - 1 + x**r), rel=2e-3)
        fibre.commit()
    assert fibre.trial(-0.0195)[0] == pytest.approx(stress + 35e9 * 0.0005)


@pytest.mark.parametrize("seed", range(3))
def test_sections_sum_their_fibres_whether_or_not_their_cracks_grow(seed):
    """Cycles that shrink leave the cracks as they are, and only the last crush."""
    random, count = np.random.default_rng(seed), 11
    y, z, area = *random.uniform(-1, 1, (2, 13)), random.uniform(0.5, 1, 13)
    section = FibreSection((Patch(CONCRETE, y, z, area),), 1, 1, 1, *np.zeros((2, 0, 2)))
    sections, levers = Fibres([section] * count), np.array([np.ones(13), z, -y])
    singles = [[Fibre(CONCRETE) for _ in y] for _ in range(count)]
    shape = random.normal(size=(count, 6))
    for size in (1e-5, 1e-4, -1e-4, 7e-5, -5e-5, 2e-5, 6e-4, -3e-4, 1e-4):
        strains = size * shape
        forces = strains[:, :3] @ section.rigidity
        tangents = np.tile(section.rigidity[np.triu_indices(3)], (count, 1))
        sections.respond(strains, True, forces, tangents)
        sections.commit(strains)
        for row, fibres in enumerate(singles):
            own = strains[row, :3]
            stresses, slopes = np.transpose(list(map(Fibre.trial, fibres, own @ levers)))
            assert forces[row] == pytest.approx(levers @ (area * stresses), abs=1e-4)
            expected = (levers * area * slopes) @ levers.T
            assert tangents[row] == pytest.approx(expected[np.triu_indices(3)], abs=1.0)
            for fibre in fibres:
                fibre.commit()
            stored = sections.stored[row] + 0.5 * own @ section.rigidity @ own
            assert stored == pytest.approx(area @ [fibre.stored for fibre in fibres], abs=1e-6)
