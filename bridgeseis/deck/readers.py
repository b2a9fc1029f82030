"""Keys that a function reads. No schema is built for their types until something asks for it."""

from collections.abc import Callable
from typing import Any

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler, TypeAdapter, ValidationInfo
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, core_schema

from bridgeseis.deck.settings import Settings

Read = Callable[[Any, ValidationInfo], Any]


def schema_read_by(read: Read) -> CoreSchema:
    """The function does all the checking, and a value is dumped as whatever it turns out to be."""
    return core_schema.with_info_plain_validator_function(
        read, serialization=core_schema.simple_ser_schema("any")
    )


def json_schema_of(written: Any, handler: GetJsonSchemaHandler) -> JsonSchemaValue:
    adapter = TypeAdapter(written)
    adapter.rebuild()
    # Unlike the handler itself, its generator defines each class once and refers to it.
    return handler.generate_json_schema.generate_inner(adapter.core_schema)  # type: ignore[attr-defined]


class ReadBy:
    """Annotation that hands a value to `read`. The JSON Schema shows the type `written`."""

    def __init__(self, read: Read, written: Any) -> None:
        self._read, self._written = read, written

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        return schema_read_by(self._read)

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        return json_schema_of(self._written, handler)


def on_demand(settings: type[Settings]) -> ReadBy:
    """Annotation for a section that most decks leave out, and need not pay for."""
    return ReadBy(
        lambda value, info: settings.model_validate(value, context=info.context), settings
    )
