"""The trees that make the first draft, where comparing every pair would be quadratic."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest


def matches(uses: Counter[int], most: int) -> int:
    """The pairs of leaves of one species, if each is in at most so many trees.

    `uses` counts the species by their number of trees.
    """
    total = 0
    for trees, species in uses.items():
        total += species * min(trees, most) * (min(trees, most) - 1) // 2
    return total


def trees_per_species(uses: Counter[int], limit: int) -> int:
    return max(2, bisect_right(range(max(uses) + 1), limit, key=lambda n: matches(uses, n)) - 1)


def draw_trees(forest: Forest, weights: Reals, per_species: int) -> tuple[Ints, Reals]:
    """The first trees that give each species so many, or all its own, and a factor for each.

    A tree that outweighs a whole draw's share is always taken, and scaled down like the rest.
    """
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    weight, heavy = arrays.real_view(weights), float(sum(weights)) / per_species
    taken = arrays.scratch(forest.species_count, 0)
    trees, light, drawn = arrays.ints(0, 0), 0.0, 0.0
    for tree in range(forest.tree_count):
        rarest = per_species
        for node in range(start[tree], start[tree + 1]):
            if species[node] >= 0:
                rarest = min(rarest, taken[species[node]])
        if weight[tree] > heavy:
            trees.append(tree)
            continue
        light += weight[tree]
        if rarest < per_species:
            trees.append(tree)
            drawn += weight[tree]
            for node in range(start[tree], start[tree + 1]):
                if species[node] >= 0:
                    taken[species[node]] += 1
    factors = arrays.reals(0, 0)
    for chosen in trees:
        factors.append(drawn / light if weights[chosen] > heavy and drawn else 1.0)
    return trees, factors
