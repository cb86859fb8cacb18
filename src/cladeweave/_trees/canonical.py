"""Trees in a form that depends neither on their order nor on that of their children."""

from __future__ import annotations

from hashlib import blake2b

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import renumber_nodes, sorted_places


class SortedTrees:
    """`forest` has its children sorted by rank, and the given node v is now `places[v]`.

    Trees have the same digest if they have the same shape and `values`, which may be empty.
    """

    def __init__(self, forest: Forest, ranks: Ints, values: Reals) -> None:
        self.places = sorted_places(forest, ranks)
        self.forest = forest = renumber_nodes(forest, self.places)
        self.values = values = values and arrays.scatter_reals(values, self.places)
        # With no unary nodes, the species and the sizes of the subtrees in preorder fix a tree.
        ranked, sizes = arrays.gather(ranks, forest.species), forest.leaves_below()
        self.digests = []
        for low, high in zip(forest.start, forest.start[1:], strict=False):
            digest = blake2b(ranked[low:high] + sizes[low:high], digest_size=20)
            digest.update(values[low:high])
            self.digests.append(digest.digest())
