"""An order of clades that gives the same result at less cost."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector
from cladeweave._trees.forest import Forest


def subclades_first(forest: Forest, order: Ints) -> Ints:
    """Put each clade after the subclades that directly follow it: preorder becomes postorder.

    No conflict needs both a clade and its subclade, so the two may change places when they are
    neighbours. Going down a ladder would move all that is below at every step.
    """
    clades, end = arrays.view(order), arrays.view(forest.subtree_ends())
    result, waiting = IntVector(), IntVector()
    result.reserve(len(clades))
    for i in range(len(clades)):
        while waiting.size:
            last = waiting.data[waiting.size - 1]
            if last < clades[i] < end[last]:
                break
            result.push(waiting.pop())
        waiting.push(clades[i])
    while waiting.size:
        result.push(waiting.pop())
    return result.to_array()
