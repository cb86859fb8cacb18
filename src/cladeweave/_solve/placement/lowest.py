"""`placement=lowest`: the order in which the engine expands nodes, by lengths or by shapes."""

from __future__ import annotations

from cladeweave._base import progress
from cladeweave._base.errors import VerificationError
from cladeweave._build.buildst.engine import build_in_order
from cladeweave._solve.placement.heights import (
    TIED,
    Sharing,
    above_dated_nodes,
    distinct_trees,
    with_ties_broken,
)
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Reals, gather_reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import concatenate, contract
from cladeweave._trees.verify import verify_displays

# Heights are equal if they differ by less than this share of the greatest.
SAME_HEIGHT = 1e-7


def with_heights(trees: Profile, branch_lengths: str) -> Profile:
    """The shapes, and unless those alone are to decide, the heights of their nodes."""
    shapes = Profile(trees.forest, is_backbone=trees.is_backbone)
    if branch_lengths == "none" or not trees.lengths:
        return shapes
    from cladeweave._solve.placement.scales import common_heights

    heights, is_measured = common_heights(trees, are_ages=branch_lengths == "ages")
    return shapes._replace(heights=heights, is_measured=is_measured)


def lowest_tree(kept: Profile, taxonomy: Forest | None = None) -> Forest:
    """A tree that is checked to display the kept trees and the taxonomy, which must fit them."""
    progress.report("placing the clades")
    forest, heights, is_measured = kept.forest, kept.heights, kept.is_measured
    if taxonomy is not None:
        forest = concatenate([forest, taxonomy], forest.species_count)
    added = forest.node_count - kept.forest.node_count
    is_measured = is_measured + arrays.ints(added, 0)
    if heights and 0 not in is_measured:
        tree = _built(forest, heights)
    else:
        # A taxonomy shares all species, and so would make every node count as tied.
        priorities = Sharing(kept.forest).priorities() + arrays.reals(added, 2 * TIED)
        for backbone in arrays.marked(kept.is_backbone):
            low, high = forest.start[backbone : backbone + 2]
            priorities[low:high] = arrays.reals(high - low, 3 * TIED)
        tree = _by_shapes(forest, with_ties_broken(priorities, heights) if heights else priorities)
        if heights and 1 in is_measured:
            heights = heights + arrays.reals(added, 0)
            above_dated_nodes(forest, tree, heights, is_measured, 2 * SAME_HEIGHT)
            tree = _built(forest, heights)
    # No input says that a component is a clade.
    tree = contract(tree, arrays.where_not(tree.parent, 0))[0]
    verify_displays(tree, forest)
    return tree


def _by_shapes(forest: Forest, priorities: Reals) -> Forest:
    if forest.is_binary():
        return _built(forest, priorities)
    if len(distinct := distinct_trees(forest)) < forest.tree_count:  # a copy ties nothing down
        trees = Profile(forest, heights=priorities).subset(distinct)
        forest, priorities = trees.forest, trees.heights
    sharing = Sharing(forest, with_twins=True)
    rest, origins = sharing.without_free_children()
    tree = _built(rest, gather_reals(priorities, origins))
    return sharing.with_free_children(tree, rest, origins)


def _built(forest: Forest, priorities: Reals) -> Forest:
    tree = build_in_order(forest, priorities, SAME_HEIGHT).tree
    if tree is None:
        raise VerificationError("the clades that were kept are incompatible")
    return tree
