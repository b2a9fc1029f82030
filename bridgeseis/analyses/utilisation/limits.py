"""What is checked, and the limits of each limit state."""

from typing import Annotated, ClassVar, Literal, get_args

from pydantic import Field

from bridgeseis.deck.readers import OnDemand
from bridgeseis.deck.settings import Settings, positive_ratio_or

LimitStateName = Literal["damage-limitation", "significant-damage", "near-collapse"]
LIMIT_STATES: tuple[str, ...] = get_args(LimitStateName)

Limit = Annotated[float | Literal["none"], positive_ratio_or("none")] | None


class StateLimits(Settings):
    """Limits in place of the code's, for one limit state. `none` leaves a quantity unchecked."""

    cover_strain: Limit = None
    """Compressive strain at the face of the concrete."""
    core_strain: Limit = None
    """Compressive strain at the edge of the core, as a share of that which crushes it."""
    bar_yield: Limit = None
    """Strain of a bar, as a multiple of its yield strain."""
    bar_strain: Limit = None
    """Tensile strain of a bar."""
    bar_buckling: Limit = None
    """Share of the way to a bar's buckling."""
    bar_rupture: Limit = None
    """Share of a bar's ultimate strain, or of its fatigue life."""
    hinge_yield: Limit = None
    """Rotation of a plastic hinge, as a multiple of that at yield."""
    hinge_rotation: Limit = None
    """Share of a plastic hinge's ultimate rotation, which in a frame is its `stroke_rating`."""
    shear: Limit = None
    """Shear force, as a share of the mean shear strength."""
    stay_stress: Limit = None
    """Stress of a stay or bar, as a share of its strength."""
    stay_slackening: Limit = None
    """Share of a stay's dead-load tension that it loses."""
    deck_cracking: Limit = None
    """Tension in the deck's concrete, as a share of its tensile strength."""
    deck_compression: Limit = None
    """Compression in the deck's concrete, as a share of its strength."""
    deck_steel: Limit = None
    """Stress in the deck's steel, as a share of its yield stress."""
    bearing_stroke: Limit = None
    """Share of a device's `stroke_rating`."""
    isolator_stroke: Limit = None
    """The same for an elastomeric bearing, a lead-rubber bearing or a friction pendulum."""
    rubber_strain: Limit = None
    """Shear strain of an elastomeric bearing that has no `stroke_rating`."""
    bearing_force: Limit = None
    """Share of a device's `force_rating`."""
    uplift: Limit = None
    """Share of a bearing's dead load that is taken off it."""
    unseating: Limit = None
    """Slip, as a share of the `seat_length`."""
    sliding: Limit = None
    """A footing's horizontal force, as a share of the friction under it."""
    overturning: Limit = None
    """Eccentricity of a footing's load, as a share of its width."""
    bearing_pressure: Limit = None
    """Pressure on a footing's effective area, as a share of the soil's bearing capacity."""
    tilt: Limit = None
    """Rotation of a footing about either horizontal axis, in radians."""


# Each quantity's kind, and its name in a sentence.
QUANTITIES = {
    "cover_strain": ("concrete", "strain of the cover"),
    "core_strain": ("concrete", "strain of the core"),
    "bar_yield": ("steel", "yield of the bars"),
    "bar_strain": ("steel", "strain of the bars"),
    "bar_buckling": ("steel", "buckling of the bars"),
    "bar_rupture": ("steel", "rupture of the bars"),
    "hinge_yield": ("steel", "yield of the hinge"),
    "hinge_rotation": ("concrete", "rotation of the hinge"),
    "shear": ("shear", "shear"),
    "stay_stress": ("stays", "stress"),
    "stay_slackening": ("stays", "slackening"),
    "deck_cracking": ("deck", "cracking"),
    "deck_compression": ("deck", "compression of the concrete"),
    "deck_steel": ("deck", "stress of the steel"),
    "bearing_stroke": ("bearings", "stroke"),
    "isolator_stroke": ("bearings", "stroke as an isolator"),
    "rubber_strain": ("bearings", "shear strain of the rubber"),
    "bearing_force": ("bearings", "force"),
    "uplift": ("bearings", "uplift"),
    "unseating": ("bearings", "unseating"),
    "sliding": ("foundations", "sliding"),
    "overturning": ("foundations", "overturning"),
    "bearing_pressure": ("foundations", "bearing pressure"),
    "tilt": ("foundations", "tilt"),
}

# By limit state. docs/limits.md gives the source of each, and a test holds it to these.
_Limits = dict[str, tuple[float | None, float | None, float | None]]
_SHARED: _Limits = {
    "bar_buckling": (1.0, 1.0, None),
    "hinge_yield": (1.0, None, None),
    "stay_slackening": (1.0, None, None),
    "deck_compression": (0.6, 1.0, 1.0),
    "deck_steel": (1.0, 1.0, None),
    "bearing_stroke": (1.0, 1.0, 1.0),
    "rubber_strain": (1.0, 2 / 1.5, 2.0),
    "bearing_force": (1.0, 1.0, 1.0),
    "unseating": (1.0, 1.0, 1.0),
    "sliding": (1.0, 1.0, None),
    "bearing_pressure": (1.0, 1.0, 1.0),
    "tilt": (0.01, 0.02, 0.04),
}
CODES: dict[str, _Limits] = {
    "eurocode": _SHARED
    | {
        "cover_strain": (0.0035, None, None),
        "core_strain": (0.75, 0.75, 1.0),
        "bar_yield": (1.0, None, None),
        "bar_strain": (None, 0.045, 0.06),
        "bar_rupture": (0.75, 0.75, 1.0),
        "hinge_rotation": (None, 0.75, 1.0),
        "shear": (1 / 1.25, 1 / 1.25, 1 / 1.15),
        "stay_stress": (0.5, 1 / 1.5, 0.9),
        "isolator_stroke": (1 / 1.5, 1 / 1.5, 1.0),
        "uplift": (0.8, 0.8, None),
        "overturning": (1 / 3, 1 / 3, 0.45),
    },
    "aashto": _SHARED
    | {
        "cover_strain": (0.004, None, None),
        "core_strain": (1.0, 1.0, 1.0),
        "bar_strain": (0.01, 0.06, 0.09),
        "bar_rupture": (0.75, 0.75, 1.0),
        "hinge_rotation": (None, 1.0, 1.0),
        "shear": (0.9, 0.9, 1.0),
        "stay_stress": (0.45, 0.65, 0.95),
        "isolator_stroke": (1.0, 1.0, 1.0),
        "uplift": (1.0, 1.0, None),
        "overturning": (1 / 3, 1 / 3, 0.4),
    },
}


class Assessment(Settings):
    """The limits against which every analysis is checked. A bare value is the limit state."""

    limit_state: LimitStateName = "significant-damage"
    """The limit state of the `utilisation` metrics. `assess` gives all three."""
    code: Literal["eurocode", "aashto"] = "eurocode"
    """The set of limits."""
    limits: dict[LimitStateName, Annotated[StateLimits, OnDemand(StateLimits)]] = Field(
        default_factory=dict
    )
    """Limits of your own, by limit state."""

    bare_key: ClassVar[str | None] = "limit_state"

    def limits_of(self, quantity: str) -> list[float | None]:
        """For each limit state; None where the quantity has none."""
        chosen = list(CODES[self.code].get(quantity, (None, None, None)))
        for state, own in self.limits.items():
            if (limit := getattr(own, quantity)) is not None:
                chosen[LIMIT_STATES.index(state)] = None if limit == "none" else limit
        return chosen
