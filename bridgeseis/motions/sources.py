"""From the files that a deck names to motions along the bridge's axes."""

from collections.abc import Mapping, Sequence
from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from bridgeseis.deck.errors import InputError, inside
from bridgeseis.deck.settings import DeckPath, Number, Positive, Settings, Time
from bridgeseis.motions.downloads import Member, read_file
from bridgeseis.motions.formats.channel import Channel, Hints
from bridgeseis.motions.formats.directions import named_axis
from bridgeseis.motions.formats.quantities import checked_unit
from bridgeseis.motions.motion import AXES, GroundMotion
from bridgeseis.motions.sets import ChannelSet, find_sets

if TYPE_CHECKING:
    from bridgeseis.motions.synthetic import SyntheticMotion


class Source(NamedTuple):
    """A motion before its preparation, where it came from, and what was doubtful about it."""

    motion: "GroundMotion | SyntheticMotion"
    origin: str
    warnings: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    """What a baseline correction or a filter would mend."""
    search_factor: float | None = None


class FileHints(Settings):
    """What a file of plain numbers may not say. A file that says otherwise is refused."""

    unit: Annotated[str, AfterValidator(checked_unit)] | None = None
    """The unit of acceleration, such as g, m/s2 or cm/s2."""
    dt: Annotated[Time, Positive] | None = None
    """The time between samples."""
    layout: Literal["rows", "columns"] | None = None
    """Without a time column: one series read along the rows, or one series in each column."""

    def hints(self, fallback: "FileHints | None" = None) -> Hints:
        other = fallback or self
        return Hints(self.unit or other.unit, self.dt or other.dt, self.layout or other.layout)


class ComponentFile(FileHints):
    """One channel of one file."""

    file: DeckPath
    """The file, in any format that the program reads."""
    channel: Annotated[str, Field(coerce_numbers_to_str=True)] | None = None
    """Which of several channels: its name, or its place in `record info`, counted from 1."""
    column: Annotated[int, Field(strict=True, ge=1)] | None = None
    """Which column of a plain table, counted from 1 with any time column."""
    scale: Number = 1.0
    """A factor on this component alone; -1 reverses it."""

    @model_validator(mode="after")
    def _check(self) -> "ComponentFile":
        if self.channel and self.column:
            raise InputError("give channel or column, not both", ("column",))
        return self

    def read(self, fallback: FileHints) -> Channel:
        return self.read_member(fallback).channel

    def read_member(self, fallback: FileHints) -> Member:
        members = read_file(self.file, self.hints(fallback))
        chosen = self._choose([member.channel for member in members])
        return next(member for member in members if member.channel is chosen)

    def _choose(self, channels: list[Channel]) -> Channel:
        if self.column:
            matches = [each for each in channels if each.column == self.column]
        elif self.channel:
            matches = _named(channels, self.channel)
        else:
            matches = channels
        if len(matches) == 1:
            return matches[0]
        options = "; ".join(
            f"channel {place}{f' or column {each.column}' if each.column else ''} is '{each.name}'"
            for place, each in enumerate(channels, start=1)
        )
        if key := "column" if self.column else "channel" if self.channel else None:
            raise InputError(f"this picks no single channel of {self.file}: {options}", (key,))
        advice = f"choose one as in {{file: {self.file.name}, channel: 1}}"
        raise InputError(f"{self.file} has {len(channels)} channels; {advice}: {options}")


def _named(channels: list[Channel], wanted: str) -> list[Channel]:
    if wanted.isdecimal() and 1 <= int(wanted) <= len(channels):
        return [channels[int(wanted) - 1]]
    return [each for each in channels if each.answers_to(wanted)]


def _component(value: object) -> object:
    return value if isinstance(value, Mapping | ComponentFile) else {"file": value}


Component = Annotated[
    ComponentFile, BeforeValidator(_component, json_schema_input_type=str | ComponentFile)
]


def read_components(files: Mapping[str, ComponentFile], hints: FileHints) -> Source:
    """The motion made of one named file for each axis."""
    members, warnings = {}, []
    for axis, component in files.items():
        with inside(axis):
            members[axis] = member = component.read_member(hints)
        if member.channel.is_vertical and axis != "z":
            warnings.append(f"the vertical channel of {component.file.name} acts along {axis}")
    source = _source(members, warnings, {axis: each.scale for axis, each in files.items()})
    is_scaled = any(abs(each.scale) != 1 for each in files.values())
    return source._replace(search_factor=None) if is_scaled else source


def read_sets(
    paths: Sequence[Path], directions: Sequence[str] | None, hints: FileHints, by_name: bool = False
) -> dict[str, Source]:
    """The motion of each station's set of components."""
    with inside("files"):
        sets, skipped = find_sets(paths, hints.hints())
    with inside("directions" if directions else "files"):
        return {name: _oriented(each, directions, by_name, skipped) for name, each in sets.items()}


def _source(
    members: Mapping[str, Member], warnings: Sequence[str], scales: Mapping[str, float]
) -> Source:
    records = {
        axis: each.channel.record.scaled(scales.get(axis, 1.0)) for axis, each in members.items()
    }
    remarks = [f"{each} {each.channel.remark}" for each in members.values() if each.channel.remark]
    doubts = {each.channel.doubt(): each for each in members.values()}
    return Source(
        GroundMotion(records),
        ", ".join(f"{axis}: {member}" for axis, member in members.items()),
        (*warnings, *remarks[:1]),
        tuple(f"{member} {doubt}" for doubt, member in doubts.items() if doubt),
        next(iter(members.values())).search_factor,
    )


def _oriented(
    members: ChannelSet, directions: Sequence[str] | None, by_name: bool, warnings: tuple[str, ...]
) -> Source:
    horizontal, vertical = _split(members)
    axes = directions or (AXES if vertical else AXES[:2])
    lying = [axis for axis in axes if axis != "z"]
    if by_name or len(lying) == 2:
        # With both axes listed, their order says where X and Y go.
        order = lying if len(lying) == 1 else ["x", "y"]
        places = {order[0]: 0, None: 1} if order else {}
        horizontal.sort(key=lambda each: places.get(named_axis(each.channel.name), 2))
    chosen = {}
    for axis in axes:
        candidates = vertical if axis == "z" else horizontal
        if not candidates:
            raise InputError(
                f"the set of {', '.join(map(str, members))} has no component left for {axis}: "
                "list only the axes to load, as in 'directions: [y]'"
            )
        chosen[axis] = candidates.pop(0)
    for left in horizontal:
        if (axis := named_axis(left.channel.name) or "") in chosen:
            warnings += (
                f"{chosen[axis]} acts along {axis}, and not {left}: write 'by_name: true' or "
                "'version: 2'",
            )
    return _source(dict(sorted(chosen.items())), warnings, {})


def _split(members: ChannelSet) -> tuple[ChannelSet, ChannelSet]:
    """The horizontal channels and the vertical one."""
    # A lone "U" may mean a displacement, but beside north and east it means up.
    is_vertical = [
        each.channel.is_vertical or (len(members) == 3 and each.channel.answers_to("u"))
        for each in members
    ]
    vertical = list(compress(members, is_vertical))
    horizontal = [each for each, own in zip(members, is_vertical, strict=True) if not own]
    is_repeated = len({member.channel.name for member in members}) < len(members)
    if len(horizontal) > 2 or len(vertical) > 1 or is_repeated:
        raise InputError(
            "cannot tell two horizontal components and a vertical one among "
            f"{', '.join(map(str, members))}: "
            "name the file and channel of each axis under x, y and z"
        )
    return horizontal, vertical
