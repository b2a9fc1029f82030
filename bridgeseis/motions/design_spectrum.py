"""What every design spectrum offers."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator
from pydantic.functional_validators import ModelWrapValidatorHandler

from bridgeseis.arrays import Floats
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.readers import OnDemand
from bridgeseis.deck.settings import Settings
from bridgeseis.deck.units import is_bare, to_si

if TYPE_CHECKING:
    from bridgeseis.motions.scenario import Earthquake
else:
    Earthquake = Annotated[Settings, OnDemand("bridgeseis.motions.scenario:Earthquake")]

# The recommended factors of EN 1998-2, 2.1, for bridges of less and more than average importance.
_IMPORTANCE_CLASSES = {"I": 0.85, "II": 1.0, "III": 1.3}
_IMPORTANCE_KEYS = ("importance_factor", "importance", "importance_class")


def _importance(value: object) -> float:
    if factor := _IMPORTANCE_CLASSES.get(str(value).strip().upper()):
        return factor
    return to_si(value, "a factor, or a class of EN 1998-2: I, II or III", ())


class CornerPeriods(NamedTuple):
    """Where the branches of constant acceleration, velocity and displacement begin [s]."""

    tb: float
    tc: float
    td: float


class DesignSpectrum(Settings):
    """The `spectrum` section of a deck. Damping ratios are fractions."""

    # The key that sets its strength, and the size [m/s²] under which that may be meant in g.
    strength: ClassVar[tuple[str, float]] = ("", 0.0)

    importance_factor: Annotated[
        float, BeforeValidator(_importance, json_schema_input_type=float | str), Field(gt=0, le=5)
    ] = 1.0
    """A factor on every ordinate, or a class of EN 1998-2: I (0.85), II (1) or III (1.3).

    It may also be written `importance` or `importance_class`.
    """
    scenario: Earthquake | None = None
    """The earthquake behind the spectrum. It sets the duration of synthetic records."""

    _is_bare: bool = False

    def __eq__(self, other: object) -> bool:
        """How the values were written makes no difference."""
        return type(other) is type(self) and self.__dict__ == other.__dict__

    def __hash__(self) -> int:
        return hash(tuple(self.__dict__.values()))

    @model_validator(mode="wrap")
    @classmethod
    def _read_as_written(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        if not isinstance(data, Mapping):
            return handler(data)
        named = [key for key in data if key in _IMPORTANCE_KEYS]
        if named[1:]:
            raise InputError(f"give {named[0]} or {named[1]}, not both", (named[1],))
        spectrum = handler(
            {_IMPORTANCE_KEYS[0] if key in named else key: data[key] for key in data}
        )
        key, limit = cls.strength
        sizes = list(_accelerations(data.get(key)))
        spectrum._is_bare = all(is_bare(each) and float(each) < limit for each in sizes)
        return spectrum

    @model_validator(mode="after")
    def _check_scenario(self) -> Self:
        from bridgeseis.motions.scenario import SPECTRUM_KEYS

        for key in SPECTRUM_KEYS:
            if getattr(self.scenario, key, None) is not None:
                message = "has no effect beside a code's spectrum: leave out the code and its keys"
                raise InputError(message, ("scenario", key))
        return self

    def warnings(self) -> list[str]:
        if not self._is_bare:
            return []
        return [
            f"the spectrum's '{self.strength[0]}' has no unit, so it is in m/s², which is very "
            "weak: write its unit, as in '0.3 g' or '0.3 m/s2'"
        ]

    def on_ground(self, ground: str | float) -> "DesignSpectrum":
        """The spectrum of the same earthquake on another type of ground, or at another Vs30."""
        raise InputError("this kind of spectrum knows no other ground: give the support's in full")

    def elastic(self, periods: Floats, damping: float = 0.05, vertical: bool = False) -> Floats:
        """Elastic pseudo-acceleration [m/s²], whatever the behaviour factor."""
        raise NotImplementedError

    def corner_periods(self, vertical: bool = False) -> CornerPeriods:
        raise NotImplementedError

    def acceleration(
        self, periods: Floats, damping: float = 0.05, vertical: bool = False
    ) -> Floats:
        """Pseudo-acceleration [m/s²] for linear analysis, reduced by any behaviour factor."""
        return self.elastic(periods, damping, vertical)

    def displacement(
        self, periods: Floats, damping: float = 0.05, vertical: bool = False
    ) -> Floats:
        """Elastic spectral displacement [m]."""
        return self.elastic(periods, damping, vertical) * (np.asarray(periods) / (2 * np.pi)) ** 2

    def damping_correction(self, damping: float) -> float:
        """The factor on the 5 % ordinates: η of EN 1998-1, Eq. 3.6, unless a code has its own."""
        return max((0.10 / (0.05 + damping)) ** 0.5, 0.55)


def _accelerations(written: Any) -> Iterator[Any]:
    """A value itself, or the last of each row of a table."""
    if isinstance(written, list | tuple):
        yield from (row[-1] if isinstance(row, list | tuple) else row for row in written)
    else:
        yield written


def three_branches(
    periods: Floats, ground: float, plateau: float, corners: CornerPeriods
) -> Floats:
    """A straight rise from `ground` to `plateau`, which then falls as 1/T and at last as 1/T²."""
    rise = np.interp(periods, [0.0, corners.tb], [ground, plateau])
    return rise / np.maximum(periods / corners.tc, 1.0) / np.maximum(periods / corners.td, 1.0)
