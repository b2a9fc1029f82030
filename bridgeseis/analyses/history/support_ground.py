"""A synthetic motion for each support, with loss of coherency and the support's own ground."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import PlainSerializer, ValidationInfo

from bridgeseis.analyses.analysis import Scenario
from bridgeseis.analyses.ground import support_positions
from bridgeseis.analyses.history.support_records import refuse_unknown_support
from bridgeseis.deck.errors import InputError, inside
from bridgeseis.deck.readers import ReadBy
from bridgeseis.deck.units import to_si
from bridgeseis.fem.model import Model
from bridgeseis.motions.coherent import Coherency, support_motions
from bridgeseis.motions.design_spectrum import DesignSpectrum
from bridgeseis.motions.motion import GroundMotion
from bridgeseis.motions.spectra import SPECTRA, AnySpectrum

if TYPE_CHECKING:
    from bridgeseis.motions.records import Record
    from bridgeseis.motions.synthetic import SyntheticMotion

_SLOWEST, _FASTEST = 50.0, 3000.0  # m/s


def _soil(value: object, info: ValidationInfo) -> Any:
    if isinstance(value, Mapping | DesignSpectrum):
        return SPECTRA.validate(value, info)
    if (letter := str(value).strip().upper()) in ("A", "B", "C", "D", "E"):
        return letter
    speed = to_si(value, "a type of ground from A to E, a spectrum, or a Vs30", ("m/s",))
    if not _SLOWEST <= speed <= _FASTEST:
        raise ValueError(f"expected a Vs30 from {_SLOWEST:g} to {_FASTEST:g} m/s")
    return speed


Soil = Annotated[
    str | float | DesignSpectrum,
    ReadBy(_soil, str | float | AnySpectrum),
    PlainSerializer(lambda soil: soil.model_dump() if isinstance(soil, DesignSpectrum) else soil),
]


def check_grounds(
    soils: Mapping[str, Soil], names: tuple[str, ...], scenario: Scenario, key: str
) -> None:
    """`key` is the one to blame for a record that is not synthetic."""
    model = scenario.bridge.draw()
    with inside(key):
        support_positions(model)
        recipes = [_recipe(name, scenario.records[name]) for name in names]
    for support, soil in soils.items():
        with inside("support_soils", support):
            refuse_unknown_support(support, list(model.supports))
            for recipe in recipes[:1]:
                _spectrum(soil, recipe)


def ground_motions(
    model: Model, record: "Record", coherency: Coherency | None, soils: Mapping[str, Soil]
) -> dict[str, GroundMotion]:
    recipe = _recipe(record.entry, record)
    spectra = [_spectrum(soils.get(name, recipe.spectrum), recipe) for name in model.supports]
    motions = support_motions(recipe, support_positions(model), coherency, spectra)
    return dict(zip(model.supports, record.prepared_alike(motions), strict=True))


def _recipe(name: str, record: "Record") -> "SyntheticMotion":
    if isinstance(record.source, GroundMotion):
        raise InputError(
            f"this needs synthetic records, and '{name}' is read from files: choose others under "
            "'records', or give each support its own under 'support_records'"
        )
    return record.source


def _spectrum(soil: Soil, recipe: "SyntheticMotion") -> DesignSpectrum:
    return soil if isinstance(soil, DesignSpectrum) else recipe.spectrum.on_ground(soil)
