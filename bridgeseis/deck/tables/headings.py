"""From a column's heading to the key that its cells fill, and their unit."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from types import UnionType
from typing import Annotated, Any, NamedTuple, Union, get_args, get_origin

from pydantic import BaseModel

from bridgeseis.deck.errors import Key
from bridgeseis.deck.readers import OnDemand
from bridgeseis.deck.units import UNIT_NAMES, parse_unit

_BRACKETED = re.compile(r"(.*?)[\s,/]*(?:in\s+)?[\[({]\s*(.*?)\s*[\])}]\s*", re.DOTALL)
_TRAILING = re.compile(r"(.+?)(?:\s+in\s+|[\s_,/]+)([^\s_,]+(?: m)?)")
_POSITION = re.compile(r"(.+?)[._]?(\d+)|(.+?)[._]([xyzij])")
_POSITIONS = {"x": 1, "y": 2, "z": 3, "i": 1, "j": 2}
_ENDS = {"start": 1, "from": 1, "i": 1, "end": 2, "to": 2, "j": 2}
_NO_UNIT = ("-", "–", "1")
_REMARKS = re.compile(r"(notes?|remarks?|comments?|description|source)\d*|(#.|x-).*")
_BY_LOWER_CASE = {name.lower(): name for name in UNIT_NAMES}
LABELS = ("name", "id", "label", "tag", "node", "joint", "mark", "no", "nr", "number", "#")


def forms(annotation: Any) -> list[Any]:
    """The types that an annotation allows."""
    if get_origin(annotation) is Annotated:
        return forms(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [form for member in get_args(annotation) for form in forms(member)]
    return [annotation]


def _form(annotation: Any, *origins: type) -> Any:
    return next((form for form in forms(annotation) if get_origin(form) in origins), None)


def _classes(annotation: Any) -> list[type[BaseModel]]:
    """The settings classes that an annotation allows, with those that a `type` may choose."""
    if get_origin(annotation) not in (Annotated, Union, UnionType):
        is_model = isinstance(annotation, type) and issubclass(annotation, BaseModel)
        return [annotation] if is_model else []
    chosen = [
        own.load(name) for own in get_args(annotation) if hasattr(own, "load") for name in own.table
    ]
    chosen += [own.written() for own in get_args(annotation) if isinstance(own, OnDemand)]
    return [*chosen, *(own for part in get_args(annotation) for own in _classes(part))]


def _fields(annotation: Any) -> dict[str, Any]:
    classes = _classes(annotation)
    return {
        field.alias or name: field.annotation
        for own in classes
        for name, field in own.model_fields.items()
    }


class Heading(NamedTuple):
    written: str
    key: Key  # within a row; a number is a place in a list
    unit: str = ""
    is_list: bool = False  # whether one cell may hold several values


@dataclass(frozen=True)
class Shape:
    """What a key of the deck expects of a table."""

    item: Any
    is_named: bool  # whether rows are found by name, and not by position

    @classmethod
    def of(cls, annotation: Any) -> "Shape | None":
        form = _form(annotation, tuple, list, dict)
        if form is None or Path in forms(annotation):
            return None
        item = get_args(form)[-1 if get_origin(form) is dict else 0]
        return None if Path in forms(item) else cls(item, get_origin(form) is dict)

    @cached_property
    def fields(self) -> dict[str, Any]:
        return _fields(self.item)

    @cached_property
    def is_sequence(self) -> bool:
        """Whether a row is a list of values, as a node's coordinates are."""
        return not self.fields and _form(self.item, tuple, list) is not None

    def heading(self, written: str, unit: str = "") -> Heading | None:
        """None for a column of remarks."""
        name, unit = self._split_unit(" ".join(written.split()), unit)
        if _REMARKS.fullmatch(name.lower()) and name.lower() not in self.fields:
            return None
        key = self._key(name)
        is_list = len(key) == 1 and _form(self.fields.get(str(key[0])), tuple, list) is not None
        return Heading(written, key, "" if unit in _NO_UNIT else _respelt(unit), is_list)

    def knows(self, written: str) -> bool:
        heading = self.heading(written)
        return heading is not None and heading.key[0] in self.fields

    def _split_unit(self, text: str, unit: str) -> tuple[str, str]:
        if match := _BRACKETED.fullmatch(text):
            return match[1], match[2]
        if self._key(text)[0] not in self.fields or "." in text:
            match = _TRAILING.fullmatch(text)
            if match and is_unit(match[2]) and match[2] not in _NO_UNIT:
                return match[1], match[2]
        return text, unit

    def _key(self, name: str) -> Key:
        first, *rest = (re.sub(r"[\s-]+", "_", part.strip()) for part in name.split("."))
        first = first.lower()
        if _form(self.fields.get(first), dict) and rest:  # the user's own names keep their case
            return first, rest[0], *(part.lower() for part in rest[1:])
        whole = ".".join([first, *rest]).lower()
        if whole not in self.fields:
            end = whole.removeprefix("node_").removesuffix("_node")
            if "nodes" in self.fields and end in _ENDS:
                return "nodes", _ENDS[end]
            if match := _POSITION.fullmatch(whole):
                owner, place = match[1] or match[3], match[2] or match[4]
                for field in (owner, f"{owner}s"):
                    if _form(self.fields.get(field), tuple, list):
                        return field, _POSITIONS.get(place) or int(place)
        return tuple(whole.split("."))


def _respelt(unit: str) -> str:
    """Headings are often in capitals, and no two units differ by their letters' case alone."""
    return re.sub("[A-Za-z]+", lambda word: _BY_LOWER_CASE.get(word[0].lower(), word[0]), unit)


def is_unit(text: str) -> bool:
    try:
        parse_unit(text)
    except ValueError:
        return text in _NO_UNIT
    return True
