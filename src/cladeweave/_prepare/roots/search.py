"""Moves one root at a time to where it conflicts least with the trees that overlap it most."""

from __future__ import annotations

from cladeweave._prepare.roots.objections import Objections
from cladeweave._prepare.roots.partners import Partners, spreading_order
from cladeweave._prepare.roots.positions import Positions, written_roots
from cladeweave._trees import arrays, codes
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest

# A tree's standing. Only the free ones move.
GUIDE, FIXED, FREE = -1, 0, 1


class RootSearch:
    """`roots` has the position of each tree's root, at first the written one."""

    def __init__(self, forest: Forest, lengths: Reals, name_codes: Ints, standing: Ints) -> None:
        self.positions = Positions(forest, lengths, name_codes)
        self.objections = Objections(forest, name_codes)
        self.salt = self.positions.tree_codes
        larger_first = [-size for size in forest.tree_sizes()]
        keys = list(zip(standing, larger_first, self.positions.tree_codes, strict=True))
        ranked = arrays.ints(0, 0)
        ranked.extend(sorted(range(forest.tree_count), key=keys.__getitem__))
        self.fixed = forest.tree_count - standing.count(FREE)
        order = spreading_order(forest, ranked, self.fixed)
        self.order, self.partners = order, Partners(forest, order, self.fixed)
        self.roots = written_roots(forest)
        self.comparisons = arrays.ints(forest.tree_count, 0)
        self.disagreements = arrays.ints(forest.tree_count, 0)

    def sweep(self, most: int, fixed_say: float, earlier_say: float, later_say: float) -> None:
        """Root each free tree anew, with up to `most` partners.

        A say is the weight of one objection; all of a tree's lengths have a say of less than 1.
        `disagreements` counts the `comparisons` that showed a conflict whatever the root.
        """
        root, chosen = arrays.view(self.roots), self.partners.chosen
        compared, disagreed = arrays.view(self.comparisons), arrays.view(self.disagreements)
        for place in range(self.fixed, len(self.order)):
            tree = self.order[place]
            self.partners.choose(place, most)
            self.objections.clear(tree)
            for i in range(chosen.size):
                other = chosen.data[i]
                partner, say = self.order[other], earlier_say if other < place else later_say
                say = fixed_say if other < self.fixed else say
                salt = codes.mix(self.salt[partner] + i)
                compared[tree] += 1
                if self.objections.add(tree, partner, root[partner], salt, say):
                    disagreed[tree] += 1
            root[tree] = self.positions.cheapest(tree, self.objections.total, 0)
