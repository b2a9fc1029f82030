"""What every type of bridge offers."""

from typing import Annotated, Any, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from bridgeseis.arrays import Floats
from bridgeseis.bridges.materials import SteelGrade
from bridgeseis.bridges.meshing import MemberMechanics
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import Ratio, Settings, settings_within
from bridgeseis.fem.model import Model

# The class reads a lone true or false itself; this tells editors so.
_OR_ONE_SWITCH = BeforeValidator(lambda value: value, json_schema_input_type=MemberMechanics | bool)


class Dimension(NamedTuple):
    """One line of a bridge's description, in SI."""

    label: str
    value: float
    unit: str


class Bridge(Settings):
    """The `bridge` section of a deck. Validation refuses a bridge that cannot be built."""

    p_delta: bool = True
    """Whether axial forces act through the sway of the members."""
    large_rotations: bool = False
    """Whether members follow rotations of any size, in place of the P-delta approximation."""
    drift_limit: Annotated[Ratio, Field(gt=0, le=1)] = 0.10
    """Sway over height beyond which a tower or pier has collapsed."""
    mechanics: Annotated[MemberMechanics, _OR_ONE_SWITCH] = MemberMechanics.model_construct()
    """How concrete members are meshed, deform and fail. `true` or `false` sets every switch."""

    @model_validator(mode="after")
    def _check_geometry(self) -> Self:
        if self.large_rotations and not self.p_delta:
            raise InputError("large rotations include P-delta, so it cannot be off", ("p_delta",))
        return self

    def matters(self, key: str) -> bool:
        return key != "mechanics" or any(
            isinstance(settings, SteelGrade) for settings in settings_within(self)
        )

    def model_options(self) -> dict[str, Any]:
        """The fields of the model that every type of bridge sets in the same way."""
        names = "p_delta", "large_rotations", "drift_limit", "mechanics"
        return {name: getattr(self, name) for name in names}

    def described(self) -> "Bridge":
        """The same bridge as `type: general`."""
        raise InputError("only a cable-stayed or girder bridge can be expanded", ("type",))

    def check(self) -> None:
        """Refuse, before any job runs, what only the assembled model shows."""

    def draw(self) -> Model:
        """The model's geometry, sections and masses, with nothing solved."""
        raise NotImplementedError

    def build(self) -> Model:
        """The model ready for analysis, with any prestress tuned."""
        return self.draw()

    def in_fibres(self) -> Self:
        """The same bridge with fibre sections where hinges or elastic members stand for them."""
        return self

    def load_case_names(self) -> list[str]:
        return []

    def dimensions(self) -> list[Dimension]:
        """The main dimensions, given or derived."""
        raise NotImplementedError

    def deck_outline(self) -> Floats:
        """For drawings: at places along the deck, the four corners of its section's bounds."""
        return np.zeros((0, 4, 3))

    def assumptions(self) -> list[str]:
        """What the generator assumed beyond the deck and its sources."""
        return []

    def warnings(self) -> list[str]:
        """Doubts about a bridge that can be built all the same."""
        return []
