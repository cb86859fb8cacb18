"""Take clades in order, and keep each one that is compatible with those kept before it."""

from __future__ import annotations

from bisect import bisect_left

from cladeweave._base.errors import VerificationError
from cladeweave._base.parallel import map_in_order
from cladeweave._build.buildst.engine import build
from cladeweave._build.greedy.incremental import StuckParts
from cladeweave._build.greedy.one_by_one import try_one_by_one
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, gather
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import contract
from cladeweave._trees.verify import verify_displays

BUNDLE_NODES = 50_000  # enough to repay a process, and few enough for the processor's cache
# Parting costs more than it saves on a small forest, or if one set has nearly all the leaves.
FEW_NODES, NEARLY_ALL = 300, 0.8


def keep_greedily(forest: Forest, order: Ints, known_compatible: int = 0) -> Forest:
    """The forest with only the kept clades. The first `known_compatible` need no trial."""
    return contract(forest, greedy_marks(forest, order, known_compatible))[0]


def greedy_marks(forest: Forest, order: Ints, known_compatible: int = 0) -> Ints:
    """For each node, 1 if it is a clade of `order` that is kept."""
    return _select(forest, order, known_compatible)[0]


def greedy_tree(forest: Forest, order: Ints, known_compatible: int = 0) -> Forest:
    """BUILD's tree for the kept clades, checked to display them."""
    marks, tree = _select(forest, order, known_compatible)
    kept = contract(forest, marks)[0]
    if tree is None and (tree := build(kept).tree) is None:
        raise VerificationError("the clades that were kept are incompatible")
    verify_displays(tree, kept)
    return tree


def _select(forest: Forest, order: Ints, known_compatible: int) -> tuple[Ints, Forest | None]:
    """The marks, and their tree if that came with them.

    Only clades that are active where BUILD gets stuck on all of them need a trial.
    """
    if order and forest.node_count <= FEW_NODES:
        return try_one_by_one(forest, order, known_compatible)
    marks = arrays.ints(forest.node_count, 0)
    arrays.mark(marks, order)
    listed, origins = contract(forest, marks)
    outcome = build(listed)
    if outcome.tree is not None:
        return marks, outcome.tree
    leaves = arrays.tally(gather(outcome.stuck, listed.species), listed.species_count + 1)
    if max(leaves) > NEARLY_ALL * listed.leaf_count():
        del marks, listed, origins, outcome, leaves
        return try_one_by_one(forest, order, known_compatible)
    parts = StuckParts(listed, outcome.stuck, origins, BUNDLE_NODES)
    forests, bundles = parts.forests, gather(parts.bundle, order)
    turns, new_order = Groups(bundles, len(forests)), gather(parts.new_node, order)
    del marks, listed, origins, outcome, parts

    def kept_turns(bundle: int) -> Ints:
        own = turns.of(bundle)
        clades = gather(new_order, own)
        kept = try_one_by_one(forests[bundle], clades, bisect_left(own, known_compatible))[0]
        return gather(own, arrays.marked(gather(kept, clades)))

    sizes = [part.node_count for part in forests]
    by_bundle = map_in_order(kept_turns, range(len(sizes)), sizes, BUNDLE_NODES)
    result = arrays.ints(forest.node_count, 0)
    for places in [arrays.indices_of(bundles, -1), *by_bundle]:
        arrays.mark(result, gather(order, places))
    return result, None
