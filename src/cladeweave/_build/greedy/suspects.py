"""The clades at home on the host's path that its guests may make active."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector
from cladeweave._build.greedy.outsiders import Outsiders

FREE_STEPS = 32


class Suspects:
    """Knowing them spares the test of every resident, and lets guests pass many nodes at once.

    Listing them costs the guests' weight, so it waits until those tests have cost as much.
    A suspect is a sibling of a kept clade or leaf among the guests, or a sibling or member of a
    loose clade: one that is active and has lost its home.
    """

    def __init__(self, outsiders: Outsiders) -> None:
        self.outsiders = outsiders
        self.region, self.homes = self.outsiders.region, self.outsiders.homes
        self.tree, self.clades = self.homes.tree, self.homes.clades
        self.found, self._stack = IntVector(), IntVector()
        self._listed_at = arrays.longs(len(self.tree.up), 0)
        self._found_at = arrays.longs(len(self.clades.parent), 0)
        self.free_steps, self._steps_per_resident = FREE_STEPS, 0.0
        self.are_known = False
        self._credit = self._price = self._clock = self._path = 0

    def restart(self) -> None:
        """For a region that does not continue down the path of the one before."""
        self._clock += 1
        self._path = self.tree.path[self.region.host]
        self.found.size = 0
        self._credit = self.free_steps

    def note_new_guests(self) -> None:
        self.are_known, self._price = False, 0
        for i in range(1, self.region.tops.size):
            if self._listed_at[self.region.tops.data[i]] != self._clock:
                self._price += self.tree.weight[self.region.tops.data[i]]

    def note_tests(self, steps: int) -> None:
        """What it cost to examine the host without the suspects."""
        self._credit += steps + 1
        each = steps / (self.homes.population[self.region.host] + 1.0)
        self._steps_per_resident += (each - self._steps_per_resident) / 16

    def are_worth_listing(self) -> bool:
        saved = self._steps_per_resident * self.homes.population[self.region.host]
        return self._price <= self._credit + saved

    def list_all(self, loose: IntVector) -> None:
        self.are_known = True
        self._credit = max(0, self._credit - self._price)
        if not self.homes.is_indexed:
            self.homes.index()
        for i in range(1, self.region.tops.size):
            if self._listed_at[self.region.tops.data[i]] != self._clock:
                self._list_below(self.region.tops.data[i])
        for i in range(loose.size):
            self._suspect_member_of(loose.data[i], -1)
            self._suspect_member_of(self.clades.kept_parent[loose.data[i]], -1)

    def _list_below(self, guest: int) -> None:
        stack, leaves = self._stack, self.clades.occurrences
        stack.push(guest)
        while stack.size:
            node = stack.pop()
            self._listed_at[node] = self._clock
            if node < self.tree.root:
                for i in range(leaves.start[node], leaves.start[node + 1]):
                    self._suspect_member_of(self.clades.kept_parent[leaves.members[i]], node)
                continue
            resident = self.homes.first_resident[node]
            while resident >= 0:
                self._suspect_member_of(self.clades.kept_parent[resident], -1)
                resident = self.homes.next_resident[resident]
            child = self.tree.first_child[node]
            while child >= 0:
                stack.push(child)
                child = self.tree.next_sibling[child]

    def _suspect_member_of(self, clade: int, outsider: int) -> None:
        self.region.work += 1
        member = self.homes.on_path(clade, self._path)
        if member >= 0 and self._found_at[member] != self._clock:
            self._found_at[member] = self._clock
            self.found.push(member)
            if outsider >= 0:
                self.outsiders.last_found[member] = outsider

    def highest_home(self, floor: int) -> int:
        """Or `floor`, if that is higher. Suspects above the host are forgotten."""
        found, count = self.found, 0
        for i in range(found.size):
            home = self.homes.home[found.data[i]]
            if self.tree.height[home] <= self.tree.height[self.region.host]:
                found.data[count] = found.data[i]
                count += 1
                if self.tree.height[home] > self.tree.height[floor]:
                    floor = home
        self.region.work += found.size >> 2
        found.size = count
        return floor
