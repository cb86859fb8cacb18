"""Gene trees in a form that does not depend on the order of the trees or of their children.

Sums of reals depend on their order, so this is what makes equal input give equal bytes.
"""

from __future__ import annotations

from collections import defaultdict
from math import fsum
from typing import NamedTuple

from cladeweave._solve.policies.coalescent.quartets.child_order import order_children
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile


class Genes(NamedTuple):
    """Distinct trees. A species is numbered by its name's rank, and may occur often in a tree."""

    forest: Forest
    lengths: Reals
    support: Reals
    weights: Reals
    """No single input tree weighs more than 1."""
    rooted: Ints
    """1 for a tree whose root has a say."""


def canonical_genes(given: Profile, ranks: Ints, rooted: Ints) -> Genes:
    """Equal trees become one, with the sum of their weights. Trees that can say nothing go."""
    ranked, weights = given.relabel(ranks, len(ranks)), given.weights
    ordered = ranked.reshaped(*order_children(ranked.forest, (ranked.lengths, ranked.support)))
    forest, lengths, support = ordered.edges
    columns: list[Ints | Reals] = [forest.species, forest.leaves_below(), lengths, support]
    heaviest = max(1.0, *weights) if weights else 1.0
    copies: dict[bytes, list[int]] = defaultdict(list)
    for tree, size in enumerate(forest.tree_sizes()):
        if size > 2 and (not weights or weights[tree]):
            low, high = forest.start[tree : tree + 2]
            parts = [bytes([rooted[tree]]), *(column[low:high].tobytes() for column in columns)]
            copies[b"".join(parts)].append(tree)
    trees, summed = arrays.ints(0, 0), arrays.reals(0, 0)
    for key in sorted(copies):
        trees.append(copies[key][0])
        summed.append(fsum(weights[tree] / heaviest if weights else 1 for tree in copies[key]))
    return Genes(*ordered.subset(trees).edges, summed, arrays.gather(rooted, trees))
