"""What the user should know of the weights that the policy was given."""

from __future__ import annotations

from cladeweave._base.policies import POLICIES
from cladeweave._base.remarks import Log
from cladeweave._prepare.collection import Collection
from cladeweave._solve.policies.vote.margins import clade_values, trees_without_values


def warn_of_weights(collection: Collection, log: Log) -> None:
    settings, trees, tree_id = collection.settings, collection.trees, collection.catalog.tree_id
    if not settings.policy.takes_weights:
        weighing = " or ".join(name for name, policy in POLICIES.items() if policy.takes_weights)
        given = {
            "weights": settings.weights is not None and settings.branch_lengths == "none",
            "clade_weights": settings.clade_weights != "none",
        }
        for key in filter(given.get, given):
            log.warn(
                "{key} has no effect unless on_conflict is {others}.", key=key, others=weighing
            )
        return
    if weightless := [tree for tree, weight in enumerate(trees.weights or ()) if not weight]:
        log.warn(
            "weight 0 takes away a tree's vote, but not the tree: {trees:some}. Its species stay, "
            "and so may clades that no other tree contradicts. To leave a tree out, remove it from "
            "the input.",
            trees=list(map(tree_id, weightless)),
        )
    if collection.given_settings.clade_weights not in ("auto", "none"):
        are_lengths = settings.clade_weights == "length"
        edges = trees.lengths if are_lengths else trees.support
        values = clade_values(collection.forest, edges, are_lengths)
        if lacking := list(map(tree_id, trees_without_values(collection.forest, values))):
            log.warn(
                "clade_weights found no {kind} in {trees:tree}, whose clades got a neutral weight: "
                "{trees:some}.",
                kind=settings.clade_weights,
                trees=lacking,
            )
