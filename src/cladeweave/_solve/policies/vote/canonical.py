"""A form of a collection that does not depend on the order or the repetition of its trees."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import NamedTuple

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.canonical import SortedTrees
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import values_of_trees
from cladeweave._trees.reshape import Selector, name_ranks

# Weights are counted in parts of the lowest. So many divisors keep the usual ratios exact.
_PARTS = math.lcm(*range(1, 17)) * 125
_WIDEST_RATIO = 1e30


class Canonical(NamedTuple):
    forest: Forest
    """The distinct trees, ordered by a hash, so that the first are a fair sample of them all."""
    species: Ints
    """The old number of each species."""
    weights: Reals
    """Whole numbers with no common factor: their sums are exact, so ties stay ties."""
    values: Reals
    """Those given, in the new order of the nodes."""


def canonical_form(
    forest: Forest, names: list[str], weights: Reals | None, values: Reals
) -> Canonical:
    """`values` is empty, or has a number for each node that also tells trees apart."""
    trees = SortedTrees(forest, name_ranks(names), values)
    forest, values = trees.forest, trees.values
    units = _whole_numbers(weights) if weights else [1] * forest.tree_count
    first: dict[bytes, int] = {}
    total: dict[bytes, int] = defaultdict(int)
    for tree, digest in enumerate(trees.digests):
        first.setdefault(digest, tree)
        total[digest] += units[tree]
    order, summed, factor = arrays.ints(0, 0), arrays.reals(0, 0), math.gcd(*total.values()) or 1
    for digest in sorted(first):
        order.append(first[digest])
        summed.append(total[digest] // factor)
    distinct, species = Selector(forest).take(order)
    return Canonical(distinct, species, summed, values_of_trees(values, forest, order))


def _whole_numbers(weights: Reals) -> list[int]:
    lowest = max(min(filter(None, weights), default=1), max(weights) / _WIDEST_RATIO)
    return [max(1, round(weight / lowest * _PARTS)) if weight else 0 for weight in weights]
