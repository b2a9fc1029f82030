"""Keys that take one value or a list of them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler, TypeAdapter, ValidationInfo
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema

from bridgeseis.deck.errors import InputError, Key
from bridgeseis.deck.readers import json_schema_of, schema_read_by

Item = TypeVar("Item")


@dataclass(frozen=True, eq=False)
class OneOrList:
    """Annotation for `item | tuple[item, ...]` whose errors speak only of the form written."""

    item: Any

    @cached_property
    def _one(self) -> TypeAdapter[Any]:
        return TypeAdapter(self.item)

    @cached_property
    def _many(self) -> TypeAdapter[Any]:
        return TypeAdapter(tuple[self.item, ...])  # type: ignore[name-defined]

    def read(self, value: object, context: Any) -> Any:
        adapter = self._many if isinstance(value, list | tuple) else self._one
        return adapter.validate_python(value, context=context)

    def _validate(self, value: object, info: ValidationInfo) -> Any:
        return self.read(value, info.context)

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        return schema_read_by(self._validate)

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        return json_schema_of(self.item | list[self.item], handler)  # type: ignore[name-defined]


def each(value: Item | tuple[Item, ...], count: int, noun: str, key: Key) -> tuple[Item, ...]:
    """One value for each of `count` things, from one for all or a list."""
    if not isinstance(value, tuple):
        return (value,) * count
    if len(value) != count:
        raise InputError(f"expected one for all, or a list of {count}: one for each {noun}", key)
    return value
