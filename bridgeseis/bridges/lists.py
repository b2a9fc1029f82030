"""Keys that take one value or a list of them."""

from functools import cached_property
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationInfo

from bridgeseis.deck.errors import InputError, Key
from bridgeseis.deck.readers import Reader

Item = TypeVar("Item")


class OneOrList(Reader):
    """Annotation for `item | tuple[item, ...]` whose errors speak only of the form written."""

    def __init__(self, item: Any) -> None:
        self.item = item

    @cached_property
    def _one(self) -> TypeAdapter[Any]:
        return TypeAdapter(self.item)

    @cached_property
    def _many(self) -> TypeAdapter[Any]:
        return TypeAdapter(tuple[self.item, ...])  # type: ignore[name-defined]

    def read(self, value: object, context: Any) -> Any:
        adapter = self._many if isinstance(value, list | tuple) else self._one
        return adapter.validate_python(value, context=context)

    def validate(self, value: object, info: ValidationInfo) -> Any:
        return self.read(value, info.context)

    def written(self) -> Any:
        return self.item | list[self.item]  # type: ignore[name-defined]


def each(value: Item | tuple[Item, ...], count: int, noun: str, key: Key) -> tuple[Item, ...]:
    """One value for each of `count` things, from one for all or a list."""
    if not isinstance(value, tuple):
        return (value,) * count
    if len(value) != count:
        raise InputError(f"expected one for all, or a list of {count}: one for each {noun}", key)
    return value
