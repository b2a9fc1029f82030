"""Footings and piles, against Housner's block and the half-space's own figures."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import TypeAdapter, ValidationError

from bridgeseis.analyses.gravity import DeadLoadState
from bridgeseis.bridges.builder import Builder
from bridgeseis.bridges.doubts import settings_doubts
from bridgeseis.bridges.frame.settings import Frame
from bridgeseis.bridges.frame.writing import frame_settings
from bridgeseis.bridges.pile_group import PileGroup
from bridgeseis.bridges.soil import Soil, SoilOrType
from bridgeseis.deck.units import GRAVITY
from bridgeseis.fem.statics import Statics
from bridgeseis.fem.structure import Structure
from scripts.verification.rocking_block import HALF_WIDTH, HEIGHT, HIS_LOSS, MASS, block, rock
from tests.bridges.stating import analyse, bridge, sample
from tests.solver.small_models import dense, shake

SOIL = {"shear_wave_speed": 200, "poisson": 1 / 3}


def foot_stiffness(model, foot=0):
    """Condensed onto one node."""
    structure = Structure(model)
    free = np.flatnonzero(structure.free)
    flexibility = np.linalg.inv(dense(structure.assemble())[np.ix_(free, free)])
    own = np.flatnonzero(free // 6 == foot)
    return np.linalg.inv(flexibility[np.ix_(own, own)])


def on_its_own(foundation, **masses):
    supports = {"foot": {"foundation": foundation}}
    nodes = {"foot": [0, 0, 0], "top": [0, 0, 0]}
    ties = [{"nodes": ["foot", "top"]}]
    return Frame(nodes=nodes, ties=ties, supports=supports, masses={"foot": masses}).build()


def test_a_square_footing_is_nearly_as_stiff_as_a_disc_of_its_size():
    """The disc's exact figures, with the radius that has the same area or second moment."""
    shear, poisson, sliding, turning = 8e7, 1 / 3, 8 / np.pi**0.5, 4 * (16 / 3 / np.pi) ** 0.25
    horizontal, vertical = 8 * sliding / (2 - poisson), 4 * sliding / (1 - poisson)
    rocking, twist = 8 * turning**3 / 3 / (1 - poisson), 16 * turning**3 / 3
    disc = shear * np.array([horizontal, horizontal, vertical, rocking, rocking, twist])
    found = [own.stiffness for own in Soil(**SOIL).impedances(8, 8)]
    assert found == pytest.approx(disc, rel=0.13)


@pytest.mark.parametrize("uplift", [True, False])
@pytest.mark.parametrize("size", [(8, 8), (4, 12), (15, 5)])
def test_a_footing_has_the_stiffness_of_the_half_space(size, uplift):
    model = on_its_own({"size": size, "soil": SOIL, "uplift": uplift}, z=1e5)
    springs = [own.stiffness for own in Soil(**SOIL).impedances(*size)]
    assert foot_stiffness(model).diagonal() == pytest.approx(springs, rel=1e-6)
    assert (springs[3] > springs[4]) == (size[1] > size[0])
    gazetas = Soil(**SOIL).footing_springs(*size)
    assert sorted(springs[:3]) == pytest.approx(sorted(gazetas), rel=0.06)


def test_a_sliding_footing_radiates_shear_waves_from_its_area():
    mass, stiffness = 2e7, Soil(**SOIL).impedances(8, 8)[0].stiffness
    ratio = 2000 * 200 * 64 / (2 * np.sqrt(stiffness * mass))
    model = on_its_own({"size": [8, 8], "soil": SOIL}, x=mass, z=mass)
    metrics = shake(model, [1, 1], 0.5, dt=0.002, damping={"ratio": 0}).metrics
    overshoot = np.exp(-ratio * np.pi / np.sqrt(1 - ratio**2))
    assert metrics["peak.foot.ux"] == pytest.approx(mass / stiffness * (1 + overshoot), rel=1e-3)
    assert metrics["energy.error"] < 1e-3


@pytest.mark.parametrize("load_share", [None, 0.25])
def test_a_rocking_footing_holds_its_weight_times_its_arm(load_share):
    """Soil that yields moves the reaction in from the edge."""
    weight = MASS * GRAVITY
    capacity = load_share and weight / 12 / load_share
    state = DeadLoadState(block(bearing_capacity=capacity, soil="300 m/s").build())
    statics, sway = Statics(state.structure), np.zeros_like(state.structure.displacement)
    sway[1, 0] = 1.0
    assert all(statics.push(sway, sway, step) for step in [0.01] * 11)
    arm = HALF_WIDTH * (1 - (load_share or 0))
    assert statics.factor == pytest.approx(
        weight * (arm - 0.11) / HEIGHT, rel=0.05 if capacity else 1e-3
    )


