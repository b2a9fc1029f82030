"""Rules that estimate a peak from the peaks of modes, or of directions."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from bridgeseis.arrays import Floats
from bridgeseis.bridges.checks import refuse_unused

ModeRule = Literal["cqc", "srss"]
DirectionRule = Literal["srss", "30%"]

# Undamped modes this close in frequency are taken as one, whose split in two is arbitrary.
LEAST_DAMPING = 1e-6


def check_direction_rule(analysis: Any) -> Any:
    """Validate settings that have `directions` and a `direction_rule`."""
    if len(analysis.directions) == 1:
        refuse_unused(analysis, ("direction_rule",), "with a single direction")
    return analysis


def correlations(periods: Floats, damping: float | Floats) -> Floats:
    """The CQC coefficients of Der Kiureghian (1981), for one damping ratio or one for each mode."""
    periods = np.asarray(periods, dtype=float)
    second = np.broadcast_to(np.maximum(damping, LEAST_DAMPING), periods.shape)
    first = second[:, None]
    r = periods[:, None] / periods  # the second mode's frequency over the first's
    numerator = 8.0 * np.sqrt(first * second) * (first + r * second) * r**1.5
    denominator = (1.0 - r**2) ** 2 + 4.0 * first * second * r * (1.0 + r**2)
    return numerator / (denominator + 4.0 * (first**2 + second**2) * r**2)


def srss(peaks: Floats) -> Floats:
    """The square root of the sum of squares, over the first axis."""
    return np.linalg.norm(peaks, axis=0)


def cqc(peaks: Floats, periods: Floats, damping: float | Floats) -> Floats:
    """The complete quadratic combination of signed modal peaks, one row a mode."""
    squares = np.einsum("m...,m...->...", peaks, correlations(periods, damping) @ peaks)
    return np.sqrt(np.maximum(squares, 0.0))


def combine_modes(
    rule: ModeRule, peaks: Floats, periods: Floats, damping: float | Floats
) -> Floats:
    return cqc(peaks, periods, damping) if rule == "cqc" else srss(peaks)


def combine_directions(rule: DirectionRule, peaks: Sequence[Floats] | Floats) -> Floats:
    """SRSS, or the worst of each direction in full with 30 % of the rest (EN 1998-1, 4.3.3.5)."""
    sizes = np.abs(peaks)
    return srss(sizes) if rule == "srss" else 0.7 * sizes.max(axis=0) + 0.3 * sizes.sum(axis=0)
