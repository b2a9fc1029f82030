"""A repeated step must do all that the methods behind it would."""

import gc
from pathlib import Path

import pytest

from bridgeseis.fem.structure import Structure
from bridgeseis.kernels.replay import Replay, at_once
from scripts.verification.decks import deck_metrics
from tests.solver.small_models import BOX, column, shake

SAMPLES = Path(__file__).parents[2] / "sample_models"
PENDULUM = {"type": "friction", "coefficient": 0.05, "radius": 3.0, "normal_force": 1e6}
STOP = {"type": "gap", "opening": 0.01, "stiffness": 1e8}
BRIDGES = {
    "sagging and turning": {
        "file": SAMPLES / "h200.yaml",
        "large_rotations": True,
        "stays": {"sag": "catenary"},
    },
    "isolated": {
        "file": SAMPLES / "h200.yaml",
        "connections": {"abutment": {"xy": PENDULUM}, "tower": {"y": STOP}},
    },
    "girder": {"file": SAMPLES / "kaemper_b.yaml"},
}


@pytest.mark.parametrize("name", BRIDGES)
def test_a_history_is_the_same_to_the_last_bit_without_replay(name, monkeypatch, tmp_path):
    pulse = tmp_path / "pulse.txt"
    pulse.write_text("0\n9\n-9\n6\n0\n")
    source = {"file": pulse, "unit": "m/s2", "dt": 0.1}
    damping = {"model": "rayleigh", "stiffness": "tangent"} if name == "girder" else {}
    deck = {
        "version": 2,
        "bridge": BRIDGES[name],
        "records": {"pulse": dict.fromkeys("xyz", source)},
        "analyses": {"quake": {"type": "history", "damping": damping}},
    }
    repeated = deck_metrics(deck)["quake"]
    monkeypatch.setattr(Replay, "repeat", lambda _, method, *given: method(*given, run=at_once))
    direct = deck_metrics(deck)["quake"]
    del repeated["solver.seconds"], direct["solver.seconds"]
    assert repeated["damage_ratio"] > 0
    assert repeated == direct


def test_a_history_leaves_no_structure_for_the_cycle_collector():
    """The program seldom collects, so a study's memory would grow with each job."""
    model = column(BOX, top_mass=1e5)
    shake(model, [0, 1, 0], 0.05)  # compiling leaves cycles of its own
    gc.collect()
    gc.disable()
    try:
        before = sum(type(own) is Structure for own in gc.get_objects())
        shake(model, [0, 1, 0], 0.05)
        assert sum(type(own) is Structure for own in gc.get_objects()) == before
    finally:
        gc.enable()
