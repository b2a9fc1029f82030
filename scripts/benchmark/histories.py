"""What a history costs, and how that changes with its options and its size."""

import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from unittest.mock import patch

import numpy as np

from bridgeseis.analyses.envelope import Envelope
from bridgeseis.analyses.history.energy import EnergyBalance
from bridgeseis.analyses.history.simulation import Simulation
from bridgeseis.analyses.utilisation.timeline import Timeline
from bridgeseis.fem.equilibrium import Equilibrium
from bridgeseis.fem.matrix import Matrix
from bridgeseis.motions.formats import read_channels
from scripts.benchmark.cost import Run, run_deck, runs_in_turn
from scripts.benchmark.lockstep import step_costs
from scripts.verification.data import ROOT
from scripts.verification.decks import deck_metrics
from scripts.verification.el_centro import component, shaking

Deck = dict[str, Any]

# Each sample, and the scale of El Centro across its deck.
BRIDGES = {
    "reference": ("h200.yaml", 2.4),
    "y400": ("y400.yaml", 2.4),
    "h600": ("h600.yaml", 2.4),
    "model-b": ("kaemper_b.yaml", 1.0),
}
PARTS = {
    "element and fibre forces": (Equilibrium, "_evaluate"),
    "assembly and factor": (Equilibrium, "_factored"),
    "factor alone": (Matrix, "factor"),
    "solve": (Equilibrium, "_find_correction"),
    "response, in all": (Simulation, "_observe"),
    "envelopes": (Envelope, "include"),
    "demands": (Timeline, "follow"),
    "energy balance": (EnergyBalance, "update"),
}
OPTIONS: dict[str, Deck] = {
    "rounded steel": {"reinforcement": {"hysteresis": "rounded"}},
    "large rotations": {"large_rotations": True},
    "segmented stays": {"stays": {"sag": "segments"}},
}
FINE_MESH = {
    "leg_element": 0.0695,
    "strut_element": 0.0695,
    "anchorage_elements": 10,
    "deck_elements": 10,
}
# The dampers of the reference bridge.
DAMPERS = {
    place: {
        "y": {"type": "bilinear", "stiffness": stiffness, "yield_force": force, "hardening": 0.08}
    }
    for place, stiffness, force in (("tower", 117.6e6, 8.4e6), ("abutment", 33.4e6, 2.52e6))
}


def history_deck(bridge: str = "reference", seconds: float = 20.0, **keys: Any) -> Deck:
    """In version 1. `keys` are laid over the sample's."""
    sample, scale = BRIDGES[bridge]
    settings = {"file": ROOT / "sample_models" / sample, **keys}
    return {"bridge": settings, **shaking("y", scale, (0.0, seconds))}


def in_version_2(deck: Deck, **damping: Any) -> Deck:
    quake = deck["analyses"]["quake"] | {"damping": damping}
    return deck | {"version": 2, "analyses": {"quake": quake}}


def _table(runs: Mapping[str, Run]) -> Iterator[str]:
    """Each figure with its ratio to that of the first run."""
    rows = {
        name: {
            "steps": run.metrics["solver.steps"],
            "iterations": run.metrics["solver.iterations"],
            "ms a step": 1e3 * run.loop_seconds / run.metrics["solver.steps"],
            "loop [s]": run.loop_seconds,
            "process [s]": run.cost.seconds,
            "MB": run.cost.megabytes,
        }
        for name, run in runs.items()
    }
    first = next(iter(rows.values()))
    yield " " * 22 + "".join(f"{heading:>16}" for heading in first)
    for name, row in rows.items():
        cells = (f"{value:.4g} ×{value / first[key]:.2f}" for key, value in row.items())
        yield f"{name:22}" + "".join(f"{cell:>16}" for cell in cells) + runs[name].remark


