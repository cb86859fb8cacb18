"""An order in which to try the clades of trees whose roots are in doubt."""

from __future__ import annotations

from cladeweave._trees import arrays, codes
from cladeweave._trees.arrays import Ints, Sorter
from cladeweave._trees.forest import Forest

SHARE_STEPS = 1 << 24


def surest_first(forest: Forest, name_codes: Ints, turns: Ints) -> Ints:
    """The clades by their trees' turns, and then by their share of the tree's leaves.

    A root seldom lies in a small clade. The order of the input has no say.
    """
    result = forest.clades()
    clade, turn = arrays.view(result), arrays.view(turns)
    size, start = arrays.view(forest.leaves_below()), arrays.view(forest.start)
    tree_of = arrays.view(forest.tree_of_nodes())
    code = arrays.long_view(codes.position_codes(forest, name_codes))
    sorter = Sorter(len(clade))
    for i in range(len(clade)):
        sorter.keys[i], sorter.items[i] = code[2 * clade[i] + 1], clade[i]
    sorter.sort(len(clade))
    for i in range(len(clade)):
        tree = tree_of[sorter.items[i]]
        sorter.keys[i] = SHARE_STEPS * size[sorter.items[i]] // size[start[tree]]
        sorter.keys[i] += SHARE_STEPS * turn[tree]
    sorter.sort(len(clade))
    for i in range(len(clade)):
        clade[i] = sorter.items[i]
    return result
