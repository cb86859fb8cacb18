"""Which nodes to show of a tree that is too large to show whole.

Any set of nodes with the root is a true, coarser tree. Each hangs from its nearest ancestor in the
set, and the species that a node has beyond those that hang from it share one row, its rest.
`overview.js` makes the same choice for any clade that the reader of the report opens.
"""

from __future__ import annotations

from heapq import nlargest

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector, Reals
from cladeweave._trees.forest import Forest, induced_parents

SPREAD = 4
"""A group should have at most about this many times the species of the smallest."""


class Overview:
    def __init__(self, tree: Forest, sizes: Ints, named: Ints) -> None:
        self.sizes, self.ends = sizes, tree.subtree_ends()
        self.parent, self.size, self.end = tree.parent, sizes, self.ends
        count = len(self.parent)
        self.is_named, self.anchor = arrays.tally(named, count), arrays.scratch(count, 0)
        self.second, self.rest = arrays.scratch(count, 0), arrays.scratch(count, 0)
        largest = arrays.scratch(count, 0)
        for node in range(1, len(self.parent)):
            above = self.parent[node]
            self.second[above] = max(self.second[above], min(largest[above], self.size[node]))
            largest[above] = max(largest[above], self.size[node])

    def nodes(self, rows: int) -> Ints:
        """In preorder. They make at most that many rows, of groups as small as that allows."""
        if self.size[0] <= rows:
            return arrays.count(0, len(self.parent))
        too_fine, fits = 0, self.size[0]
        while fits - too_fine > 1:
            least = (too_fine + fits) // 2
            if self._rows(self._nodes(least)) <= rows:
                fits = least
            else:
                too_fine = least
        nodes = self._nodes(fits)
        if 2 * self._rows(nodes) >= rows:
            return nodes
        # Many groups of one size, as at a wide polytomy: some have to stand for all.
        finer = self._nodes(too_fine) if too_fine else arrays.count(0, len(self.parent))
        return arrays.ints_of(sorted(nlargest(rows // 2, finer, self.sizes.__getitem__)))

    def _nodes(self, least: int) -> Ints:
        """The splits with `least` species on two sides, large taxa, and steps of long ladders."""
        found = IntVector()
        found.push(0)
        node, widest = 1, SPREAD * least
        while node < len(self.parent):
            above, size = self.parent[node], self.size[node]
            if size < least:
                node = self.end[node]
                continue
            anchor = self.anchor[above]
            is_whole_taxon = self.is_named[node] and size <= widest
            is_shown = (
                self.second[above] >= least
                or self.second[node] >= least
                or self.size[anchor] - size >= widest
                or (self.is_named[node] and not self.is_named[anchor])
            )
            self.anchor[node] = node if is_shown else anchor
            if is_shown:
                found.push(node)
            node = self.end[node] if is_shown and is_whole_taxon else node + 1
        return found.to_array()

    def _rows(self, nodes: Ints) -> int:
        node, rows = arrays.view(nodes), 0
        for i in range(len(node)):
            self.rest[node[i]] = self.size[node[i]]
            if i:
                self.rest[self.anchor[self.parent[node[i]]]] -= self.size[node[i]]
        for i in range(len(node)):
            if self.rest[node[i]]:
                rows += 1
        return rows

    def parents(self, nodes: Ints) -> Ints:
        return induced_parents(nodes, self.ends)

    def depths(self, lengths: Reals) -> Reals:
        """The distance of each node from the root."""
        depth = arrays.real_scratch(len(self.parent), 0)
        length = arrays.real_view(lengths)
        for node in range(1, len(self.parent)):
            depth[node] = depth[self.parent[node]] + (length[node] if length[node] > 0 else 0.0)
        return arrays.behind(depth)

    def reaches(self, depths: Reals) -> Reals:
        """The depth of each node's farthest tip."""
        result = depths[:]
        reach = arrays.real_view(result)
        for node in range(len(self.parent) - 1, 0, -1):
            reach[self.parent[node]] = max(reach[self.parent[node]], reach[node])
        return result
