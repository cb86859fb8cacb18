"""Where the species tree is rooted."""

from __future__ import annotations

from cladeweave._quartets.lineup import Parts
from cladeweave._quartets.tally import Tally
from cladeweave._solve.policies.coalescent.unrooted import UnrootedTree
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest
from cladeweave._trees.rerooter import Rerooter


def best_root_edge(tree: UnrootedTree, tally: Tally) -> tuple[int, int]:
    """The edge on which a root agrees best with the rooted triplets of the genes."""
    edges = tree.edges()
    steps: dict[tuple[int, int], tuple[int, Parts]] = {}
    for came_from, node in edges:
        beyond = tree.beyond[node]
        ahead = [other for other in beyond if other != came_from]
        for one, other in zip(ahead, reversed(ahead), strict=True):
            parts = (tree.lineup.root, beyond[came_from], beyond[one], beyond[other])
            steps[node, one] = came_from, parts
    weights = tally.all_weights([parts for _, parts in steps.values()])
    score = {edges[0]: 0.0}
    for ((node, onward), (came_from, _)), (before, after, _) in zip(
        steps.items(), weights, strict=True
    ):
        score[node, onward] = score[came_from, node] + (after - before)
    return max(edges, key=score.__getitem__)


def root_on_outgroup(tree: Forest, choices: Ints) -> tuple[Forest, bool]:
    """As an input tree would be rooted; and whether the outgroup is monophyletic."""
    rerooter = Rerooter(tree, arrays.reals(0, 0), arrays.reals(0, 0))
    codes = arrays.longs(0, 0)
    codes.extend(range(tree.species_count))
    is_clade = rerooter.on_outgroup(0, choices, rerooter.first_outgroup(0, choices), codes)
    return rerooter.finish()[0], is_clade
