"""Synthetic motions for supports that stand apart, perhaps on different ground.

Independent records of one spectrum and envelope are mixed, frequency by frequency, with the
Cholesky factor of the coherency matrix (EN 1998-2, Annex D). Each mixture is then filtered, with
no shift of phase, to the spectrum of its own ground. A filter leaves the coherency as it was.
"""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Annotated

import numpy as np
from numpy.typing import NDArray

from bridgeseis.arrays import Floats
from bridgeseis.deck.settings import Number, Positive, Settings, Speed
from bridgeseis.motions.design_spectrum import DesignSpectrum
from bridgeseis.motions.motion import Accelerogram, GroundMotion

if TYPE_CHECKING:
    from bridgeseis.motions.synthetic import SyntheticMotion

# Keeps the factor defined at low frequencies, where all the supports move as one.
_JITTER = 1e-12
_BAND = 3  # Fourier lines to each side, for each record

Spectra = NDArray[np.complex128]


class Coherency(Settings):
    """The loss of coherency with distance and frequency, exp[−(α ω d / v)²] (Luco and Wong)."""

    alpha: Annotated[Number, Positive]
    """α, which measures how much the ground scatters the waves; about 0.1 to 0.5."""
    speed: Annotated[Speed, Positive]
    """v, the speed of shear waves in the ground. α / v is often 2e-4 to 3e-4 s/m."""

    def between(self, distances: Floats, frequencies: Floats) -> Floats:
        """The coherency at each of `frequencies` [Hz], along the first axis, for `distances`."""
        angles = 2 * np.pi * np.multiply.outer(frequencies, distances) / self.speed
        return np.exp(-((self.alpha * angles) ** 2))


def support_motions(
    recipe: "SyntheticMotion",
    positions: Floats,
    coherency: Coherency | None,
    grounds: Sequence[DesignSpectrum],
) -> list[GroundMotion]:
    """A motion for each position. On the recipe's own ground, the first is the recipe's."""
    from bridgeseis.motions.matching import Matcher

    settings = recipe.settings
    envelope, dt = settings.outline().leading[0].values, settings.dt
    size = 2 ** int(np.ceil(np.log2(2 * len(envelope))))
    shares = _shares(positions, coherency, np.fft.rfftfreq(size, dt).astype(float))
    sources = [recipe.generate(twin) for twin in range(shares.shape[2])]
    components: list[dict[str, Accelerogram]] = [{} for _ in positions]
    for axis in sources[0].components:
        transforms = np.fft.rfft([each.components[axis].values for each in sources], size)
        mixtures = np.einsum("fjk,kf->jf", shares, _unrelated(transforms, size / len(envelope)))
        own = partial(recipe.spectrum.elastic, vertical=axis == "z")
        for support, (mixture, ground) in enumerate(zip(mixtures, grounds, strict=True)):
            target = partial(ground.elastic, vertical=axis == "z")
            values = Matcher(target, settings.period_range, envelope, dt).filtered(mixture, own)
            components[support][axis] = Accelerogram(np.round(values, 8), dt)
    return [GroundMotion(each) for each in components]


def _unrelated(transforms: Spectra, padding: float) -> Spectra:
    """The transforms without the likeness that records have by chance in a band of frequencies.

    A few records then show the coherency that otherwise only the mean of hundreds would.
    """
    reach = int(padding * _BAND * max(len(transforms), 3))
    window = np.hanning(2 * min(reach, transforms.shape[1] // 2 - 1) + 1)

    def crossed(first: Spectra, second: Spectra) -> Spectra:
        return np.convolve(first * second.conj(), window, "same")

    unrelated = transforms.copy()
    for place, own in enumerate(unrelated[1:], start=1):
        for earlier in unrelated[:place]:
            own -= earlier * crossed(own, earlier) / crossed(earlier, earlier)
        own *= np.sqrt(crossed(transforms[place], transforms[place]).real / crossed(own, own).real)
    return unrelated


def _shares(positions: Floats, coherency: Coherency | None, frequencies: Floats) -> Floats:
    """At each frequency, what each support takes of each independent record."""
    if coherency is None:
        return np.ones((len(frequencies), len(positions), 1))
    distances = np.linalg.norm(positions[:, None] - positions, axis=2)
    matrices = coherency.between(distances, frequencies) + _JITTER * np.eye(len(positions))
    return np.linalg.cholesky(matrices).astype(float)
