"""Doubly linked lists over arrays."""

from __future__ import annotations

from cladeweave._trees import arrays


class Lists:
    """Each owner has one list, and an item is in at most one."""

    def __init__(self, owner_count: int, item_count: int) -> None:
        self.first = arrays.scratch(owner_count, -1)
        self.length = arrays.scratch(owner_count, 0)
        self.owner = arrays.scratch(item_count, -1)
        self.after = arrays.scratch(item_count, -1)
        self.before = arrays.scratch(item_count, -1)

    def add(self, item: int, owner: int) -> None:
        self.owner[item] = owner
        self.before[item] = -1
        self.after[item] = self.first[owner]
        if self.first[owner] >= 0:
            self.before[self.first[owner]] = item
        self.first[owner] = item
        self.length[owner] += 1

    def remove(self, item: int) -> None:
        before, after = self.before[item], self.after[item]
        if before >= 0:
            self.after[before] = after
        else:
            self.first[self.owner[item]] = after
        if after >= 0:
            self.before[after] = before
        self.length[self.owner[item]] -= 1
        self.owner[item] = -1
