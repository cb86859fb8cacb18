"""The third step: roots, copies of a species and weak edges.

Gene families are cut first, since each part needs a root. Roots are inferred last, since only the
clades that are left should have a say.
"""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._base.settings.declarations import Settings
from cladeweave._base.wording import counted, some_of
from cladeweave._prepare.copies.duplicates import tell_of_individuals, without_duplicates
from cladeweave._prepare.copies.individuals import join_individuals
from cladeweave._prepare.copies.marking import has_duplicates
from cladeweave._prepare.names.renaming import Renamer
from cladeweave._prepare.naming import Named
from cladeweave._prepare.roots.marks import effective_marks
from cladeweave._prepare.roots.rooting import Rooting
from cladeweave._prepare.support.contraction import Contraction
from cladeweave._read.reader import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.edge_values import EdgeValues, Measured
from cladeweave._trees.edges import suppress_unary, whole_root_edges
from cladeweave._trees.forest import Forest
from cladeweave._trees.gene_trees import Roots, Samples
from cladeweave._trees.rerooter import rooted_at


class Shaped(NamedTuple):
    """The species are still numbered as `Named` has them."""

    forest: Forest
    """Rooted and pruned. No tree is empty."""
    edges: EdgeValues
    read_as: Ints
    """The number, as read, of each tree."""
    roots: Roots
    samples: Samples | None


def shape_trees(
    raw: RawTrees, named: Named, renamer: Renamer, settings: Settings, remarks: Remarks
) -> Shaped:
    contraction = Contraction(raw, settings, remarks)
    trees = Measured(*suppress_unary(named.forest, raw.lengths, contraction.support))
    rooting = Rooting(raw, named.names, renamer, settings, remarks)
    marks = effective_marks(trees.forest, raw, settings, remarks)
    read_as = arrays.count(0, len(marks))
    copies = settings.duplicates if has_duplicates(trees.forest) else None
    if copies == "paralogs":
        from cladeweave._prepare.roots.paralogs import split_paralogs

        codes, keep_roots = rooting.name_codes, rooting.policy == "as_written"
        trees, marks, read_as = split_paralogs(trees, marks, codes, keep_roots, remarks)
    trees = rooting.apply(trees, marks, read_as)
    origins, is_rootless = rooting.origins, rooting.is_rootless

    if copies or (rooting.policy == "skip" and any(is_rootless)):
        if rooting.policy == "skip":
            # Every node of a rootless tree gathers 0.
            is_rooted = arrays.where(is_rootless, 0)
            trees = trees.restricted(arrays.gather(is_rooted, trees.forest.tree_of_nodes()))
        before = trees.forest
        if copies in ("error", "prune"):
            trees = without_duplicates(
                trees, raw, named.species_of_label, named.names, copies == "prune", remarks
            )
        _tell_of_losses(raw, named, before, trees.forest, remarks)
        trees, left = trees.without_empty_trees()
        read_as, origins, is_rootless = (
            arrays.gather(values, left) for values in (read_as, origins, is_rootless)
        )
    if contraction.applies:
        keep = arrays.ints(trees.forest.node_count, 1)
        judged = trees.lengths and whole_root_edges(
            trees.forest, trees.lengths, origins, inner_only=True
        )
        contraction.unmark(trees.forest, EdgeValues(judged, trees.support), read_as, keep)
        trees = trees.restricted(keep)
    samples = None
    if copies == "individuals":
        samples = Samples(trees.forest, trees.edges)
        trees = Measured(*join_individuals(*trees))
        tell_of_individuals(samples.forest, trees.forest, read_as, remarks)
    if rooting.policy == "infer" and any(is_rootless):
        from cladeweave._prepare.roots.inference import infer_roots

        roots = infer_roots(trees.forest, trees.lengths, rooting.name_codes, is_rootless)
        trees = Measured(*rooted_at(*trees, roots))
    return Shaped(
        trees.forest, trees.edges, read_as, Roots(origins, rooting.outgroup.choices), samples
    )


def _tell_of_losses(
    raw: RawTrees, named: Named, unpruned: Forest, left: Forest, remarks: Remarks
) -> None:
    for tree, (was, now) in enumerate(zip(unpruned.tree_sizes(), left.tree_sizes(), strict=True)):
        if was and not now:
            remarks.actions[tree].append("skipped: no species left")
            remarks.warnings.append(f"duplicates=prune left nothing of {raw.tree_id(tree)}.")
    if not left.node_count:
        raise InputError(
            f"no tree is left of {some_of([d.path for d in raw.documents])}: all were skipped "
            "or pruned away. Check outgroup, unrooted and duplicates."
        )
    names = named.names
    had, has = (
        arrays.tally(named.forest.species, len(names)),
        arrays.tally(left.species, len(names)),
    )
    lost = sorted(name for name, was, now in zip(names, had, has, strict=True) if was and not now)
    if lost:
        remarks.warnings.append(
            f"skipping and pruning (unrooted, duplicates) left {counted(len(lost), 'species')} "
            f"in no tree: {some_of(lost)}."
        )
