"""Does a region that holds a clade also hold an outsider: another species of the clade's tree?

Only then is the clade active there, which means that BUILD may not part its species.
"""

from __future__ import annotations

from cladeweave._build.greedy.images import Images
from cladeweave._build.greedy.region import Region
from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector

NONE, UNKNOWN = -1, -2


class Outsiders:
    """No species beyond a clade's kept parent is in the region unless all of that parent is."""

    def __init__(self, region: Region, images: Images) -> None:
        self.region, self.images = region, images
        self.tree, self.clades = self.images.tree, self.images.clades
        self.last_found = arrays.scratch(len(self.clades.parent), NONE)
        self._stack = IntVector()
        paths = self.tree.root + 1
        self._covered_at, self._covered = arrays.longs(paths, 0), arrays.scratch(paths, 0)
        self._candidate = self._trial = self._steps = 0

    def introduce(self, candidate: int, members: IntVector) -> None:
        """The images of the members of the clade on trial need never be searched for it."""
        self._candidate = candidate
        self._trial += 1
        for i in range(members.size):
            image = self.images.image[members.data[i]]
            if image >= 0:
                self._covered_at[self.tree.path[image]] = self._trial
                self._covered[self.tree.path[image]] = image

    def is_active(self, clade: int) -> bool:
        """If so, the outsider is retained."""
        self.region.work += 1
        if self.last_found[clade] >= 0 and self.region.retain(self.last_found[clade]):
            return True
        outsider, steps = UNKNOWN, 8
        # The two searches take turns, so the cheaper one sets the cost.
        while outsider == UNKNOWN:
            outsider = self._search_region(clade, steps)
            if outsider == UNKNOWN:
                outsider = self._search_siblings(clade, 4 * steps)
            steps *= 4
        if outsider == NONE:
            return False
        self.last_found[clade] = outsider
        return self.region.retain(outsider)

    def reject_ancestors(self, clade: int, steps: int) -> None:
        """The region is stuck on `clade`, and so on each larger one that has an outsider in it."""
        clades, inner = self.clades, clade
        known = -1
        if self.last_found[clade] >= 0:
            known = clades.leaf_outside(self.last_found[clade], clade)
        while known >= 0 and not clades.parent[inner] < known < clades.end[clades.parent[inner]]:
            if clades.rejected[clades.parent[inner]]:
                break
            inner = clades.parent[inner]
            clades.reject_like(inner, clade)
        rejected, self._steps = inner, steps
        while self._steps > 0 and not self._is_last(inner):
            inner = clades.parent[inner]
            if self._among_siblings(inner) >= 0:
                while rejected != inner:
                    rejected = clades.parent[rejected]
                    clades.reject_like(rejected, clade)

    def _is_last(self, inner: int) -> bool:
        outer = self.clades.parent[inner]
        return self.clades.kept[outer] == 1 or self.clades.parent[outer] < 0

    def _search_siblings(self, clade: int, steps: int) -> int:
        self._steps = steps
        found = self._among_siblings(clade)
        while found == NONE and not self._is_last(clade):
            clade = self.clades.parent[clade]
            found = self._among_siblings(clade)
        self.region.work += steps - self._steps
        return found

    def _among_siblings(self, inner: int) -> int:
        clades = self.clades
        node, end = clades.parent[inner] + 1, clades.end[clades.parent[inner]]
        while node < end:
            self._steps -= 1
            if self._steps < 0:
                return UNKNOWN
            if node == inner:
                node = clades.end[node]
            elif clades.kept[node] or clades.species[node] >= 0:
                if self.region.top_above(clades.representative[node]) >= 0:
                    return clades.representative[node]
                node = clades.end[node]
            else:
                node += 1
        return NONE

    def _search_region(self, clade: int, steps: int) -> int:
        found, self._steps = NONE, steps
        for i in range(self.region.tops.size):
            found = self._search_upwards(self.region.tops.data[i], clade)
            if found != NONE:
                break
        self.region.work += 2 * (steps - self._steps)
        return found

    def _search_upwards(self, top: int, clade: int) -> int:
        """From the foot of the top's path, so that what is found stays long in the region."""
        tree, stack = self.tree, self._stack
        self._steps -= 1
        below = self._without_outsiders(tree.path[top], clade)
        if self._steps < 0:
            return UNKNOWN
        if below < 0:
            below = tree.path[top]
            if self.clades.leaf_outside(below, clade) >= 0:
                return below
        while tree.height[below] < tree.height[top]:
            stack.size = 0
            stack.push(tree.first_child[tree.up[below]])
            while stack.size:
                node = stack.pop()
                if tree.next_sibling[node] >= 0:
                    stack.push(tree.next_sibling[node])
                if node == below:
                    continue
                self._steps -= 1
                if self._steps < 0:
                    return UNKNOWN
                if node < tree.root:
                    if self.clades.leaf_outside(node, clade) >= 0:
                        return node
                elif node != self._without_outsiders(tree.path[node], clade):
                    stack.push(tree.first_child[node])
            below = tree.up[below]
        return NONE

    def _without_outsiders(self, path: int, clade: int) -> int:
        """A node on the path that is known to hold none, or -1."""
        if clade == self._candidate:
            return self._covered[path] if self._covered_at[path] == self._trial else -1
        image = self.images.image[clade]
        return image if self.tree.path[image] == path else -1
