"""The setting `duplicates`."""

from __future__ import annotations

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log, Remark, Remarks
from cladeweave._base.wording import counted, excerpt, some_of
from cladeweave._prepare.copies.families import species_counts, trees_with_duplicated_clades
from cladeweave._prepare.copies.individuals import average_copies, mark_duplicates
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile

_FOR_TREES = "individuals (for several samples of a species), paralogs (for gene families) or prune"


def without_duplicates(
    trees: Profile, raw: RawTrees, species_of_label: Ints, prune: bool, remarks: Remarks
) -> Profile:
    """For `error` and `prune`."""
    forest, log = trees.forest, remarks.log
    keep = _nodes_to_keep(trees, raw, species_of_label, "" if prune else _FOR_TREES, remarks)
    if prune and (families := trees_with_duplicated_clades(forest, species_counts(forest)[0])):
        level, template, facts, _ = log.pop()
        template += (
            " The copies in {families:tree} look like paralogs, each having relatives of its own: "
            "{families:some}. Pruning mixes what is left of them. Set duplicates to paralogs for "
            "gene families, or to individuals for several samples of a species."
        )
        ids = [raw.tree_id(trees.read_as[tree]) for tree in families]
        log.append(Remark(level, template, facts | {"families": ids}))
    if trees.lengths:
        average_copies(forest, keep, trees.lengths)
    return trees.restricted(keep)


def tell_of_individuals(before: Forest, after: Forest, read_as: Ints, remarks: Remarks) -> None:
    for read, was, now in zip(read_as, before.tree_sizes(), after.tree_sizes(), strict=True):
        if was > now:
            remarks.actions[read].append(
                f"joined {was:,} individuals into {counted(now, 'species')}"
            )


def marked_copies(
    raw: RawTrees, species_of_label: Ints, names: list[str], prune: bool, log: Log
) -> tuple[Forest, Ints]:
    """A taxonomy or a reference as written, on species, and 1 for each of its nodes to keep."""
    written, remarks = raw.forest.relabel(species_of_label, len(names)), Remarks()
    tree = Profile(written, read_as=arrays.ints(1, 0), names=names)
    keep = _nodes_to_keep(tree, raw, species_of_label, "" if prune else "prune", remarks)
    log += remarks.log
    return written, keep


def _nodes_to_keep(
    trees: Profile, raw: RawTrees, species_of_label: Ints, remedy: str, remarks: Remarks
) -> Ints:
    """Copies that form a clade become one leaf. Others are refused with the `remedy`, or pruned."""
    names, keep = trees.names, arrays.ints(trees.forest.node_count, 1)
    collapsed, scattered = (
        {trees.read_as[tree]: species for tree, species in found.items()}
        for found in mark_duplicates(trees.forest, keep)
    )
    for tree, species in scattered.items():
        if remedy:
            raise _refusal(raw, tree, species[0], species_of_label, names, remedy)
    for found, action, warning in (
        (
            collapsed,
            "collapsed copies of",
            "copies of a species formed a clade and became one leaf",
        ),
        (scattered, "pruned", "a species in separate places was removed (duplicates=prune)"),
    ):
        places = []
        for tree, species in found.items():
            listed = sorted(names[s] for s in species)
            remarks.actions[tree].append(f"{action} {', '.join(listed)}")
            places.append(f"{raw.tree_id(tree)} ({some_of(listed)})")
        if places:
            remarks.log.warn("in {places:tree}, " + warning + ": {places:some}.", places=places)
    return keep


def _refusal(
    raw: RawTrees, tree: int, species: int, species_of_label: Ints, names: list[str], remedy: str
) -> InputError:
    label = raw.forest.species
    leaves = [
        node
        for node in range(raw.forest.start[tree], raw.forest.start[tree + 1])
        if label[node] >= 0 and species_of_label[label[node]] == species
    ]
    written = sorted({raw.labels[label[node]] for node in leaves})
    spellings = f" (as {some_of(list(map(excerpt, written)))})" if len(written) > 1 else ""
    return InputError(
        f"{raw.node_place(leaves[-1])}: species {excerpt(names[species])} occurs in separate "
        f"places of this tree{spellings}. Rename or remove a copy, or set duplicates to {remedy}."
    )
