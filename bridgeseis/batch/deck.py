"""The top level of a deck."""

import re
from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from bridgeseis.analyses.utilisation.limits import Assessment
from bridgeseis.batch.analysis_types import AnyAnalysis
from bridgeseis.bridges import AnyBridge
from bridgeseis.deck.readers import OnDemand
from bridgeseis.deck.settings import Count, NotNegative, Number, Ratio, Settings
from bridgeseis.deck.units import to_si
from bridgeseis.motions.records import RecordSettings
from bridgeseis.motions.spectra import AnySpectrum


def _slurm_time(value: object) -> str:
    if re.fullmatch(r"\d+-\d+(:\d\d){0,2}|\d+(:\d\d){1,2}", str(value)):
        return str(value)
    # Slurm reads a bare number as minutes and a deck as seconds, so neither is assumed.
    if re.fullmatch(r"[\d.]+ *(s|min|h)", str(value)):
        seconds = round(to_si(value, "a time", ("s",)))
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    raise ValueError("expected a time such as '30 min', '2 h', '02:00:00' or '1-12:00:00'")


def _matching(pattern: str, expected: str) -> Any:
    def check(value: object) -> str:
        if not isinstance(value, str | int) or not re.fullmatch(pattern, str(value)):
            raise ValueError(f"expected {expected}")
        return str(value)

    return BeforeValidator(check)


SlurmName = Annotated[str, _matching(r"[\w.,:@+/-]+", "a name without spaces or quotes")]
SlurmMemory = Annotated[str, _matching(r"(?i)\d+ ?[KMGT]?B?", "a size such as 500M or 2G")]
SlurmOption = Annotated[str, _matching(r"--?\w[^\n\r]*", "an sbatch option, such as --qos=short")]


class Slurm(Settings):
    """What `submit` asks of Slurm. Its flags override these keys."""

    partition: SlurmName | None = None
    """The partition; by default the site's."""
    account: SlurmName | None = None
    """The account to charge."""
    time: Annotated[str, BeforeValidator(_slurm_time)] | None = None
    """Time limit of each array task, such as `30 min` or `02:00:00`."""
    memory: SlurmMemory | None = None
    """Memory of each array task, such as `2G`."""
    max_running: Count | None = None
    """The most tasks that may run at once."""
    max_tasks: Count | None = None
    """The most tasks in the array, which share the jobs; by default the site's array size."""
    options: tuple[SlurmOption, ...] = ()
    """Further sbatch options, such as `--qos=short`."""


def _at_most_whole(share: float) -> float:
    if share > 1.0:
        raise ValueError(
            f"this allows a change of {share:.0%}: write '{share:g} %' for a percentage"
        )
    return share


AllowedChange = Annotated[Ratio, NotNegative, AfterValidator(_at_most_whole)]


class Tolerance(Settings):
    """A metric passes if it is within either bound. A bare value is the relative one."""

    relative: AllowedChange = 0.0
    """Allowed change, as a share of the baseline's value."""
    absolute: Annotated[Number, NotNegative] = 0.0
    """Allowed change, in the metric's SI unit."""

    bare_key: ClassVar[str | None] = "relative"


class Check(Settings):
    """How `check` compares metrics with their baseline."""

    tolerance: AllowedChange = 0.005
    """Allowed relative change of a metric that has no tolerance of its own."""
    tolerances: dict[str, Tolerance] = Field(default_factory=dict)
    """Tolerances by metric name or pattern, such as `peak.*: 1 %`. The last match counts."""


class Controls(Settings):
    """The keys that hold for a whole study, and that no sweep can change."""

    version: Literal[1, 2] = 1
    """Which defaults the deck takes. Write 2; version 1 keeps the first release's results."""
    sweep: dict[str, Annotated[list[Any], Field(min_length=1)]] = Field(default_factory=dict)
    """Lists of values by key, such as `bridge.main_span: [200, 400]`. Every combination is run."""
    cases: dict[str, dict[str, Any] | None] = Field(default_factory=dict)
    """Named sets of keys that change together. Each is run at every point of the sweep."""
    slurm: Annotated[Slurm, OnDemand(Slurm)] = Field(default_factory=Slurm.model_construct)
    """What `submit` asks of Slurm."""
    check: Annotated[Check, OnDemand(Check)] = Field(default_factory=Check.model_construct)
    """How `check` compares metrics with their baseline."""


class Deck(Controls):
    """A bridge, its ground motions and the analyses to run."""

    bridge: AnyBridge
    """The bridge, or the path of a file that holds it."""
    spectrum: AnySpectrum | None = None
    """The design spectrum."""
    records: dict[str, RecordSettings] = Field(default_factory=dict)
    """Ground motions by name."""
    assessment: Annotated[Assessment, OnDemand(Assessment)] = Assessment.model_construct()
    """The limit state and the limits of `utilisation` and of `assess`."""
    analyses: Annotated[dict[str, AnyAnalysis], Field(min_length=1)]
    """Analyses by name. Each starts from the dead-load state."""
