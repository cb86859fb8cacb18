"""Gene trees in a form that does not depend on the order of the trees or of their children.

Sums of reals depend on their order, so this is what makes equal input give equal bytes.
"""

from __future__ import annotations

from collections import defaultdict
from math import fsum
from typing import NamedTuple

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_REALS, Profile
from cladeweave._trees.reshape import order_children


class Genes(NamedTuple):
    """Distinct trees. A species is numbered by its name's rank, and may occur often in a tree."""

    forest: Forest
    lengths: Reals
    support: Reals
    weights: Reals
    """No single source weighs more than 1."""
    rooted: Ints
    """1 for a tree whose root has a say."""
    copies: Ints
    """How many input trees each stands for."""
    source: Ints
    """Neighbours with the same number are trees of one source, and share one vote."""
    shares: Reals
    """Of that vote, for one copy. `weights` are multiplied by them."""


def canonical_genes(given: Profile, ranks: Ints, rooted: Ints) -> Genes:
    """Equal trees become one, with the sum of their weights. Trees that can say nothing go.

    The trees of one `source`, if that is given, stay together.
    """
    ranked, weights = given.relabel(ranks, len(ranks)), given.weights
    ordered = ranked.reshaped(*order_children(ranked.forest, (ranked.lengths, ranked.support)))
    forest, lengths, support = ordered.edges
    columns: list[Ints | Reals] = [forest.species, forest.leaves_below(), lengths, support]
    shares = given.votes
    heaviest = max([1.0, *(w / s for w, s in zip(weights or (), shares, strict=False) if s)])
    sources: dict[int, list[tuple[bytes, int]]] = defaultdict(list)
    for tree, size in enumerate(forest.tree_sizes()):
        if size > 2 and (not weights or weights[tree]):
            low, high = forest.start[tree : tree + 2]
            parts = [bytes([rooted[tree]]), *(column[low:high].tobytes() for column in columns)]
            parts.append(shares[tree : tree + 1].tobytes())
            sources[given.source[tree] if given.source else tree].append((b"".join(parts), tree))
    alike: dict[tuple[bytes, ...], list[tuple[int, ...]]] = defaultdict(list)
    for members in sources.values():
        forms, numbers = zip(*sorted(members), strict=True)
        alike[forms].append(numbers)
    trees, copies, source = arrays.ints(0, 0), arrays.ints(0, 0), arrays.ints(0, 0)
    summed = arrays.reals(0, 0)
    for number, key in enumerate(sorted(alike)):
        for same in zip(*alike[key], strict=True):
            trees.append(same[0])
            summed.append(fsum(weights[tree] / heaviest if weights else 1 for tree in same))
            copies.append(len(same))
            source.append(number)
    return Genes(
        *ordered.subset(trees).edges, summed, arrays.gather(rooted, trees), copies, source,
        arrays.gather_reals(shares, trees),
    )  # fmt: skip


def voting_genes(given: Profile, ranks: Ints) -> Genes:
    """As support counts them: without roots, lengths or support, and with one vote for a source."""
    shapes = given.with_edges(given.forest, NO_REALS, NO_REALS)
    return canonical_genes(shapes, ranks, arrays.ints(given.forest.tree_count, 0))


def genes_as_given(given: Profile, ranks: Ints) -> tuple[Genes, Ints]:
    """Each tree of three leaves or more on its own, and the numbers of those trees."""
    used = arrays.ints_of(tree for tree, size in enumerate(given.forest.tree_sizes()) if size > 2)
    edges, count = given.relabel(ranks, len(ranks)).subset(used).edges, len(used)
    ones = arrays.reals(count, 1)
    return Genes(*edges, ones, arrays.ints(count, 0), arrays.ints(count, 1), used, ones), used
