"""What the user should know of the weights that the policy was given."""

from __future__ import annotations

from cladeweave._base.policies import POLICIES
from cladeweave._base.wording import counted, some_of
from cladeweave._prepare.collection import Collection
from cladeweave._solve.policies.vote.margins import clade_values, trees_without_values


def weighting_warnings(collection: Collection) -> list[str]:
    settings, trees = collection.settings, collection.trees
    if not settings.policy.takes_weights:
        weighing = " or ".join(name for name, policy in POLICIES.items() if policy.takes_weights)
        given = {
            "weights": settings.weights is not None and settings.branch_lengths == "none",
            "clade_weights": settings.clade_weights != "none",
        }
        return [
            f"{key} has no effect unless on_conflict is {weighing}."
            for key in filter(given.get, given)
        ]

    def listed(numbers: list[int]) -> str:
        return some_of(list(map(collection.catalog.tree_id, numbers)))

    warnings = []
    if weightless := [tree for tree, weight in enumerate(trees.weights or ()) if not weight]:
        warnings.append(
            f"weight 0 takes away a tree's vote, but not the tree: {listed(weightless)}. Its "
            "species stay, and so may clades that no other tree contradicts. To leave a tree out, "
            "remove it from the input."
        )
    if settings.clade_weights != "none":
        are_lengths = settings.clade_weights == "length"
        edges = trees.lengths if are_lengths else trees.support
        values = clade_values(collection.forest, edges, are_lengths)
        if lacking := list(trees_without_values(collection.forest, values)):
            warnings.append(
                f"clade_weights found no {settings.clade_weights} in "
                f"{counted(len(lacking), 'tree')}, whose clades got a neutral weight: "
                f"{listed(lacking)}."
            )
    return warnings
