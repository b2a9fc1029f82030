"""The deck keys of a general bridge."""

from typing import Annotated, Literal

from pydantic import Field

from bridgeseis.bridges.bridge import Bridge
from bridgeseis.bridges.checks import Size
from bridgeseis.bridges.general.alignment import Alignment
from bridgeseis.bridges.general.boxes import Mesh, Reinforcement, TowerConcrete
from bridgeseis.bridges.general.deck import GeneralDeck
from bridgeseis.bridges.general.sections import AnyMemberSection
from bridgeseis.bridges.general.stays import Cables, Fan, SingleStay
from bridgeseis.bridges.general.supports import AnySupport
from bridgeseis.bridges.names import Name, PlainName
from bridgeseis.deck.settings import Count


class GeneralMesh(Mesh):
    """The division of towers, caps and stayed spans into elements, and of boxes into fibres."""

    leg_element: Size | None = None
    """Longest element of a leg. By default `mechanics.self_mesh` chooses, or without that it is
    (0.005 L + 0.427 m)/2, where L is the longest span."""
    anchorage_elements: Count | None = None  # type: ignore[assignment]
    """Elements between one tower anchor and the next. By default 1, or more between far ones."""
    deck_elements: Count | None = None  # type: ignore[assignment]
    """Elements between one deck anchor and the next. By default 1, or more between far ones."""


class Description(Bridge):
    """Any bridge with one deck, in the words of its general-arrangement drawing."""

    type: Literal["general"] = "general"
    alignment: Alignment = Alignment.model_construct()
    """The deck's line in plan and in elevation. By default straight and level, at Z = 0."""
    deck: GeneralDeck
    """The deck's sections, loads and joints."""
    supports: Annotated[dict[PlainName, AnySupport], Field(min_length=1, max_length=1000)]
    """Abutments, piers and towers by name, such as `abutment1`, `pier1` and `tower1`."""
    sections: dict[Name, AnyMemberSection] = Field(default_factory=dict)
    """Sections that supports use by name: of type reinforced (the default), box or elastic."""
    fans: tuple[Fan, ...] = ()
    """Stays by rule."""
    stays: tuple[SingleStay, ...] = ()
    """Stays one by one."""
    cables: Cables = Cables.model_construct()
    """What all the stays share."""
    concrete: TowerConcrete = TowerConcrete.model_construct()
    """The concrete of towers of a named shape, and of sections of type box."""
    reinforcement: Reinforcement = Reinforcement.model_construct()
    """Their bars and hoops."""
    mesh: GeneralMesh = GeneralMesh.model_construct()
    """The division into elements and fibres."""
