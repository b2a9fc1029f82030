"""A group of piles, by its stiffness at the foot of the column."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from bridgeseis.arrays import Floats
from bridgeseis.bridges.builder import Builder, as_point
from bridgeseis.bridges.connections import GLOBAL_AXES, Axes
from bridgeseis.bridges.foundation import Foundation
from bridgeseis.deck.errors import InputError
from bridgeseis.deck.settings import Number
from bridgeseis.fem.devices.spring import Spring
from bridgeseis.fem.model import DIRECTIONS, Link

_ASYMMETRY = 0.05  # of a pair of coupling terms, over the root of the product of their diagonals
_Row = Annotated[tuple[Number, ...], Field(min_length=6, max_length=6)]


class PileGroup(Foundation):
    """A linear foundation, given by its stiffness matrix at the column's foot."""

    type: Literal["piles"] = "piles"
    stiffness: Annotated[tuple[_Row, ...], Field(min_length=6, max_length=6)]
    """Six rows, in the order x, y, z, rx, ry, rz, and in N, m and rad. z is up."""

    @model_validator(mode="after")
    def _check_matrix(self) -> Self:
        matrix = np.array(self.stiffness)
        scales = np.sqrt(np.abs(np.outer(matrix.diagonal(), matrix.diagonal())))
        for row, column in np.argwhere(np.abs(matrix - matrix.T) > _ASYMMETRY * scales).tolist():
            message = f"the matrix must be symmetric, but has {matrix[column, row]:g} opposite"
            raise InputError(message, ("stiffness", row, column))
        try:
            self._factor()
        except np.linalg.LinAlgError:
            message = "some motion takes no work: the matrix must be positive definite"
            raise InputError(message, ("stiffness",)) from None
        return self

    def doubts(self) -> Iterator[str]:
        if self.stiffness[0][4] > 0.0 or self.stiffness[1][3] < 0.0:
            yield (
                "with z up, piles have a negative x-ry term and a positive y-rx term: check the "
                "axes of the matrix"
            )

    def _factor(self) -> Floats:
        matrix = np.array(self.stiffness)
        return np.linalg.cholesky((matrix + matrix.T) / 2).astype(float)

    def add(self, builder: Builder, support: str, foot: int, axes: Axes = GLOBAL_AXES) -> None:
        """Each column of the matrix's factor is one spring, on a lever where terms are coupled."""
        name = f"{support}_foundation"
        ground = builder.add_ground(support, builder.coordinates[foot])
        for direction, column in zip(DIRECTIONS, self._factor().T, strict=True):
            sliding, turning = column.reshape(2, 3) @ np.array(axes)
            line = turning if direction.startswith("r") else sliding
            size = float(np.linalg.norm(line))
            offset = as_point(np.cross(sliding, turning) / size**2)
            builder.links.append(
                Link(
                    name,
                    ground,
                    foot,
                    direction,
                    (Spring(stiffness=size**2),),
                    as_point(line / size),
                    start_offset=offset,
                    end_offset=offset,
                    reported=False,
                    pitch=round(float(sliding @ turning) / size**2, 12),
                )
            )
