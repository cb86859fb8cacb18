"""A polytomy of the supertree stands for several splits, and is as old as the oldest of them."""

from __future__ import annotations

import numpy as np

from cladeweave._solve.lengths.dating import Dating
from cladeweave._solve.lengths.node_ages import Ordered
from cladeweave._solve.lengths.vectors import Vector, ranges
from cladeweave._trees.ancestors import images
from cladeweave._trees.codes import clade_codes
from cladeweave._trees.forest import Forest


class Splits:
    """Input nodes at a polytomy date the same split if they reach the same children of it."""

    def __init__(self, dating: Dating, supertree: Forest, inner: Vector) -> None:
        self.dating, count = dating, supertree.node_count
        is_polytomy = dating.branches > 2
        is_polytomy &= np.bincount(dating.place[inner], minlength=count) > 1
        at_polytomy = is_polytomy[dating.place[inner]]
        self.others, self.nodes = inner[~at_polytomy], inner[at_polytomy]
        codes = self._codes(supertree) if len(self.nodes) else np.zeros(0, np.int64)
        _, examples, self.split = np.unique(codes, return_index=True, return_inverse=True)
        self.place = dating.place[self.nodes[examples]]

    def _codes(self, supertree: Forest) -> Vector:
        forest, count = self.dating.sources.forest, supertree.node_count
        is_wanted = np.zeros(forest.node_count + 1, bool)
        is_wanted[self.nodes] = True
        children = np.flatnonzero(is_wanted[np.asarray(forest.parent)])
        above = np.asarray(forest.parent)[children]
        place, image = self.dating.place[above], np.asarray(images(forest, supertree))[children]
        # In preorder, the way from a node down to another is by its last child before that.
        edges = np.sort(np.asarray(supertree.parent, np.int64) * count + np.arange(count))
        reached = edges[np.searchsorted(edges, place * count + image, "right") - 1] % count
        reached = np.where(image == place, place, reached)
        totals = np.zeros(forest.node_count, np.int64)
        np.add.at(totals, above, np.asarray(clade_codes(supertree))[reached])
        return np.asarray(totals[self.nodes] + self.dating.place[self.nodes])

    def oldest(self) -> tuple[Vector, Vector]:
        """The input nodes that count; and by the supertree's nodes, the youngest split's age."""
        dating = self.dating
        weight = dating.weight[dating.tree[self.nodes]]
        medians = Ordered(self.split, dating.ages(self.nodes), weight, len(self.place)).medians()
        youngest, oldest = ranges(self.place, medians, dating.place_count)
        counts = (medians == oldest[self.place])[self.split]
        return np.concatenate([self.others, self.nodes[counts]]), youngest
