"""Deck sections whose `type` key picks one of several settings classes."""

from collections.abc import Mapping
from dataclasses import dataclass

from pydantic import GetJsonSchemaHandler, ValidationInfo
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema

from bridgeseis.deck.choices import choose, list_choices
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.readers import Reader, imported, json_schema_of
from bridgeseis.deck.settings import Settings


@dataclass(frozen=True, eq=False)
class ByType(Reader):
    """Annotation that validates a mapping with the class that its `type` names.

    `table` maps each type to "module:Class". Only the modules that a deck names are imported,
    which keeps start-up short. `key` renames `type`, and `default` stands in where it is absent.
    """

    table: Mapping[str, str]
    key: str = "type"
    default: str | None = None

    def load(self, name: str) -> type[Settings]:
        return imported(self.table[name])

    def validate(self, value: object, info: ValidationInfo) -> Settings:
        if isinstance(value, Settings):
            return value
        names = list(self.table)
        if not isinstance(value, Mapping):
            raise ValueError(f"expected a mapping whose {self.key} is {list_choices(names)}")
        if self.key not in value and self.default is None:
            raise InputError(f"this key is required: {list_choices(names)}", (self.key,))
        try:
            name = choose(value.get(self.key, self.default), names)
        except ValueError as error:
            raise InputError(str(error), (self.key,)) from None
        return self.load(name).model_validate({**value, self.key: name}, context=info.context)

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        classes = dict.fromkeys(self.load(name) for name in self.table)
        options = [json_schema_of(settings, handler) for settings in classes]
        return {"anyOf": options} | ({} if self.default else {"required": [self.key]})
