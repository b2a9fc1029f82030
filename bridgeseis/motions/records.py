"""The records that the `records` section of a deck stands for."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from bridgeseis.deck.errors import InputError, inside
from bridgeseis.deck.settings import Settings
from bridgeseis.motions.design_spectrum import DesignSpectrum
from bridgeseis.motions.motion import GroundMotion
from bridgeseis.motions.preparation import Preparation, Scale, required
from bridgeseis.motions.record_keys import RecordSettings
from bridgeseis.motions.sources import Source, read_components, read_sets

if TYPE_CHECKING:
    from bridgeseis.motions.suite import SpectrumFit, Suite
    from bridgeseis.motions.synthetic import SyntheticMotion

__all__ = ["Record", "RecordSettings", "expand_records"]

_SYNTHETIC_NOTES = ("'bridgeseis record suite' gives the measures and checks of synthetic records",)


@dataclass(frozen=True, eq=False)
class Record:
    """One ground motion of a deck. It holds what was read, so it needs its files no more."""

    fingerprint: str
    """A hash of all that decides the motion. Paths play no part in it."""
    entry: str
    """Its key in the deck's `records`, which may stand for several."""
    origin: str
    source: "GroundMotion | SyntheticMotion"
    preparation: Preparation
    spectrum: DesignSpectrum | None
    factor: float | None
    """The scale factor; None for a synthetic record whose factor is known only once it is made."""
    duration: float
    """The length [s] as applied; an estimate for a synthetic record windowed by intensity."""
    directions: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    """What the user should be told before running it."""
    notes: tuple[str, ...] = ()
    """What else is worth printing. The members of a suite repeat their notes and warnings."""
    fit: "SpectrumFit | None" = None
    """The fit of its suite, which all the members share."""

    def describe(self) -> str:
        scaling = "" if self.factor in (None, 1.0) else f", scaled by {self.factor:.4g}"
        return f"{self.origin}; {self.duration:.4g} s{scaling}"

    def load(self) -> GroundMotion:
        """The motion to apply."""
        motion, factor = self.shaped(), self.factor
        if factor is None:
            factor = _factor(self.preparation, motion, self.spectrum)
        return self.preparation.turned(motion).scaled(factor)

    def prepared_alike(self, motions: Sequence[GroundMotion]) -> list[GroundMotion]:
        """Other motions of the same earthquake, with this record's own window and factor."""
        raw = self._raw()
        preparation, factor = self.preparation.timed_by(raw), self.factor
        if factor is None:
            factor = _factor(preparation, preparation.shaped(raw), self.spectrum)
        return [preparation.turned(preparation.shaped(each)).scaled(factor) for each in motions]

    def shaped(self) -> GroundMotion:
        """The motion before it is scaled and turned."""
        return self.preparation.shaped(self._raw())

    def _raw(self) -> GroundMotion:
        return self.source if isinstance(self.source, GroundMotion) else self.source.generate()


def expand_records(
    records: Mapping[str, RecordSettings],
    spectrum: DesignSpectrum | None,
    first_period: Callable[[], float | None] = lambda: None,
) -> dict[str, Record]:
    """Read and check every record, and fit the suites. Nothing is synthesised.

    An entry with `files` or `synthetic` gives records named ENTRY-SET or ENTRY-NUMBER. The key of
    an `InputError` starts with the entry's name.
    """
    expanded: dict[str, Record] = {}
    for entry, settings in records.items():
        with inside(entry):
            members = _members(entry, settings, spectrum, first_period)
            if repeated := members.keys() & expanded.keys():
                raise InputError(f"a second record is named '{min(repeated)}': rename this entry")
            expanded |= members
    return expanded


def _members(
    entry: str,
    settings: RecordSettings,
    spectrum: DesignSpectrum | None,
    first_period: Callable[[], float | None],
) -> dict[str, Record]:
    notes: tuple[str, ...] = ()
    if settings.relative_periods:
        fundamental = settings.t1 or first_period()
        settings = settings.in_seconds(fundamental)
        notes = (f"{entry}: T1 is {fundamental:.4g} s",)
    elif settings.t1:
        raise InputError("no period of this entry is counted in T1", ("t1",))
    members = {
        entry + suffix: _record(entry, source, settings, spectrum)
        for suffix, source in _sources(settings, spectrum).items()
    }
    if settings.suite:
        members = _fitted(entry, members, settings.suite, required(spectrum, "suite"))
    return {name: replace(each, notes=notes + each.notes) for name, each in members.items()}


def _sources(settings: RecordSettings, spectrum: DesignSpectrum | None) -> dict[str, Source]:
    """What an entry names, by the suffix that each record adds to the entry's name."""
    if synthetic := settings.synthetic:
        from bridgeseis.motions.synthetic import SyntheticMotion

        target = required(spectrum, "synthetic")
        with inside("synthetic"):
            synthetic = synthetic.timed_for(target)
        return {
            f"-{number}": Source(
                SyntheticMotion(synthetic, target, number),
                f"synthetic in {', '.join(synthetic.directions)}, seed {synthetic.seed}",
            )
            for number in range(1, synthetic.count + 1)
        }
    if settings.files:
        sets = read_sets(settings.files, settings.directions, settings, settings.by_name)
        return {f"-{name}": source for name, source in sets.items()}
    return {"": read_components(settings.components, settings)}