def test_a_block_rocks_with_the_period_and_the_loss_of_housner():
    """He lands on a corner. Landing flat first, a footing loses about half as much."""
    rocking = rock()
    assert rocking.fall == pytest.approx(rocking.his_fall, rel=0.01)
    assert 0.5 * HIS_LOSS < rocking.loss < HIS_LOSS
    assert rocking.energy_error < 0.01


@given(seed=st.integers(0, 10**6))
def test_piles_have_the_matrix_that_they_are_given(seed):
    random = np.random.default_rng(seed)
    factor, angle = random.normal(size=(6, 8)) * 1e4, random.uniform(0, 6)
    matrix, cosine, sine = factor @ factor.T, np.cos(angle), np.sin(angle)
    axes = (cosine, sine, 0.0), (-sine, cosine, 0.0), (0.0, 0.0, 1.0)
    builder, turn = Builder(), np.kron(np.eye(2), axes)
    PileGroup(stiffness=matrix.tolist()).add(builder, "pier", builder.add_node((0, 0, 0)), axes)
    assert foot_stiffness(builder.model()) == pytest.approx(turn.T @ matrix @ turn, rel=1e-6)


PILES = np.diag([2e9, 2e9, 2e10, 3e11, 3e11, 1e11])
PILES[[0, 4], [4, 0]], PILES[[1, 3], [3, 1]] = -5e9, 5e9


@pytest.mark.parametrize(
    "foundation",
    [{"type": "piles", "stiffness": PILES.tolist()}, {"size": [4, 6], "soil": "B", "thickness": 2}],
)
def test_a_foundation_is_written_out_as_links(foundation):
    model = on_its_own(foundation, x=1e5, y=1e5, z=1e5)
    again = Frame(**frame_settings(model)).build()
    assert foot_stiffness(again) == pytest.approx(foot_stiffness(model), rel=1e-6, abs=1e4)


def test_ground_types_soften_in_turn_and_a_speed_gives_the_modulus():
    read = TypeAdapter(SoilOrType).validate_python
    moduli = [read(letter).shear_modulus for letter in "ABCD"]
    assert moduli == sorted(moduli, reverse=True) and read("e") == read("C")
    assert read("300 m/s").shear_modulus == read(300).shear_modulus == 2000 * 300**2


@pytest.mark.parametrize(
    ("foundation", "message"),
    [
        ({"soil": "C"}, "a footing needs this key"),
        ({"size": [4, 4], "soil": "F"}, "expected A, B, C, D, E"),
        ({"size": [4, 4], "soil": {"modulus": 1e8, "shear_wave_speed": 200}}, "either this or"),
        ({"type": "piles", "stiffness": np.triu(PILES).tolist()}, "must be symmetric"),
        ({"type": "piles", "stiffness": np.ones((6, 6)).tolist()}, "positive definite"),
    ],
)
def test_mistakes_are_refused(foundation, message):
    with pytest.raises(ValidationError, match=message):
        on_its_own(foundation, z=1)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("h200", {"foundation": "footing", "soil": "150 m/s"}),
        ("overpass", {"piers.foundation": {"size": [6, 7], "soil": "C", "thickness": 1.5}}),
        ("overpass", {"piers.foundation": {"type": "piles", "stiffness": PILES.tolist()}}),
    ],
)
def test_generated_bridges_stand_on_them(name, changes):
    fixed, founded = (
        analyse(bridge(sample(name), own), type="modal", count=3).metrics for own in ({}, changes)
    )
    assert founded["gravity.reaction"] == pytest.approx(founded["gravity.weight"])
    assert 1.01 < max(founded[f"period.{n}"] / fixed[f"period.{n}"] for n in (1, 2, 3)) < 2


def test_a_footing_on_a_soft_ground_type_is_told_how_firm_that_is():
    (doubt,) = settings_doubts(block(soil="D"))
    assert doubt.startswith("bridge.supports.foot.foundation: ") and "304 m/s" in doubt
    assert not list(settings_doubts(block(soil="B"))) + list(settings_doubts(block()))


def test_a_matrix_for_z_down_is_doubted():
    flip = np.diag([1, -1, -1, 1, -1, -1])
    assert not list(PileGroup(stiffness=PILES.tolist()).doubts())
    assert "z up" in next(PileGroup(stiffness=(flip @ PILES @ flip).tolist()).doubts())
