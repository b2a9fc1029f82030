"""Three-dimensional vectors as tuples, which stay in registers."""

from typing import Any

import numpy as np

from bridgeseis.arrays import Floats
from bridgeseis.kernels.compiler import inline

Triple = tuple[float, float, float]
ZERO: Triple = (0.0, 0.0, 0.0)


@inline
def unsigned(index: int) -> Any:
    """An index that needs no test for counting from the end."""
    return np.uint64(index)


@inline
def triple(array: Floats, row: int, first: int) -> Triple:
    at = unsigned(row)
    return array[at, first], array[at, first + 1], array[at, first + 2]


@inline
def dot(a: Triple, b: Triple) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inline
def cross(a: Triple, b: Triple) -> Triple:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@inline
def plus(a: Triple, b: Triple) -> Triple:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


@inline
def minus(a: Triple, b: Triple) -> Triple:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@inline
def scaled(factor: float, a: Triple) -> Triple:
    return factor * a[0], factor * a[1], factor * a[2]
