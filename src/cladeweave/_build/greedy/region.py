"""A set of species made of whole subtrees of the growing tree."""

from __future__ import annotations

from cladeweave._build.greedy.growing_tree import GrowingTree
from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector

NO_TOP, BEYOND = -1, -2


class Region:
    """The species below the nodes in `tops`: first the main subtree, then its grafts.

    A region is always a node of BUILD's tree, old or new. Its pieces are the tops that stay whole
    and the children of the others. `work` counts the steps of all trials.
    """

    def __init__(self, tree: GrowingTree) -> None:
        self.tree, self.tops = tree, IntVector()
        paths = self.tree.root + 1
        self._top_on, self._entered = arrays.scratch(paths, NO_TOP), IntVector()
        self._whole_at, self._relied_on_at = arrays.longs(paths, 0), arrays.longs(paths, 0)
        self.clock = self.work = 0
        self.relies_on_graft = False
        self.main = self.floor = self.joint = self._branch = self._outer_path = 0

    def begin_trial(self, ancestor: int) -> None:
        """Become the lowest node that holds the candidate. Later regions lie within it."""
        self._outer_path = self.tree.path[ancestor]
        self.tops.size = 0
        self.tops.push(ancestor)
        self.enter()

    def enter(self) -> None:
        """Call after changing `tops`."""
        self.clock += 1
        while self._entered.size:
            self._top_on[self._entered.pop()] = NO_TOP
        self._entered.push(self._outer_path)
        self._top_on[self._outer_path] = BEYOND
        self._top_on[self.tree.root] = BEYOND
        for i in range(self.tops.size):
            path = self.tree.path[self.tops.data[i]]
            self._entered.push(path)
            self._top_on[path] = self.tops.data[i]
        self.main = self.tops.data[0]
        self.floor = self.tree.path[self.main]
        self.work += self.tops.size

    def lower_main(self, node: int) -> None:
        """To a node on its path that is not below the `floor`."""
        self.main = node
        self.tops.data[0] = node
        self._top_on[self.tree.path[node]] = node

    def keep_whole(self, top: int) -> None:
        self._whole_at[self.tree.path[top]] = self.clock

    def is_whole(self, top: int) -> bool:
        return top < self.tree.root or self._whole_at[self.tree.path[top]] == self.clock

    def top_above(self, species: int) -> int:
        """Or -1. `joint` becomes the node where the species joins the top's path."""
        path, branch = species, -1
        while self._top_on[path] == NO_TOP:
            path, branch = self.tree.next_path[path], path
        top = self._top_on[path]
        if top == BEYOND:
            return -1
        self.joint, self._branch = species if branch < 0 else self.tree.above[branch], branch
        return top if self.tree.height[self.joint] <= self.tree.height[top] else -1

    def retain(self, species: int) -> bool:
        """Whether the species is in the region. If so, `floor` rises so that it stays there."""
        top = self.top_above(species)
        if top == self.main:
            self.raise_floor(self.joint)
        elif top >= 0:
            self.relies_on_graft = True
            self._relied_on_at[self.tree.path[top]] = self.clock
        return top >= 0

    def keep_in_main(self, species: int) -> None:
        if self.top_above(species) == self.main:
            self.raise_floor(self.joint)

    def is_idle_graft(self, top: int) -> bool:
        """Whether it is whole, and none of its species was retained."""
        is_retained = self._relied_on_at[self.tree.path[top]] == self.clock
        return top != self.main and self.is_whole(top) and not is_retained

    def raise_floor(self, node: int) -> None:
        if self.tree.height[node] > self.tree.height[self.floor]:
            self.floor = node

    def piece_of(self, species: int) -> int:
        """Or -1."""
        top = self.top_above(species)
        if self.is_whole(top):  # as -1 is
            return top
        return self.tree.top[self._branch] if self.joint == top else self.tree.heavy[top]
