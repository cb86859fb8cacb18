"""Numbers for byte strings, without a Python object for each."""

from __future__ import annotations

from cladeweave._base.errors import InputError
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector

BATCH = 64


class LabelTable:
    """A hash table with open addressing. `sequence` has the number of each label appended.

    A look-up in a large table is mostly waiting for memory. So labels are queued, and the memory
    for a whole batch is touched before any of it is needed.
    """

    def __init__(self) -> None:
        self.sequence = IntVector()
        self.slots = arrays.scratch(2 * 1024, -1)  # pairs of hash and label number
        self.mask = 1023
        self._bytes = bytearray(1024)
        self.text = self._bytes  # the labels, each ended by a zero byte; then the queued ones
        self.offsets = IntVector()
        self.offsets.push(0)
        self.queued = self.queue_end = self.touched = 0
        self.codes, self.ends = arrays.scratch(BATCH, 0), arrays.scratch(BATCH, 0)
        self.guesses = arrays.scratch(BATCH, 0)

    def append(self, source: bytes, low: int, high: int) -> None:
        at = self.queue_end
        if at + high - low >= len(self.text):
            self._enlarge_text(at + high - low + 1)
        code = 2166136261
        for i in range(low, high):
            self.text[at + i - low] = source[i]
            code = ((code ^ source[i]) * 16777619) & 0x7FFFFFFF
        self.text[at + high - low] = 0
        self.queue_end = at + high - low + 1
        self.codes[self.queued] = code ^ (code >> 15)
        self.ends[self.queued] = self.queue_end
        self.queued += 1
        if self.queued == BATCH:
            self.flush()

    def append_text(self, label: str) -> None:
        encoded = label.encode()
        self.append(encoded, 0, len(encoded))

    def flush(self) -> None:
        for i in range(self.queued):
            self.guesses[i] = max(0, self.slots[2 * (self.codes[i] & self.mask) + 1])
        for i in range(self.queued):
            self.guesses[i] = self.offsets.data[self.guesses[i]]
        for i in range(self.queued):
            self.touched ^= self.text[self.guesses[i]]
        low = self.offsets.last()
        for i in range(self.queued):
            self.sequence.push(self._intern(self.codes[i], low, self.ends[i]))
            low = self.ends[i]
        self.queued = 0
        self.queue_end = self.offsets.last()

    def _intern(self, code: int, low: int, high: int) -> int:
        slot = code & self.mask
        while self.slots[2 * slot + 1] >= 0:
            if self.slots[2 * slot] == code:
                at, i = self.offsets.data[self.slots[2 * slot + 1]], low
                while i < high and self.text[i] == self.text[at + i - low]:
                    i += 1
                if i == high:
                    return self.slots[2 * slot + 1]
            slot = (slot + 1) & self.mask
        label = self.offsets.size - 1
        at = self.offsets.data[label]
        for i in range(low, high):
            self.text[at + i - low] = self.text[i]
        self.offsets.push(at + high - low)
        self.slots[2 * slot] = code
        self.slots[2 * slot + 1] = label
        if 2 * label > self.mask:
            self._rehash()
        return label

    def take_last(self) -> int:
        """The number of the label just appended, which leaves `sequence`."""
        self.flush()
        return self.sequence.pop()

    def number(self, label: str) -> int:
        self.append_text(label)
        return self.take_last()

    def count(self) -> int:
        """How many labels have been appended."""
        return self.sequence.size + self.queued

    def used_since(self, first: int) -> list[int]:
        self.flush()
        return sorted(set(self.sequence.tail(first)))

    def replace_since(self, first: int, replacements: dict[int, int]) -> None:
        for i in range(first, self.sequence.size):
            self.sequence.data[i] = replacements[self.sequence.data[i]]

    def export(self) -> tuple[bytes, Ints]:
        """The distinct labels and the sequence, for `absorb`."""
        self.flush()
        return bytes(self._bytes[: self.queue_end]), self.sequence.to_array()

    def absorb(self, labels: bytes, sequence: Ints) -> None:
        """Append what was appended to another table."""
        first, low = self.count(), 0
        for high in range(len(labels)):
            if labels[high] == 0:
                self.append(labels, low, high)
                low = high + 1
        self.flush()
        numbers = arrays.view(arrays.gather(self.sequence.tail(first), sequence))
        self.sequence.size = first
        for i in range(len(numbers)):
            self.sequence.push(numbers[i])

    def label(self, number: int) -> str:
        return self._bytes[self.offsets.data[number] : self.offsets.data[number + 1] - 1].decode()

    def labels(self) -> list[str]:
        self.flush()
        return self._bytes[: self.queue_end - 1].decode().split("\0") if self.queue_end else []

    def _enlarge_text(self, needed: int) -> None:
        if needed > 1 << 30:
            raise InputError("the distinct labels exceed the limit of 1 GiB. Shorten them.")
        self._bytes = self._bytes + bytes(min(needed, (1 << 30) - len(self._bytes)))
        self.text = self._bytes

    def _rehash(self) -> None:
        old = self.slots
        self.mask = 2 * self.mask + 1
        self.slots = arrays.scratch(2 * (self.mask + 1), -1)
        for i in range(0, len(old), 2):
            if old[i + 1] >= 0:
                slot = old[i] & self.mask
                while self.slots[2 * slot + 1] >= 0:
                    slot = (slot + 1) & self.mask
                self.slots[2 * slot] = old[i]
                self.slots[2 * slot + 1] = old[i + 1]
