"""Flat integer arrays and small containers built on them.

Compiled code indexes an array at C speed only through a view, and Cython infers a view's type
from the function that made it. Call these as `arrays.view(...)`: the module prefix is what lets
one name mean the C function when compiled and the Python function when not.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from typing import TypeAlias, TypeVar

Ints: TypeAlias = "array[int]"
Reals: TypeAlias = "array[float]"
_Array = TypeVar("_Array")

COMPILED = not __file__.endswith(".py")


def ints(length: int, fill: int) -> Ints:
    """An array that may be handed to uncompiled code."""
    return array("i", [fill]) * length


def ints_of(values: Iterable[int]) -> Ints:
    return array("i", iter(values))  # without `iter`, bytes would be taken as raw memory


def longs(length: int, fill: int) -> Ints:
    return array("q", [fill]) * length


def reals(length: int, fill: float) -> Reals:
    return array("d", [fill]) * length


def view(values: Ints) -> Ints:
    return values


def long_view(values: Ints) -> Ints:
    return values


def real_view(values: Reals) -> Reals:
    return values


def scratch(length: int, fill: int) -> Ints:
    """A view of a new array. It leaves compiled code only through `behind`."""
    return ints(length, fill)


def long_scratch(length: int, fill: int) -> Ints:
    return longs(length, fill)


def real_scratch(length: int, fill: float) -> Reals:
    return reals(length, fill)


def behind(view: _Array) -> _Array:
    """The whole array that a view shows."""
    return getattr(view, "base", view)


def count(low: int, high: int) -> Ints:
    """The numbers from `low` up to, but without, `high`."""
    result = ints(high - low, 0)
    out = view(result)
    for i in range(len(out)):
        out[i] = low + i
    return result


def inverse(numbers: Ints, count: int) -> Ints:
    """The place of each number below `count` in the list, or -1. Negative ones are left out."""
    number, place = view(numbers), scratch(count, -1)
    for i in range(len(number)):
        if number[i] >= 0:
            place[number[i]] = i
    return behind(place)


def gather(values: Ints, indices: Ints) -> Ints:
    """`values[i]` for each index; a negative index gives -1."""
    source, wanted = view(values), view(indices)
    result = ints(len(wanted), -1)
    out = view(result)
    for i in range(len(wanted)):
        if wanted[i] >= 0:
            out[i] = source[wanted[i]]
    return result


def gather_reals(values: Reals, indices: Ints) -> Reals:
    source, wanted = real_view(values), view(indices)
    result = reals(len(wanted), 0)
    out = real_view(result)
    for i in range(len(wanted)):
        out[i] = source[wanted[i]]
    return result


def scatter_reals(values: Reals, places: Ints) -> Reals:
    """Each value at its place; `places` is a permutation."""
    source, place = real_view(values), view(places)
    result = reals(len(place), 0)
    out = real_view(result)
    for i in range(len(place)):
        out[place[i]] = source[i]
    return result


def mark(marks: Ints, indices: Ints, value: int = 1) -> None:
    out, wanted = view(marks), view(indices)
    for i in range(len(wanted)):
        out[wanted[i]] = value


def where(values: Ints, wanted: int) -> Ints:
    """1 where the value is the wanted one, else 0."""
    result = ints(len(values), 0)
    value, out = view(values), view(result)
    for i in range(len(value)):
        if value[i] == wanted:
            out[i] = 1
    return result


def where_not(values: Ints, unwanted: int) -> Ints:
    """0 where the value is the unwanted one, else 1."""
    return where(where(values, unwanted), 0)


def indices_of(values: Ints, wanted: int) -> Ints:
    """The indices at which the value is the wanted one."""
    return marked(where(values, wanted))


def joined(first: Ints, second: Ints) -> Ints:
    """The numbers of `first`, then those of `second` that it lacks. None may be negative."""
    result = first + second
    value, count = view(result), 0
    highest = 0
    for i in range(len(value)):
        highest = max(highest, value[i])
    is_seen = scratch(highest + 1, 0)
    for i in range(len(value)):
        if not is_seen[value[i]]:
            is_seen[value[i]] = 1
            value[count] = value[i]
            count += 1
    return result[:count]


def marked(marks: Ints) -> Ints:
    """The indices at which `marks` is not 0."""
    is_marked, found = view(marks), IntVector()
    for i in range(len(is_marked)):
        if is_marked[i]:
            found.push(i)
    return found.to_array()


def tally(keys: Ints, key_count: int) -> Ints:
    """How often each key occurs; negative keys are left out."""
    key = view(keys)
    result = ints(key_count, 0)
    uses = view(result)
    for i in range(len(key)):
        if key[i] >= 0:
            uses[key[i]] += 1
    return result


class Groups:
    """The indices of `keys` by key: group k is `members[start[k]:start[k + 1]]`, ascending."""

    def __init__(self, keys: Ints, key_count: int) -> None:
        key = view(keys)
        self.start = tally(keys, key_count + 1)
        for k in range(1, len(self.start)):
            self.start[k] += self.start[k - 1]
        self.in_order = ints(self.start[len(self.start) - 1], 0)
        self.members = self.in_order
        for i in range(len(key) - 1, -1, -1):
            if key[i] >= 0:
                self.start[key[i]] -= 1
                self.members[self.start[key[i]]] = i

    def of(self, key: int) -> Ints:
        return self.in_order[self.start[key] : self.start[key + 1]]

    def last_up_to(self, key: int, index: int) -> int:
        """Of nodes grouped by parent, this is the child of `key` that lies above a descendant."""
        low, high = self.start[key], self.start[key + 1]
        while high - low > 1:
            middle = (low + high) >> 1
            if self.members[middle] <= index:
                low = middle
            else:
                high = middle
        return self.members[low]


class IntVector:
    """A growing array: the values are `data[:size]`."""

    def __init__(self) -> None:
        self._array = ints(16, 0)
        self.data = self._array
        self.size = 0

    def reserve(self, capacity: int) -> None:
        if capacity > len(self.data):
            larger = ints(max(capacity, 2 * len(self.data)), 0)
            memoryview(larger)[: len(self.data)] = memoryview(self._array)
            self._array = larger
            self.data = larger

    def push(self, value: int) -> None:
        if self.size == len(self.data):
            self.reserve(self.size + 1)
        self.data[self.size] = value
        self.size += 1

    def push_two(self, first: int, second: int) -> None:
        self.push(first)
        self.push(second)

    def push_three(self, first: int, second: int, third: int) -> None:
        self.push_two(first, second)
        self.push(third)

    def last(self) -> int:
        return self.data[self.size - 1]

    def pop(self) -> int:
        self.size -= 1
        return self.data[self.size]

    def to_array(self) -> Ints:
        return self.tail(0)

    def tail(self, first: int) -> Ints:
        return self._array[first : self.size]


class UnionFind:
    """Disjoint sets, each named by its smallest member."""

    def __init__(self, size: int) -> None:
        self.leader = count(0, size)

    def find(self, item: int) -> int:
        while self.leader[item] != item:
            self.leader[item] = self.leader[self.leader[item]]
            item = self.leader[item]
        return item

    def join(self, first: int, second: int) -> bool:
        """Whether the two were apart."""
        first, second = self.find(first), self.find(second)
        self.leader[max(first, second)] = min(first, second)
        return first != second

    def leaders(self) -> Ints:
        """The name of each item's set."""
        for item in range(len(self.leader)):
            self.leader[item] = self.find(item)
        return behind(self.leader)


