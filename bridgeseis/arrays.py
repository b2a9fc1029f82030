"""The array types that every package shares."""

import math
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]


def aligned_zeros(*shape: int, dtype: DTypeLike = float) -> Floats:
    """Zeros that start on a cache line, so that no vector of eight straddles two."""
    size = math.prod(shape)
    padded = np.zeros(size + 16, dtype)
    first = -padded.ctypes.data % 64 // padded.itemsize
    return padded[first : first + size].reshape(shape)


def aligned_copy(values: NDArray[Any], dtype: DTypeLike = float) -> Floats:
    copy = aligned_zeros(*values.shape, dtype=dtype)
    copy[:] = values
    return copy
