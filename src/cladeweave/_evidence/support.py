"""One measure of support for each edge, and the tree without the edges that have too little."""

from __future__ import annotations

from cladeweave._base.remarks import Log
from cladeweave._evidence.clade_trees import Frequencies
from cladeweave._solve.merge.listing import cut_down
from cladeweave._solve.merge.merged import Merged
from cladeweave._solve.policies.interface import procedures
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Reals
from cladeweave._trees.comparison import Concordance

_ROUNDING = 1e-9


def with_quartets(merged: Merged) -> Merged:
    """With the policy's own measures, if it has any and they are not there yet."""
    collection, policy = merged.collection, merged.collection.settings.policy
    measure = procedures(policy).support if policy.module else None
    if measure is None or merged.quartets is not None:
        return merged
    return merged._replace(quartets=measure(collection.trees, collection.components, merged.tree))


def frequencies_for(merged: Merged) -> Frequencies:
    trees = merged.collection.trees
    return Frequencies(merged.tree, trees.weights or arrays.reals(trees.forest.tree_count, 1))


def support_of(merged: Merged) -> tuple[Reals, float]:
    """The local posterior or else the percentage of trees, and the value of full support."""
    if merged.quartets is not None:
        return merged.quartets.values.posterior, 1
    frequencies = frequencies_for(merged)
    Concordance(merged.collection.forest, merged.tree, [frequencies])
    return frequencies.percentages(), 100


def collapsed(merged: Merged) -> Merged:
    """An edge that no tree has a say on has no support to be low, and stays."""
    if not (least := merged.collection.settings.collapse_below):
        return merged
    merged = with_quartets(merged)
    support, full = support_of(merged)
    limit, keep = least * full / 100 * (1 - _ROUNDING), arrays.ints(0, 0)
    keep.extend(not value < limit for value in support)
    log = Log(merged.collection.remarks)
    log.note("collapse_below contracted {count:edge} of the result.", count=keep.count(0))
    collection = merged.collection._replace(remarks=tuple(log))
    merged = merged._replace(collection=collection, collapsed_edges=keep.count(0))
    return cut_down(merged, keep) if 0 in keep else merged
