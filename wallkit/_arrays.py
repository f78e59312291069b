"""Array types and helpers that every layer shares."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


def read_only(values: ArrayLike) -> Floats:
    """A copy that cannot be edited in place, so that a frozen dataclass really is frozen."""
    array = np.array(values, dtype=float)
    array.flags.writeable = False
    return array


def aligned(values: Floats) -> Floats:
    """A copy that starts on a line of the cache, so that no vector load straddles two."""
    spare = np.empty(values.size + 8)
    start = -spare.ctypes.data % 64 // 8
    array = spare[start : start + values.size].reshape(values.shape)
    array[...] = values
    return array


def freeze_as_tuples(instance: object, *fields: str) -> None:
    """Likewise for the lists that a frozen dataclass was given."""
    for name in fields:
        object.__setattr__(instance, name, tuple(getattr(instance, name)))
