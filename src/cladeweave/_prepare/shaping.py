"""The third step: roots, copies of a species and weak edges.

Gene families are cut first, since each part needs a root. Roots are inferred last, since only the
clades that are left should have a say.

Both halves of a new root's edge have its support. Copies that become one leaf lie at their mean
depth. Unless it is a midpoint, a new root divides its edge so that the leaves on the two sides are
equally far away on average. That gives a dated tree its true root. If the edge has no such point,
the root lies in its middle.
"""

from __future__ import annotations

from itertools import compress
from typing import TYPE_CHECKING

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._base.wording import some_of
from cladeweave._prepare.automatic import Automatic
from cladeweave._prepare.backbone import Backbone
from cladeweave._prepare.copies.duplicates import tell_of_individuals, without_duplicates
from cladeweave._prepare.copies.individuals import has_duplicates, join_individuals
from cladeweave._prepare.diagnosis import diagnose
from cladeweave._prepare.filters.removal import Filters
from cladeweave._prepare.names.renaming import Renamer
from cladeweave._prepare.naming import Named
from cladeweave._prepare.reading import Reading
from cladeweave._prepare.roots.marks import warn_of_written_roots
from cladeweave._prepare.roots.rooting import Rooting
from cladeweave._prepare.support.contraction import Contraction, read_support
from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._read.formats.document import ROOTED
from cladeweave._read.raw_trees import RawTrees
from cladeweave._trees import arrays
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_REALS, ROOTLESS, Profile
from cladeweave._trees.reshape import suppress_unary

if TYPE_CHECKING:
    from cladeweave._prepare.classifying import RootingGuide


def shape_trees(
    reading: Reading,
    raw: RawTrees,
    named: Named,
    renamer: Renamer,
    guide: RootingGuide | None,
    filters: Filters,
    backbone: Backbone | None,
) -> tuple[Profile, Automatic]:
    """Rooted and pruned trees, none of them empty. The species keep the numbers of `named`."""
    given, remarks = reading.settings, reading.remarks
    forest = suppress_unary(named.forest, NO_REALS, NO_REALS)[0]
    automatic = Automatic(given, diagnose(forest, raw, given))
    automatic.choose_policy(forest)
    is_for_genes = automatic.settings.policy.is_for_genes
    support = read_support(reading.with_support_texts(raw) if is_for_genes else raw, given)
    edges = suppress_unary(named.forest, raw.lengths, support.values)
    source, is_sampled = automatic.choose_sources(raw)
    trees = Profile(
        *edges, read_as=arrays.count(0, forest.tree_count), names=named.names, source=source,
        is_sampled=is_sampled,
    )  # fmt: skip
    marks = automatic.choose_roots(trees, raw)
    automatic.choose_edges(trees, raw)
    automatic.choose_placement(forest)

    settings = automatic.settings
    if settings.uses_support:
        remarks.log += support.log
    elif settings.support_field or settings.support_max:
        remarks.log.warn(
            "support_field and support_max have no effect unless min_support is set, or "
            "clade_weights is support."
        )
    rooting = Rooting(
        raw, named.names, renamer, guide.members if guide else None, settings, remarks
    )
    if given.unrooted != "auto":
        warn_of_written_roots(forest, raw, settings, remarks)
    elif raw.marks.count(ROOTED) < len(marks):
        rooting.refuse_unknown_outgroup()
    trees = filters.apply(trees, raw, NameIndex(named.names, renamer), marks, rooting)
    if 0 in (sizes := trees.forest.tree_sizes()):
        trees, marks = trees.without_empty_trees(), bytearray(compress(marks, sizes))
    filtered = trees.forest
    if not settings.uses_support:
        trees = trees._replace(support=NO_REALS)
    copies = settings.duplicates if has_duplicates(trees.forest) else None
    if copies == "paralogs":
        from cladeweave._prepare.roots.paralogs import split_paralogs

        codes, keep_roots = rooting.name_codes, rooting.policy == "as_written"
        trees, marks = split_paralogs(trees, marks, codes, keep_roots, remarks)
    trees = rooting.apply(trees, marks)

    skips = rooting.policy == "skip" and ROOTLESS in trees.roots
    if skips:
        # Every node of a rootless tree gathers 0.
        is_rooted = arrays.where_not(trees.roots, ROOTLESS)
        trees = trees.restricted(arrays.gather(is_rooted, trees.forest.tree_of_nodes()))
    before = trees.forest
    if copies in ("error", "prune"):
        trees = without_duplicates(trees, raw, named.species_of_label, copies == "prune", remarks)
        remarks.counts["pruned"] += before.leaf_count() - trees.forest.leaf_count()
    rooting.warn_of_rootless(trees)
    if copies or skips:
        _tell_of_losses(raw, named.names, filtered, before, trees, remarks)
        trees = trees.without_empty_trees()
    trees = Contraction(raw, support, settings, given.min_length is not None, remarks).apply(trees)
    if copies == "individuals":
        joined = trees.with_edges(*join_individuals(*trees.edges))
        tell_of_individuals(trees.forest, joined.forest, trees.read_as, remarks)
        trees = joined._replace(samples=Profile(*trees.edges))
    if ROOTLESS in trees.roots:
        from cladeweave._prepare.roots.samples import with_shared_roots

        rooted = backbone.guide(len(named.names)) if backbone else None
        if not rooted and guide and guide.taxonomy:
            rooted = guide.taxonomy.tree
        trees = with_shared_roots(trees, rooting.name_codes, rooted, settings.policy.is_for_genes)
    return trees, automatic


def _tell_of_losses(
    raw: RawTrees,
    names: list[str],
    given: Forest,
    unpruned: Forest,
    trees: Profile,
    remarks: Remarks,
) -> None:
    left = trees.forest
    for tree, was, now in zip(trees.read_as, unpruned.tree_sizes(), left.tree_sizes(), strict=True):
        if was and not now:
            remarks.actions[tree].append("skipped: no species left")
            remarks.log.warn("duplicates=prune left nothing of {tree}.", tree=raw.tree_id(tree))
    if not left.node_count:
        raise InputError(
            f"no tree is left of {some_of([d.path for d in raw.documents])}: all were skipped "
            "or pruned away. Check outgroup, unrooted and duplicates."
        )
    had, has = (
        arrays.tally(given.species, len(names)),
        arrays.tally(left.species, len(names)),
    )
    lost = sorted(name for name, was, now in zip(names, had, has, strict=True) if was and not now)
    if lost:
        remarks.log.warn(
            "skipping and pruning (unrooted, duplicates) left {lost:species} in no tree: "
            "{lost:some}.",
            lost=lost,
        )
