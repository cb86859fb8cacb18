"""Why a graft stayed whole, remembered for later levels and trials."""

from __future__ import annotations

from cladeweave._build.greedy.outsiders import Outsiders
from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector

ROOM_PER_NODE = 4  # below 0, nothing is remembered


class IntactGrafts:
    """The mapped clades that connected a node's children do so wherever they are all active.

    If their outsiders all lay below one node of the main subtree's path, that node alone settles
    it, for a node never loses species.
    """

    def __init__(self, outsiders: Outsiders) -> None:
        self.outsiders = outsiders
        self.region, self.tree = self.outsiders.region, self.outsiders.tree
        capacity = len(self.tree.up)
        self._records = IntVector()  # each a count, and so many clades with their outsiders
        self._record_of, self._room = arrays.scratch(capacity, -1), ROOM_PER_NODE * capacity
        self._beside, self._its_version = arrays.scratch(capacity, -1), arrays.scratch(capacity, 0)

    def forget(self, node: int) -> None:
        self._record_of[node] = -1
        self._beside[node] = -1

    def remember(self, top: int, clades: IntVector) -> None:
        if self._records.size > self._room >= 0:
            self._records.size = 0
            for node in range(len(self._record_of)):
                self._record_of[node] = -1
        if self._room >= 0:
            self._record_of[top] = self._records.size
            self._records.push(clades.size)
            for i in range(clades.size):
                self._records.push(clades.data[i])
                self._records.push(self.outsiders.last_found[clades.data[i]])

    def is_known(self, graft: int) -> bool:
        """Whether it is known to be whole. If so, it stays whole down to the region's floor."""
        tree, region, beside = self.tree, self.region, self._beside[graft]
        if (
            beside >= 0
            and tree.path[beside] == tree.path[region.main]
            and tree.height[beside] <= tree.height[region.main]
            and tree.version[beside] == self._its_version[graft]
        ):
            region.raise_floor(beside)
            return True
        if self._record_of[graft] < 0:
            return False
        floor = region.floor
        region.floor, region.relies_on_graft = tree.path[region.main], False
        is_whole = self._are_active(self._record_of[graft])
        if is_whole and not region.relies_on_graft:
            self._beside[graft] = region.floor
            self._its_version[graft] = tree.version[region.floor]
        region.raise_floor(floor)
        return is_whole

    def _are_active(self, record: int) -> bool:
        records = self._records
        for place in range(record + 1, record + 1 + 2 * records.data[record], 2):
            self.region.work += 1
            if not self.region.retain(records.data[place + 1]):
                if not self.outsiders.is_active(records.data[place]):
                    return False
                records.data[place + 1] = self.outsiders.last_found[records.data[place]]
        return True
