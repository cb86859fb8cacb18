"""Where in the growing tree each kept clade stops mattering."""

from __future__ import annotations

from cladeweave._build.greedy.growing_tree import GrowingTree
from cladeweave._build.greedy.input_clades import InputClades
from cladeweave._build.greedy.lists import Lists
from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector

EMPTY = -1


class Images:
    """A kept clade's image is a node that holds all its species and no other species of its tree.

    The clade is mapped to that node, and can matter again only when another such species joins
    it. Of the members of one clade, at most one has its image on any path; a hash table finds it.
    """

    def __init__(self, tree: GrowingTree, clades: InputClades) -> None:
        self.tree, self.clades = tree, clades
        self.mapped = Lists(len(self.tree.up), len(self.clades.parent))
        # The lists' own arrays, under the names by which they are read.
        self.image, self.mapped_count = self.mapped.owner, self.mapped.length
        self.first_mapped, self.next_mapped = self.mapped.first, self.mapped.after
        self.everyone = IntVector()
        self.is_indexed = False  # many inputs never need the table
        self._mask = self._room = 0

    def admit(self, clade: int, image: int) -> None:
        self.everyone.push(clade)
        self.settle(clade, image)

    def settle(self, clade: int, image: int) -> None:
        self.mapped.add(clade, image)
        self.refile(clade)

    def refile(self, clade: int) -> None:
        """Call when its kept parent changes. The old entry stays, and `on_path` sees through it."""
        if self.is_indexed and self.image[clade] >= 0:
            key = self._key(self.clades.kept_parent[clade], self.tree.path[self.image[clade]])
            slot = self._slot(key)
            if self._keys[slot] == EMPTY:
                self._room -= 1
                self.is_indexed = self._room > 0
            self._keys[slot] = key
            self._values[slot] = clade

    def index(self) -> None:
        size = 16
        while size < 4 * self.everyone.size:
            size *= 2
        self._keys, self._values = arrays.longs(size, EMPTY), arrays.scratch(size, 0)
        self._mask, self._room, self.is_indexed = size - 1, size // 2, True
        for i in range(self.everyone.size):
            self.refile(self.everyone.data[i])

    def on_path(self, kept_parent: int, path: int) -> int:
        """The member whose image is on the path, or -1; rarely, a former member."""
        slot = self._slot(self._key(kept_parent, path))
        if self._keys[slot] == EMPTY or self.tree.path[self.image[self._values[slot]]] != path:
            return -1
        return self._values[slot]

    def _key(self, kept_parent: int, path: int) -> int:
        return kept_parent << 31 | path

    def _slot(self, key: int) -> int:
        slot = (((key >> 31) * 1597334677 + (key & 0x7FFFFFFF) * 1540483477) >> 20) & self._mask
        while self._keys[slot] != key and self._keys[slot] != EMPTY:
            slot = (slot + 1) & self._mask
        return slot
