"""The base of every deck section, and the types of its values.

A key is defined once, as a field with a docstring. That one definition serves the deck, the
Python API, the JSON Schema and the deck reference.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from copy import copy
from functools import cache, partial
from pathlib import Path
from typing import Annotated, Any, ClassVar, NamedTuple, Self, cast

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    PlainSerializer,
    TypeAdapter,
    ValidationInfo,
    model_validator,
)
from pydantic_core import CoreSchema, PydanticCustomError, core_schema

from bridgeseis.deck.choices import relax_literals
from bridgeseis.deck.paths import resolve_path
from bridgeseis.deck.tables import TABLE_NAME
from bridgeseis.deck.units import to_si
from bridgeseis.deck.versions import CHANGED_DEFAULTS, ChangedDefault

_PLAIN = frozenset({float, int, bool, str, type(None)})


class UnknownKey(NamedTuple):
    """Stands in for the value of an unknown key, so that its error can say what is allowed."""

    allowed: tuple[str, ...]


@cache
def _keys_of(settings: type[BaseModel]) -> dict[str, Any]:
    """Each key with its annotation."""
    return {field.alias or name: field.annotation for name, field in settings.model_fields.items()}


def _with_table(value: object, annotation: Any, key: str) -> object:
    # A record may well be named after its file.
    if not isinstance(value, str) or key == "records" or not TABLE_NAME.fullmatch(value):
        return value
    from bridgeseis.deck.tables.rows import table_or_text

    return table_or_text(value, annotation, key)


class Settings(BaseModel):
    """A frozen section of a deck that refuses unknown keys."""

    # Calling a class builds its validator, which is slow: a default is made by `model_construct`.

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
        protected_namespaces=(),  # checking every key against them takes time
    )

    # The key that a value stands for, where it is given in place of the whole mapping.
    bare_key: ClassVar[str | None] = None

    @model_validator(mode="before")
    @classmethod
    def _read_keys(cls, data: Any) -> Any:
        if isinstance(data, BaseModel):
            return data
        allowed = _keys_of(cls)
        if not isinstance(data, Mapping):
            if cls.bare_key:
                return {cls.bare_key: data}
            message = "expected a mapping, whose keys may be {keys}"
            raise PydanticCustomError("mapping_type", message, {"keys": ", ".join(allowed)})
        return {
            key: _with_table(value, allowed[key], key)
            if key in allowed
            else UnknownKey(tuple(allowed))
            for key, value in data.items()
        }

    @model_validator(mode="after")
    def _take_defaults_of_version(self, info: ValidationInfo) -> Self:
        return self.with_latest_defaults() if (info.context or {}).get("version", 1) > 1 else self

    def with_latest_defaults(self) -> Self:
        """These settings with the defaults of version 2 for what was left out, and still is."""
        given = self.model_fields_set
        changes = {change.key: value for change, value in newer_defaults(type(self))}
        values = {
            name: changes.get(name, getattr(self, name))
            for name in type(self).model_fields
            if name not in given
        }
        for name, value in values.items():
            values[name] = value.with_latest_defaults() if isinstance(value, Settings) else value
        if all(value is getattr(self, name) for name, value in values.items()):
            return self
        newer = copy(self)
        newer.__dict__.update(values)
        return newer

    def matters(self, key: str) -> bool:
        """Whether the version's default for a key, or for any key under it, has an effect here."""
        return True

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        schema = handler(source)
        if not cls.__pydantic_complete__:  # or else this is the schema that it was built with
            relax_literals(schema)
        return schema


def settings_within(
    value: object, follows: Callable[[Settings, str], bool] = lambda settings, key: True
) -> Iterator[Settings]:
    """All the settings in a value, itself included, under the keys that `follows` accepts."""
    if isinstance(value, Settings):
        yield value
        value = [
            getattr(value, name) for name in type(value).__pydantic_fields__ if follows(value, name)
        ]
    elif isinstance(value, Mapping):
        value = list(value.values())
    for inner in value if isinstance(value, list | tuple) else ():
        # An imported frame has some hundred thousand numbers, alone or in rows.
        if type(inner) not in _PLAIN and not (
            type(inner) is tuple and _PLAIN.issuperset(map(type, inner))
        ):
            yield from settings_within(inner, follows)


@cache
def newer_defaults(settings: type[Settings]) -> list[tuple[ChangedDefault, Any]]:
    """The rows of the table of versions that hold for a class, each with its value read."""
    owners = {owner.__name__ for owner in settings.__mro__}
    return [
        (change, TypeAdapter(field.rebuild_annotation()).validate_python(change.value))
        for change in CHANGED_DEFAULTS
        if change.owner in owners and (field := settings.model_fields.get(change.key))
    ]


class NumberReader(BeforeValidator):
    """Reads a number or a text. Pydantic's own class works that out again for each of many keys."""

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        written = core_schema.union_schema([core_schema.float_schema(), core_schema.str_schema()])
        return core_schema.no_info_before_validator_function(
            cast(Callable[[Any], Any], self.func), handler(source), json_schema_input_schema=written
        )


def quantity(kind: str, *units: str) -> Any:
    """A validator that takes a bare SI number, or a number with a unit like one of `units`."""
    return NumberReader(partial(to_si, kind=kind, units=units))


def positive_ratio_or(*words: str) -> Any:
    """A validator that takes one of the words, or a fraction or percentage above zero."""

    def read(value: object) -> object:
        if str(value).lower() in words:
            return str(value).lower()
        with suppress(ValueError):
            if (ratio := to_si(value, "a fraction", ("%",))) > 0.0:
                return ratio
        raise ValueError(f"expected {', '.join(words)} or a number above zero")

    return NumberReader(read)


def _angle(value: object) -> float:
    radians = to_si(value, "an angle", ("deg", "rad"))
    if radians and not str(value).rstrip().endswith(("deg", "rad", "°")):
        raise ValueError(f"an angle needs its unit: write '{value} deg' or '{value} rad'")
    return radians


Positive = Field(gt=0)
NotNegative = Field(ge=0)

# An existing file or folder, or a pattern that `paths.matching_paths` expands; made absolute.
DeckPath = Annotated[Path, BeforeValidator(resolve_path, json_schema_input_type=str)]
Number = Annotated[float, quantity("a number")]
Ratio = Annotated[float, quantity("a fraction or a percentage", "%")]
Count = Annotated[int, Field(strict=True, ge=1)]
Length = Annotated[float, quantity("a length", "m", "mm", "ft")]
Area = Annotated[float, quantity("an area", "m2", "mm2")]
SecondMoment = Annotated[float, quantity("a second moment of area", "m4")]
Time = Annotated[float, quantity("a time", "s", "ms")]
Frequency = Annotated[float, quantity("a frequency", "Hz")]
Speed = Annotated[float, quantity("a speed", "m/s", "km/s")]
Acceleration = Annotated[float, quantity("an acceleration", "m/s2", "g")]
Mass = Annotated[float, quantity("a mass", "kg", "t")]
Density = Annotated[float, quantity("a density", "kg/m3", "t/m3")]
Force = Annotated[float, quantity("a force", "N", "kN", "MN")]
Moment = Annotated[float, quantity("a moment", "N m", "kN m", "MN m")]
Stress = Annotated[float, quantity("a stress", "Pa", "MPa", "kN/m2")]
Stiffness = Annotated[float, quantity("a stiffness", "N/m", "MN/m")]
Angle = Annotated[
    float,
    NumberReader(_angle),
    PlainSerializer(lambda radians: f"{radians!r} rad"),
]
