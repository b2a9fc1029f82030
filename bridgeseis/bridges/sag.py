"""How stays sag under their own weight, and their division into segments."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from bridgeseis.arrays import Floats
from bridgeseis.bridges.checks import refuse_unused
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import Count, Settings
from bridgeseis.fem.model import NO_OFFSET, Model, Point, SagLaw, Stay

DEFAULT_SEGMENTS = 8
CUT_OVER_CHORD = (0.8, 2.0)


class Sagging(Settings):
    """The keys with which a stay's own weight bends it."""

    sag: Literal["none", "ernst", "catenary", "segments"] = "none"
    """A straight bar, Ernst's modulus, an elastic catenary, or a chain that can vibrate itself."""
    segments: Annotated[Count, Field(ge=2, le=200)] | None = None
    """Segments of each stay with `sag: segments`. By default 8."""

    @model_validator(mode="after")
    def _check_segments(self) -> Self:
        if self.sag != "segments":
            refuse_unused(self, ("segments",), "without sag: segments")
        return self

    @property
    def sag_law(self) -> SagLaw:
        return "catenary" if self.sag == "segments" else self.sag

    @property
    def segment_count(self) -> int:
        return (self.segments or DEFAULT_SEGMENTS) if self.sag == "segments" else 1


def check_cut(length: float, chord: float) -> None:
    least, most = (share * chord for share in CUT_OVER_CHORD)
    if not least <= length <= most:
        message = f"the ends are {chord:.5g} m apart: expected {least:.5g} to {most:.5g} m"
        raise InputError(message, ("unstressed_length",))


def cut_to_length(stay: Stay, nodes: list[Point], length: float) -> Stay:
    """The catenary with the prestress that an unstressed length gives it between its nodes."""
    from bridgeseis.kernels.sag import hanging_tension

    start, end = np.add(nodes, (stay.start_offset, stay.end_offset))
    x, y, z = (end - start).tolist()
    tension = hanging_tension((x, y, z), length, stay.weight, stay.area * stay.modulus)
    return replace(stay, prestress=tension)


class Division(NamedTuple):
    segments: int
    mass: float  # of the whole stay, which so far lies half at each end


def divide_stays(model: Model, divisions: Mapping[int, Division]) -> Model:
    """Replace the stays with these indices by chains, whose new nodes come last.

    Each segment is the piece of the whole stay's catenary between two points of it, so a chain
    pulls on its anchors as the stay did, and a tuned prestress stays right.
    """
    divided = {index: own for index, own in divisions.items() if own.segments > 1}
    if not divided:
        return model
    extra = ((0, sum(own.segments - 1 for own in divided.values())), (0, 0))
    tables = ("coordinates", "restraints", "masses", "dead_load")
    grown: dict[str, Any] = {name: np.pad(getattr(model, name), extra) for name in tables}
    stays: list[Stay] = []
    names, first_new = dict(model.node_names), len(model.coordinates)
    for index, stay in enumerate(model.stays):
        if index not in divided:
            stays.append(stay)
            continue
        count, mass = divided[index]
        inner = list(range(first_new, first_new + count - 1))
        first_new += count - 1
        grown["coordinates"][inner], tensions = _hanging(stay, model.stay_anchors[index], count)
        # The share of the stay that each node gains.
        for nodes, share in ((inner, 1 / count), ([stay.start, stay.end], (1 / count - 1) / 2)):
            grown["masses"][nodes, :3] += share * mass
            grown["dead_load"][nodes, 2] -= share * stay.weight
        names |= dict.fromkeys(inner, stay.name)
        stays += _chain(stay, [stay.start, *inner, stay.end], tensions)
    return replace(model, stays=tuple(stays), node_names=names, **grown)


def _hanging(stay: Stay, anchors: Floats, count: int) -> tuple[Floats, Floats]:
    """The points between equal segments, and each segment's tension."""
    from bridgeseis.kernels.sag import hang

    start, end = anchors
    points, tensions = np.linspace(start, end, count + 1)[1:-1], np.full(count, stay.prestress)
    if stay.weight:
        hang(end - start, stay.prestress, stay.weight, stay.area * stay.modulus, points, tensions)
        points += start
    return points, tensions


def _chain(stay: Stay, nodes: list[int], tensions: Floats) -> list[Stay]:
    count = len(tensions)
    return [
        replace(
            stay,
            name=f"{stay.name}.segment{number}",
            segment_of=stay.name,
            start=nodes[number - 1],
            end=nodes[number],
            prestress=tension,
            weight=stay.weight / count,
            start_offset=stay.start_offset if number == 1 else NO_OFFSET,
            end_offset=stay.end_offset if number == count else NO_OFFSET,
        )
        for number, tension in enumerate(tensions.tolist(), 1)
    ]
