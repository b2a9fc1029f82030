"""What a tower or pier stands on: a spread footing that can rock, or a group of piles."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator

from bridgeseis.bridges.builder import Builder
from bridgeseis.bridges.connections import GLOBAL_AXES, Axes
from bridgeseis.bridges.soil import Soil
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import Settings
from bridgeseis.deck.tagged import ByType


class Foundation(Settings):
    """Joins a node to the ground."""

    type: str

    def completed(self, size: tuple[float, float] | None, soil: Soil | None) -> Self:
        """The same, with a bridge's own size and soil for those that are left out."""
        return self

    def add(self, builder: Builder, support: str, foot: int, axes: Axes = GLOBAL_AXES) -> None:
        """Put it under the node `foot`, as part of a support."""
        raise NotImplementedError


FOUNDATION_TYPES = {
    "footing": "bridgeseis.bridges.spread_footing:SpreadFooting",
    "piles": "bridgeseis.bridges.pile_group:PileGroup",
}


def _spell_out(value: object) -> object:
    return {"type": value} if isinstance(value, str) else value


def _check_complete(foundation: Foundation) -> Foundation:
    try:
        return foundation.completed(None, None)
    except InputError as error:
        raise InputError(str(error), error.key[1:]) from None


_BY_TYPE = Annotated[Foundation, ByType(FOUNDATION_TYPES, default="footing")]
AnyFoundation = Annotated[
    _BY_TYPE, BeforeValidator(_spell_out, json_schema_input_type=_BY_TYPE | Literal["footing"])
]
# Where the bridge has no size or soil of its own to offer.
SizedFoundation = Annotated[_BY_TYPE, AfterValidator(_check_complete)]
