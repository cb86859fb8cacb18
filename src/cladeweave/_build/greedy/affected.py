"""The clades mapped to the main subtree's path that its grafts may make active."""

from __future__ import annotations

from cladeweave._build.greedy.outsiders import Outsiders
from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector

FREE_STEPS = 32


class AffectedClades:
    """Knowing them spares the test of every mapped clade, and lets grafts pass many nodes at once.

    Listing them costs the grafts' weight, so it waits until those tests have cost as much.
    An affected clade is a sibling of a kept clade or leaf among the grafts, or a sibling or member
    of a loose clade: one that is active and has lost its image.
    """

    def __init__(self, outsiders: Outsiders) -> None:
        self.outsiders = outsiders
        self.region, self.images = self.outsiders.region, self.outsiders.images
        self.tree, self.clades = self.images.tree, self.images.clades
        self.found, self._stack = IntVector(), IntVector()
        self._listed_at = arrays.longs(len(self.tree.up), 0)
        self._found_at = arrays.longs(len(self.clades.parent), 0)
        self.free_steps, self._steps_per_clade = FREE_STEPS, 0.0
        self.are_known = False
        self._budget = self._price = self._clock = self._path = 0

    def restart(self) -> None:
        """For a region that does not continue down the path of the one before."""
        self._clock += 1
        self._path = self.tree.path[self.region.main]
        self.found.size = 0
        self._budget = self.free_steps

    def note_new_grafts(self) -> None:
        self.are_known, self._price = False, 0
        for i in range(1, self.region.tops.size):
            if self._listed_at[self.region.tops.data[i]] != self._clock:
                self._price += self.tree.weight[self.region.tops.data[i]]

    def note_tests(self, steps: int) -> None:
        """What it cost to examine the main subtree without the affected clades."""
        self._budget += steps + 1
        each = steps / (self.images.mapped_count[self.region.main] + 1.0)
        self._steps_per_clade += (each - self._steps_per_clade) / 16

    def are_worth_listing(self) -> bool:
        saved = self._steps_per_clade * self.images.mapped_count[self.region.main]
        return self._price <= self._budget + saved

    def list_all(self, loose: IntVector) -> None:
        self.are_known = True
        self._budget = max(0, self._budget - self._price)
        if not self.images.is_indexed:
            self.images.index()
        for i in range(1, self.region.tops.size):
            if self._listed_at[self.region.tops.data[i]] != self._clock:
                self._list_below(self.region.tops.data[i])
        for i in range(loose.size):
            self._add_member_of(loose.data[i], -1)
            self._add_member_of(self.clades.kept_parent[loose.data[i]], -1)

    def _list_below(self, graft: int) -> None:
        stack, leaves = self._stack, self.clades.occurrences
        stack.push(graft)
        while stack.size:
            node = stack.pop()
            self._listed_at[node] = self._clock
            if node < self.tree.root:
                for i in range(leaves.start[node], leaves.start[node + 1]):
                    self._add_member_of(self.clades.kept_parent[leaves.members[i]], node)
                continue
            clade = self.images.first_mapped[node]
            while clade >= 0:
                self._add_member_of(self.clades.kept_parent[clade], -1)
                clade = self.images.next_mapped[clade]
            child = self.tree.first_child[node]
            while child >= 0:
                stack.push(child)
                child = self.tree.next_sibling[child]

    def _add_member_of(self, clade: int, outsider: int) -> None:
        self.region.work += 1
        member = self.images.on_path(clade, self._path)
        if member >= 0 and self._found_at[member] != self._clock:
            self._found_at[member] = self._clock
            self.found.push(member)
            if outsider >= 0:
                self.outsiders.last_found[member] = outsider

    def highest_image(self, floor: int) -> int:
        """Or `floor`, if that is higher. Clades mapped above the main subtree are forgotten."""
        found, count = self.found, 0
        for i in range(found.size):
            image = self.images.image[found.data[i]]
            if self.tree.height[image] <= self.tree.height[self.region.main]:
                found.data[count] = found.data[i]
                count += 1
                if self.tree.height[image] > self.tree.height[floor]:
                    floor = image
        self.region.work += found.size >> 2
        found.size = count
        return floor
