"""What the evidence has to tell the user in words."""

from __future__ import annotations

from cladeweave._base.wording import SHOWN, counted, some_of
from cladeweave._evidence.stability import hanging_groups
from cladeweave._prepare.collection import Collection
from cladeweave._solve.merge.merged import Merged
from cladeweave._trees.reshape import concatenate


def warn_of_hanging_trees(merged: Merged) -> list[str]:
    """A taxonomy can hold a tree in place as another tree can, and so can nested taxa and ages."""
    collection = merged.collection
    if merged.placed_by_lengths and collection.settings.branch_lengths == "ages":
        return []
    forest, taxonomy = collection.forest, collection.taxonomy
    if taxonomy is not None:
        forest = concatenate([forest, taxonomy.tree], taxonomy.tree.species_count)
    groups = hanging_groups(forest) if forest.tree_count > 1 and not collection.nested else []
    if not groups:
        return []

    def name(tree: int) -> str:
        is_input = tree < collection.forest.tree_count
        return collection.catalog.tree_id(tree) if is_input else "the taxonomy"

    places = [
        f"{name(tree)}{f' with {count - 1:,} more' if count > 1 else ''} hangs on {name(anchor)} "
        f"by {collection.names[species]}"
        for tree, count, species, anchor in groups[:SHOWN]
    ]
    places += [""] * (len(groups) - len(places))
    return [
        "one shared species cannot say how trees fit together, so the supertree's arrangement "
        f"there is one of many: {some_of(places, '; ')}. Add a tree or a taxonomy that has two "
        "species of each side."
    ]


def limit_notes(collection: Collection, open_clades: int, cut_lists: int) -> list[str]:
    notes = []
    if open_clades and collection.nested:
        notes.append("forced clades are not worked out for nested taxa, so none is marked as one.")
    elif open_clades:
        notes.append(
            f"a work limit left it open whether {counted(open_clades, 'clade')} are forced. Those "
            "cells of clades.tsv are empty, and supertree.forced.nwk lacks the clades."
        )
    if cut_lists:
        notes.append(
            f"a work limit ended the search for trees_for_contradicting in "
            f"{counted(cut_lists, 'row')} of rejected.tsv. Those cells end in (+? more)."
        )
    return notes
