"""The k-th largest of some numbers, without sorting them."""

from __future__ import annotations

from cladeweave._trees.arrays import Reals


def kth_largest(values: Reals, count: int, k: int) -> float:
    """Of the first `count` values, which are overwritten; k is from 1 to `count`.

    The first k values become a heap of the largest ones so far, with their least on top.
    """
    for place in range(k // 2 - 1, -1, -1):
        _sink(values, k, place, values[place])
    for other in range(k, count):
        if values[other] > values[0]:
            _sink(values, k, 0, values[other])
    return values[0]


def _sink(heap: Reals, size: int, place: int, value: float) -> None:
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and heap[child + 1] < heap[child]:
            child += 1
        if heap[child] >= value:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = value
