"""Keys that a function reads. No schema is built for their types until something asks for it."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from pydantic import (
    BaseModel,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    TypeAdapter,
    ValidationInfo,
)
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, core_schema


def imported(target: str) -> Any:
    """The class that "module:Class" names."""
    module, _, name = target.partition(":")
    return getattr(import_module(module), name)


def json_schema_of(written: Any, handler: GetJsonSchemaHandler) -> JsonSchemaValue:
    adapter = TypeAdapter(written)
    adapter.rebuild()
    # Unlike the handler itself, its generator defines each class once and refers to it.
    generator = handler.generate_json_schema  # type: ignore[attr-defined]
    return generator.generate_inner(adapter.core_schema)


class Reader:
    """An annotation that does all the checking. A value is dumped as whatever it then is."""

    def validate(self, value: object, info: ValidationInfo) -> Any:
        raise NotImplementedError

    def written(self) -> Any:
        """The type that the JSON Schema shows."""
        raise NotImplementedError

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(
            self.validate, serialization=core_schema.simple_ser_schema("any")
        )

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        return json_schema_of(self.written(), handler)


class ReadBy(Reader):
    """Hands the value to a function."""

    def __init__(self, read: Callable[[Any, ValidationInfo], Any], written: Any) -> None:
        self._read, self._written = read, written

    def validate(self, value: object, info: ValidationInfo) -> Any:
        return self._read(value, info)

    def written(self) -> Any:
        return self._written


class OnDemand(Reader):
    """For a section that most decks leave out. It takes the class, or "module:Class"."""

    def __init__(self, settings: type[BaseModel] | str) -> None:
        self._settings = settings

    def validate(self, value: object, info: ValidationInfo) -> BaseModel:
        return self.written().model_validate(value, context=info.context)

    def written(self) -> type[BaseModel]:
        return imported(self._settings) if isinstance(self._settings, str) else self._settings
