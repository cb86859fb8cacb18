"""The stages of a run, as the library, the command line and the workflow all call them.

Load the input, prepare it, solve (whole, or batch by batch and then join), merge, and write.
"""

from __future__ import annotations

from cladeweave._base.errors import InputError
from cladeweave._base.policies import POLICIES
from cladeweave._base.remarks import Log
from cladeweave._prepare.collection import Collection
from cladeweave._prepare.loading import Input
from cladeweave._prepare.pipeline import prepare
from cladeweave._solve.merge import supertree
from cladeweave._solve.merge.conflicts import Conflict
from cladeweave._solve.merge.merged import Merged
from cladeweave._solve.merge.supertree import (
    conflicts_of,
    constrained_by_backbone,
    refuse_foreign_lengths,
)
from cladeweave._solve.policies.interface import Options
from cladeweave._solve.solver import Batch, Solution, join, solve
from cladeweave._trees.profile import NO_REALS

__all__ = [
    "Input",
    "conflicts",
    "examined",
    "join",
    "merge",
    "prepare",
    "refuse_foreign_lengths",
    "solve",
    "whole",
]


def conflicts(collection: Collection) -> list[Conflict]:
    """Among the trees, and between them and any backbone."""
    collection = collection._replace(settings=collection.settings._replace(on_conflict="fail"))
    collection, solution = examined(collection, solve(whole(collection)))
    if constrained := constrained_by_backbone(collection, solution, Log()):
        collection, solution = constrained.collection, constrained.solution
    return conflicts_of(collection, solution)


def whole(collection: Collection) -> Batch:
    """Only what solving uses, so that a change in anything else leaves the batches the same."""
    if collection.nested and not (policy := collection.settings.policy).takes_nested_taxa:
        reason = ": it takes no notice of roots, on which taxa depend" * policy.is_for_genes
        others = [name for name, p in POLICIES.items() if p.module and p.takes_nested_taxa]
        raise InputError(
            f"on_conflict={collection.settings.on_conflict} cannot be used with "
            f"nested_taxa{reason}. Use {' or '.join(others)}, or leave out nested_taxa."
        )
    options = Options(*(getattr(collection.settings, key) for key in Options._fields))
    trees = collection.trees
    if options.clade_weights == "none":
        trees = trees.with_edges(trees.forest, NO_REALS, NO_REALS)
    returns_kept = collection.nested or collection.taxonomy is not None
    return Batch(trees, collection.components, options, collection.nested, returns_kept)


def examined(collection: Collection, solution: Solution) -> tuple[Collection, Solution]:
    """Both, with any misplaced tips named. Under `vote` the trees are solved again without them."""
    if not solution.witnesses and collection.backbone is None:
        return collection, solution
    from cladeweave._solve.merge import misplaced_tips

    return misplaced_tips.examined(collection, solution, lambda own: solve(whole(own)))


def merge(collection: Collection, solution: Solution) -> Merged:
    return supertree.merge(*examined(collection, solution))
