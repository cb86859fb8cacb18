"""NumPy's view of the package's flat arrays."""

from __future__ import annotations

from array import array
from math import floor, log10
from typing import Any, TypeAlias

import numpy as np

from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest

Vector: TypeAlias = "np.ndarray[Any, Any]"

ABSURD = 10
"""A length that is this many times what all else suggests has no part in a fit."""


def to_ints(values: Vector) -> Ints:
    return array("i", values.astype(np.intc, copy=False).tobytes())


def to_reals(values: Vector) -> Reals:
    return array("d", values.astype(np.double, copy=False).tobytes())


def sums(keys: Vector, values: Vector, key_count: int) -> Vector:
    return np.bincount(keys, values, key_count).astype(np.double, copy=False)


def sums_below(forest: Forest, values: Vector) -> Vector:
    """In preorder, the sum over a subtree is a difference of running sums."""
    running = np.concatenate([[0], np.cumsum(values)])
    return np.asarray(running[forest.subtree_ends()] - running[:-1])


def ratios(above: Vector, below: Vector, otherwise: float) -> Vector:
    """`otherwise` where the divisor is not positive."""
    result = np.full(len(above), otherwise, np.double)
    np.divide(above, below, out=result, where=below > 0)
    return result


def ranges(keys: Vector, values: Vector, key_count: int) -> tuple[Vector, Vector]:
    """The lowest and highest value of each key; NaN if it has none."""
    lowest, highest = np.full(key_count, np.inf), np.full(key_count, -np.inf)
    np.minimum.at(lowest, keys, values)
    np.maximum.at(highest, keys, values)
    absent = lowest > highest
    lowest[absent] = highest[absent] = np.nan
    return lowest, highest


def rounded(values: Vector, largest: float) -> Vector:
    """To the twelfth significant digit of `largest`."""
    if largest <= 0:
        return values
    return np.round(values, 11 - floor(log10(largest))) + 0.0  # the sum turns -0 into 0
