"""The deck keys of one entry of `records`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from bridgeseis.deck.errors import InputError, inside
from bridgeseis.deck.readers import OnDemand
from bridgeseis.deck.settings import DeckPath, Settings
from bridgeseis.motions.fields import Directions, Period, in_seconds, listed
from bridgeseis.motions.motion import AXES
from bridgeseis.motions.preparation import Preparation
from bridgeseis.motions.sources import Component, FileHints

if TYPE_CHECKING:
    from bridgeseis.motions.suite import Suite
    from bridgeseis.motions.synthetic import Synthetic
else:
    Suite = Annotated[Settings, OnDemand("bridgeseis.motions.suite:Suite")]
    Synthetic = Annotated[Settings, OnDemand("bridgeseis.motions.synthetic:Synthetic")]


class RecordSettings(Preparation, FileHints):
    """One entry of `records`: files for the axes, a folder of sets, or a synthetic suite."""

    x: Component | None = None
    """The file to apply along the deck: a path, or a mapping such as {file: a.txt, unit: g}."""
    y: Component | None = None
    """The same across the deck."""
    z: Component | None = None
    """The same upwards."""
    files: (
        Annotated[
            tuple[DeckPath, ...],
            Field(min_length=1),
            BeforeValidator(listed, json_schema_input_type=str | list[str]),
        ]
        | None
    ) = None
    """A file, folder or pattern, or a list of them. Each station's components become one record."""
    directions: Directions | None = None
    """With `files`, the axes to load. The horizontal ones take a set's components in order."""
    by_name: bool = False
    """Whether a single horizontal axis takes the channel named X or Y for it, and not the first."""
    search_factors: bool = False
    """Whether `files` from PEER get the scale factors of the `_SearchResults.csv` beside them."""
    synthetic: Synthetic | None = None
    """Artificial records matched to the deck's spectrum."""
    suite: Suite | None = None
    """In place of `scale`, factors that fit the mean of these records to the deck's spectrum."""
    t1: Period | None = None
    """What T1 stands for in this entry; by default the bridge's first period under dead load."""

    @model_validator(mode="before")
    @classmethod
    def _refuse_a_bare_path(cls, value: object) -> object:
        if isinstance(value, str | Path):
            raise ValueError(f"say where it acts: write {{y: {value}}} or {{files: {value}}}")
        return value

    @model_validator(mode="after")
    def _check(self) -> Self:
        if sum(map(bool, (self.components, self.files, self.synthetic))) != 1:
            raise ValueError("expected exactly one of: files for x, y or z; files; synthetic")
        if self.directions and not self.files:
            place = "inside synthetic" if self.synthetic else "only beside files"
            raise InputError(f"this key belongs {place}", ("directions",))
        for key in ("by_name", "search_factors"):
            if getattr(self, key) and not self.files:
                raise InputError("this key belongs only beside files", (key,))
        if self.suite and self.scale:
            raise InputError("suite chooses the factors, so scale cannot be given", ("scale",))
        for key in (*FileHints.model_fields, "suite"):
            if self.synthetic and getattr(self, key):
                raise InputError("this key is only for records read from files", (key,))
        return self

    def with_latest_defaults(self) -> Self:
        return super().with_latest_defaults() if self.files else self

    def matters(self, key: str) -> bool:
        """Only the files can show that, so a record that it matters to has its own warning."""
        return key not in ("search_factors", "by_name")

    @property
    def components(self) -> dict[str, Component]:
        return {axis: getattr(self, axis) for axis in AXES if getattr(self, axis)}

    @property
    def relative_periods(self) -> dict[tuple[str, str], tuple[float | str, ...]]:
        """The periods of each key that counts any of them in T1."""
        periods: dict[tuple[str, str], tuple[float | str, ...]] = {}
        if self.suite:
            periods["suite", "periods"] = self.suite.period_range or ()
        if self.synthetic and self.synthetic.periods:
            periods["synthetic", "periods"] = self.synthetic.periods
        if self.scale and self.scale.period:
            periods["scale", "period"] = (self.scale.period,)
        return {key: own for key, own in periods.items() if str in map(type, own)}

    @property
    def needs_bridge(self) -> bool:
        return bool(self.relative_periods) and self.t1 is None

    def in_seconds(self, fundamental: float | None) -> Self:
        """These settings with every multiple of T1 worked out."""
        sections = {}
        for (section, key), periods in self.relative_periods.items():
            with inside(section, key):
                seconds = tuple(in_seconds(period, fundamental) for period in periods)
                if seconds[0] >= seconds[-1] and seconds[1:]:
                    raise InputError(f"with T1 = {fundamental:.4g} s these periods do not rise")
            value = seconds if seconds[1:] else seconds[0]
            sections[section] = getattr(self, section).model_copy(update={key: value})
        if "synthetic" in sections:
            with inside("synthetic"):
                sections["synthetic"].check_periods()
        return self.model_copy(update=sections)