def _record(
    entry: str, source: Source, settings: RecordSettings, spectrum: DesignSpectrum | None
) -> Record:
    preparation = Preparation.model_construct(
        **{key: getattr(settings, key) for key in Preparation.model_fields}
    )
    preparation, warnings = _with_search_factor(preparation, source, settings)
    scale = preparation.scale
    spectrum = required(spectrum, "scale") if scale and scale.uses_spectrum else None
    motion = source.motion
    raw = motion if isinstance(motion, GroundMotion) else motion.settings.outline()
    try:
        shaped = preparation.shaped(raw)
        directions = tuple(preparation.turned(shaped).components)
        is_known = raw is motion or scale is None or scale.factor is not None
        factor = _factor(preparation, shaped, spectrum) if is_known else None
    except InputError as error:
        raise InputError(f"{error} ({source.origin})", error.key) from None
    warnings += source.warnings + _doubts(preparation, source, raw)
    return Record(
        fingerprint=_digest(_identity(motion), _keys(preparation), spectrum and _keys(spectrum)),
        entry=entry,
        origin=source.origin,
        source=motion,
        preparation=preparation,
        spectrum=spectrum,
        factor=factor,
        duration=shaped.duration,
        directions=directions,
        warnings=warnings,
        notes=_SYNTHETIC_NOTES if settings.synthetic else (),
    )


def _doubts(preparation: Preparation, source: Source, raw: GroundMotion) -> tuple[str, ...]:
    doubts = []
    if not (preparation.baseline or (preparation.filter and preparation.filter.high_pass)):
        doubts += [f"{doubt}: give it a 'baseline' or a 'filter'" for doubt in source.doubts]
    end = preparation.window[1] if preparation.window else None
    if isinstance(end, float) and end > raw.duration + 1.5 * raw.finest_dt:
        doubts.append(f"the window ends at {end:g} s, but {source.origin} at {raw.duration:g} s")
    return tuple(doubts)


def _with_search_factor(
    preparation: Preparation, source: Source, settings: RecordSettings
) -> tuple[Preparation, tuple[str, ...]]:
    """A number under `scale` multiplies PEER's factor; a target or a suite replaces it."""
    scale, found = preparation.scale, source.search_factor
    stated = scale.factor if scale else 1.0
    if not found or found == 1.0 or settings.suite or stated is None:
        return preparation, ()
    if settings.search_factors:
        factor = found * stated
        return preparation.model_copy(update={"scale": Scale(factor=factor)}), ()
    if scale or "search_factors" in settings.model_fields_set:
        return preparation, ()
    if settings.files:
        return preparation, (
            "the scale factors of PEER's _SearchResults.csv are not applied: write 'version: 2' "
            "or 'search_factors: true'",
        )
    return preparation, (f"PEER's report scales {source.origin} by {found:g}: give it a 'scale'",)


def _factor(
    preparation: Preparation, motion: GroundMotion, spectrum: DesignSpectrum | None
) -> float:
    return preparation.scale.factor_for(motion, spectrum) if preparation.scale else 1.0


def _fitted(
    entry: str, members: dict[str, Record], suite: "Suite", spectrum: DesignSpectrum
) -> dict[str, Record]:
    names = sorted(members, key=lambda name: members[name].fingerprint)
    motions = {name: members[name].shaped() for name in names}
    found, fit = suite.fit(list(motions.values()), spectrum)
    factors = {name: float(factor) for name, factor in zip(names, found, strict=True) if factor}
    whole = _digest([members[name].fingerprint for name in factors], _keys(suite), _keys(spectrum))
    warnings = [f"{entry}: {text}" for text in suite.warnings([motions[name] for name in factors])]
    if misses := "; ".join(fit.misses()):
        is_capped = max(factors.values()) >= suite.max_factor
        advice = "add or change records, or " + ("raise max_factor" if is_capped else "widen band")
        warnings.append(f"the mean spectrum of '{entry}' is {misses}: {advice}")
    choice = f"the best {len(factors)} of {len(names)} records; " if suite.count else ""
    return {
        name: replace(
            member,
            fingerprint=_digest(member.fingerprint, whole),
            factor=factors[name],
            warnings=(*member.warnings, *warnings),
            notes=(f"{entry}: {choice}{fit.summary()}",),
            fit=fit,
        )
        for name, member in members.items()
        if name in factors
    }


def _identity(motion: "GroundMotion | SyntheticMotion") -> object:
    """What decides a motion: the numbers that were read, or the recipe that makes them."""
    if not isinstance(motion, GroundMotion):
        from bridgeseis.motions.synthetic import METHOD_VERSION

        return (
            METHOD_VERSION,
            _keys(motion.settings, "count"),
            motion.number,
            _keys(motion.spectrum),
        )
    return {
        axis: (each.dt, hashlib.sha256(each.values.astype("<f8").tobytes()).hexdigest())
        for axis, each in motion.components.items()
    }


def _keys(settings: Settings, *ignored: str) -> object:
    return settings.model_dump(mode="json", exclude_none=True, exclude=set(ignored))


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()
