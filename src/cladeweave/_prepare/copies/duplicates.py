"""The setting `duplicates`."""

from __future__ import annotations

from collections.abc import Sequence

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log, Remark, Remarks
from cladeweave._base.wording import counted, excerpt, some_of
from cladeweave._prepare.copies.families import species_counts, trees_with_duplicated_clades
from cladeweave._prepare.copies.individuals import average_copies, mark_duplicates
from cladeweave._read.reader import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile

_FOR_TREES = "individuals (for several samples of a species), paralogs (for gene families) or prune"


def without_duplicates(
    trees: Profile, raw: RawTrees, species_of_label: Ints, prune: bool, remarks: Remarks
) -> Profile:
    """For `error` and `prune`."""
    forest, names, log = trees.forest, trees.names, remarks.log
    keep = arrays.ints(forest.node_count, 1)
    unmark_duplicates(
        forest,
        keep,
        raw,
        species_of_label,
        names,
        prune,
        remarks.actions,
        log,
        _FOR_TREES,
        trees.read_as,
    )
    if prune and (families := trees_with_duplicated_clades(forest, species_counts(forest)[0])):
        level, template, facts = log.pop()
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


def unmark_duplicates(
    forest: Forest,
    keep_nodes: Ints,
    raw: RawTrees,
    species_of_label: Ints,
    names: list[str],
    prune: bool,
    actions: dict[int, list[str]],
    log: Log,
    remedy: str = "prune",
    read_as: Sequence[int] = range(1),
) -> None:
    """Copies that form a clade become one leaf; other copies are pruned or refused."""
    collapsed, scattered = (
        {read_as[tree]: species for tree, species in found.items()}
        for found in mark_duplicates(forest, keep_nodes)
    )
    for tree, species in scattered.items():
        if not prune:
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
            actions[tree].append(f"{action} {', '.join(listed)}")
            places.append(f"{raw.tree_id(tree)} ({some_of(listed)})")
        if places:
            log.warn("in {places:tree}, " + warning + ": {places:some}.", places=places)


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