def parts(repeats: int = 5) -> Iterator[str]:
    with TemporaryDirectory() as cache:
        cold = run_deck(history_deck(), BRIDGESEIS_CACHE=cache)
    yield from _table(runs_in_turn({"reference": history_deck()}, repeats))
    yield f"first run on a machine: {cold.cost.seconds:.1f} s, {cold.cost.megabytes:.0f} MB"
    seconds: Counter[str] = Counter()
    calls: Counter[str] = Counter()

    def timed(name: str, method: Callable) -> Callable:
        def run(*arguments: Any, **named: Any) -> Any:
            started = time.thread_time()
            answer = method(*arguments, **named)
            seconds[name] += time.thread_time() - started
            calls[name] += 1
            return answer

        return run

    deck_metrics(history_deck(seconds=0.1))  # loads the kernels
    with ExitStack() as patches:
        for name, (owner, method) in PARTS.items():
            patches.enter_context(patch.object(owner, method, timed(name, getattr(owner, method))))
        deck_metrics(history_deck())
    yield f"{'part':26}{'calls':>7}{'µs each':>9}{'s in all':>10}"
    for name, spent in seconds.items():
        yield f"{name:26}{calls[name]:7}{1e6 * spent / calls[name]:9.0f}{spent:10.2f}"


def versions(
    bridges: tuple[str, ...] = (*BRIDGES, "dampers"), seconds: float = 20.0
) -> Iterator[str]:
    for name in bridges:
        keys = {"connections": DAMPERS} if name == "dampers" else {}
        deck = history_deck("reference" if keys else name, seconds, **keys)
        yield from compare_versions(name, deck)


def compare_versions(name: str, deck: Deck) -> Iterator[str]:
    ratio = deck["analyses"]["quake"]["damping"]["ratio"]
    decks = {
        f"{name}, version 1": deck,
        "  version 2": in_version_2(deck, ratio=ratio),
        "  version 2, rayleigh": in_version_2(deck, ratio=ratio, model="rayleigh"),
    }
    return step_costs(decks)


def options(seconds: float = 20.0, repeats: int = 3) -> Iterator[str]:
    chosen = {"reference": {}, **OPTIONS}
    decks = {name: history_deck(seconds=seconds, **keys) for name, keys in chosen.items()}
    yield from _table(runs_in_turn(decks, repeats))  # first: a child inherits its parent's memory
    yield from step_costs(decks)


def _with_long_record(folder: Path) -> Deck:
    record = read_channels(component("y"))[0].record
    path = folder / "repeated.txt"
    np.savetxt(path, np.tile(record.values[: round(20 / record.dt)], 10))
    source = {"file": path, "unit": "m/s2", "dt": record.dt}
    return history_deck() | {"records": {"repeated": {"y": source, "scale": 2.4}}}


def _shell_deck(spans: int) -> Deck:
    """A slab 12 m wide, of shells 2 m square, over spans of 20 m."""
    along, across = range(10 * spans + 1), range(7)
    corners = ((0, 0), (1, 0), (1, 1), (0, 1))
    slab = {
        "type": "frame",
        "nodes": {f"n{i}_{j}": [2.0 * i, 2.0 * j, 0.0] for i in along for j in across},
        "shell_sections": {"slab": {"modulus": 35e9, "thickness": 1.0, "density": 2500}},
        "shells": [
            {"nodes": [f"n{i + x}_{j + y}" for x, y in corners], "section": "slab"}
            for i in along[:-1]
            for j in across[:-1]
        ],
        "supports": {f"n{i}_{j}": "pinned" for i in along[::10] for j in (1, 5)},
    }
    return {"bridge": slab, **shaking("yz", 1.0, (0.0, 20.0))}


def growth(repeats: int = 1) -> Iterator[str]:
    with TemporaryDirectory() as folder:
        decks = {
            "reference": history_deck(),
            "10 times the elements": history_deck(mesh=FINE_MESH),
            "10 times the record": _with_long_record(Path(folder)),
        }
        yield from _table(runs_in_turn(decks, repeats))


def shells(repeats: int = 1) -> Iterator[str]:
    slabs = {f"{60 * spans} shells": _shell_deck(spans) for spans in (5, 50)}
    yield from _table(runs_in_turn(slabs, repeats))