class Sorter:
    """A stable radix sort of `items` by non-negative `keys`, with buffers that can be reused."""

    def __init__(self, capacity: int) -> None:
        self.keys = longs(capacity, 0)
        self.items = ints(capacity, 0)
        self._sorted_keys = longs(capacity, 0)
        self._sorted_items = ints(capacity, 0)
        self._slot = ints(257, 0)

    def sort(self, count: int) -> None:
        if count <= 32:
            self._insertion_sort(count)
            return
        varying = self.keys[0] ^ self.keys[1]
        for i in range(count):
            varying |= self.keys[i] ^ self.keys[0]
        for shift in range(0, 64, 8):
            if (varying >> shift) & 255:
                self._sort_by_byte(count, shift)

    def _sort_by_byte(self, count: int, shift: int) -> None:
        for byte in range(257):
            self._slot[byte] = 0
        for i in range(count):
            self._slot[((self.keys[i] >> shift) & 255) + 1] += 1
        for byte in range(256):
            self._slot[byte + 1] += self._slot[byte]
        for i in range(count):
            digit = (self.keys[i] >> shift) & 255
            self._sorted_keys[self._slot[digit]] = self.keys[i]
            self._sorted_items[self._slot[digit]] = self.items[i]
            self._slot[digit] += 1
        for i in range(count):
            self.keys[i] = self._sorted_keys[i]
            self.items[i] = self._sorted_items[i]

    def _insertion_sort(self, count: int) -> None:
        for i in range(1, count):
            key, item = self.keys[i], self.items[i]
            at = i
            while at > 0 and self.keys[at - 1] > key:
                self.keys[at] = self.keys[at - 1]
                self.items[at] = self.items[at - 1]
                at -= 1
            self.keys[at] = key
            self.items[at] = item
