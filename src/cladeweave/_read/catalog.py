"""Where each tree came from, and what was done to it."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from cladeweave._trees.arrays import Ints


class InputFile(NamedTuple):
    path: str
    name: str
    role: str
    sha256: str
    earlier_trees: int = 0
    """Trees given in memory share one name, and are numbered through."""
    tree_names: tuple[str, ...] = ()
    """The ids of its trees, where they have names of their own, as the columns of a matrix do."""
    given_names: tuple[str, ...] = ()
    """What the file calls its trees, up to the last that has a name. Names may repeat."""


class Catalog(NamedTuple):
    """Trees are counted as read, skipped ones included. Tree files come first in `files`."""

    files: list[InputFile]
    first_tree: list[int]
    used: Ints
    """The number, as read, of each tree in the prepared forest. A gene family may give several."""
    actions: dict[int, list[str]]

    def file_of(self, read: int) -> int:
        return bisect_right(self.first_tree, read) - 1

    def id_as_read(self, read: int) -> str:
        file = self.file_of(read)
        position = read - self.first_tree[file] + self.files[file].earlier_trees
        if self.files[file].tree_names:
            return self.files[file].tree_names[position]
        return f"{self.files[file].name}:{position + 1}"

    def name_as_read(self, read: int) -> str:
        """The tree's name in its file, such as `uce-17`; empty if it has none."""
        file = self.file_of(read)
        names, position = self.files[file].given_names, read - self.first_tree[file]
        return " ".join(names[position].split()) if position < len(names) else ""

    def tree_id(self, tree: int) -> str:
        """The parts of the gene family `genes.nwk:7` are `genes.nwk:7.1`, `genes.nwk:7.2`, ..."""
        whole, parts = self.id_as_read(self.used[tree]), self.trees_of(self.used[tree])
        return whole if len(parts) == 1 else f"{whole}.{tree - parts.start + 1}"

    def trees_of(self, read: int) -> range:
        """The prepared trees that a tree as read gave: none if it was skipped."""
        return range(bisect_left(self.used, read), bisect_right(self.used, read))

    def skipped_count(self) -> int:
        return self.first_tree[-1] - len(set(self.used))
