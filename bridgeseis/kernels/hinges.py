"""The viscosity of sections whose bars have yielded."""

from typing import NamedTuple

from bridgeseis.arrays import Floats, Integers
from bridgeseis.kernels.compiler import kernel
from bridgeseis.kernels.triples import unsigned


class HingeArrays(NamedTuple):
    gauge_members: Integers
    gauge_factors: Floats  # one over the yield strain
    ductilities: Floats  # each member's largest bar strain over that at yield, and at least 1
    viscosities: Floats  # the members' own [s]
    curvatures: Floats  # two a member, at the last step
    fastest: Floats  # the largest viscosity × rate of each
    faded: float  # the viscosity that falls with the ductility, or 0 where none does


@kernel
def follow(hinges: HingeArrays, strains: Floats, curvatures: Floats, dt: float) -> None:
    per_time = 1.0 / dt
    for member in range(len(hinges.viscosities)):
        for i in (2 * member, 2 * member + 1):
            rate = abs(curvatures[i] - hinges.curvatures[i]) * per_time
            hinges.fastest[i] = max(hinges.fastest[i], hinges.viscosities[member] * rate)
            hinges.curvatures[i] = curvatures[i]
    for gauge in range(len(strains)):
        member = unsigned(hinges.gauge_members[gauge])
        ductility = abs(strains[gauge]) * hinges.gauge_factors[gauge]
        if ductility > hinges.ductilities[member]:
            hinges.ductilities[member] = ductility
            if hinges.faded:
                hinges.viscosities[member] = hinges.faded / ductility
