"""How a girder bridge's deck sits on its supports, and its piers on the ground."""

from typing import Annotated

from bridgeseis.bridges.general.seats import (
    AbutmentSeat,
    Foot,
    NamedAbutmentSeat,
    NamedFoot,
    NamedPierSeat,
    PierSeat,
)
from bridgeseis.bridges.lists import OneOrList
from bridgeseis.deck.settings import Settings

_PIER_SEATS, _ABUTMENT_SEATS = OneOrList(NamedPierSeat), OneOrList(NamedAbutmentSeat)
Feet = Annotated[Foot | tuple[Foot, ...], OneOrList(NamedFoot)]


class GirderConnections(Settings):
    """Each takes monolithic, pinned, guided, sliding or a mapping of directions: one, or a list."""

    pier: Annotated[PierSeat | tuple[PierSeat, ...], _PIER_SEATS] = PierSeat.model_construct()
    """On the piers."""
    abutment: Annotated[AbutmentSeat | tuple[AbutmentSeat, ...], _ABUTMENT_SEATS] = (
        AbutmentSeat.model_construct()
    )
    """On the two abutments."""
