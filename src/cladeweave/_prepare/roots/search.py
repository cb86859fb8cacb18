"""Moves one root at a time to where it conflicts least with the trees that overlap it most."""

from __future__ import annotations

from cladeweave._base.parallel import map_in_order
from cladeweave._prepare.roots.objections import Objections
from cladeweave._prepare.roots.partners import Partners, spreading_order
from cladeweave._prepare.roots.positions import Positions, written_roots
from cladeweave._trees import arrays, codes
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest

# A tree's standing. Only the free ones move.
GUIDE, FIXED, FREE = -1, 0, 1
LEAVES_PER_PROCESS = 20_000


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
        self.sizes = arrays.gather(forest.tree_sizes(), order)
        self.roots = written_roots(forest)
        self.comparisons = arrays.ints(forest.tree_count, 0)
        self.disagreements = arrays.ints(forest.tree_count, 0)

    def sweep(self, most: int, fixed_say: float, earlier_say: float, later_say: float) -> None:
        """Root each free tree anew, with up to `most` partners.

        A say is the weight of one objection; all of a tree's lengths have a say of less than 1.
        `disagreements` counts the `comparisons` that showed a conflict whatever the root.
        """
        self.most, self.fixed_say = most, fixed_say
        self.earlier_say, self.later_say = earlier_say, later_say
        self.done = self.fixed
        while self.done < len(self.order):
            places = range(self.done, min(2 * self.done + 1, len(self.order)))
            # Partners are mostly early trees, so few trees of such a block wait for each other.
            sizes = self.sizes[places.start : places.stop]
            for best in map_in_order(self.best_root, places, sizes, LEAVES_PER_PROCESS):
                tree = self.order[self.done]
                self.roots[tree], compared, disagreed = best or self.best_root(self.done)
                self.comparisons[tree] += compared
                self.disagreements[tree] += disagreed
                self.done += 1

    def best_root(self, place: int) -> tuple[int, ...]:
        """With the comparisons and disagreements. Empty if an earlier partner is not yet done."""
        tree, root, chosen = self.order[place], arrays.view(self.roots), self.partners.chosen
        self.partners.choose(place, self.most)
        for i in range(chosen.size):
            if self.done <= chosen.data[i] < place:
                return ()
        self.objections.clear(tree)
        disagreed = 0
        for i in range(chosen.size):
            other = chosen.data[i]
            partner, say = self.order[other], self.earlier_say if other < place else self.later_say
            say = self.fixed_say if other < self.fixed else say
            salt = codes.mix(self.salt[partner] + i)
            disagreed += self.objections.add(tree, partner, root[partner], salt, say)
        return self.positions.cheapest(tree, self.objections.total, 0), chosen.size, disagreed
