"""The user's reference tree, put in the place of the supertree."""

from __future__ import annotations

from cladeweave._base.remarks import Log
from cladeweave._prepare.collection import Collection
from cladeweave._prepare.names.spelling import fold
from cladeweave._prepare.reference import Reference
from cladeweave._prepare.roots.positions import THREE_WAY, root_shapes
from cladeweave._prepare.taxonomy.tree import Taxonomy
from cladeweave._read.formats.document import ROOTED, UNROOTED
from cladeweave._solve.merge.merged import Phylogeny
from cladeweave._solve.merge.rerooting import least_conflicting, on_outgroup
from cladeweave._solve.merge.taxa import clade_names
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import images
from cladeweave._trees.arrays import Ints
from cladeweave._trees.codes import name_codes
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import ESTIMATED, NO_INTS, Profile
from cladeweave._trees.reshape import restrict


def in_place_of(
    supertree: Phylogeny, collection: Collection, taxonomy: Taxonomy | None, log: Log
) -> Phylogeny:
    reference = collection.reference
    assert reference is not None
    names = collection.names + reference.own_names
    tree = _rooted(reference, name_codes(fold(names)), supertree.tree, collection, log)
    places = _place_taxa(taxonomy, tree) if taxonomy else NO_INTS
    return Phylogeny(
        tree,
        names,
        taxon_places=places,
        clade_names=clade_names(taxonomy, places, tree) if taxonomy else {},
        # A reference that was rooted like the supertree has as arbitrary a root.
        root_is_arbitrary=supertree.root_is_arbitrary and reference.mark != ROOTED,
    )


def _rooted(
    reference: Reference, codes: Ints, supertree: Forest, collection: Collection, log: Log
) -> Forest:
    written = Profile(reference.tree)
    if rooted := on_outgroup(written, collection.trees.outgroup, codes, "reference", log):
        return rooted.forest
    if written.forest.leaf_count() < 3:
        return written.forest
    best, before, after = least_conflicting(written, supertree, codes)
    if _is_unrooted(reference, collection, has_better_root=after < before):
        log.note(
            "took the reference as unrooted, and rooted it where it conflicts least with the "
            "supertree. To keep its root, start it with [&R]."
        )
        return best.forest
    if after < before:
        log.warn(
            "the reference was taken as rooted, but another root would cut its clades that "
            "conflict with the supertree from {before:,} to {after:,}. If its root is arbitrary, "
            "as ASTRAL's is, set outgroup or start the tree with [&U].",
            before=before,
            after=after,
        )
    return written.forest


def _is_unrooted(reference: Reference, collection: Collection, has_better_root: bool) -> bool:
    if reference.mark in (ROOTED, UNROOTED):
        return reference.mark == UNROOTED
    origins = collection.trees.roots
    if collection.settings.ignore_roots or 2 * origins.count(ESTIMATED) > len(origins):
        return True
    # A rooted tree may have a polytomy at its root, but seldom with lengths and no other.
    return root_shapes(reference.tree)[0] == THREE_WAY and (
        reference.has_lengths or has_better_root
    )


def _shared_nodes(forest: Forest, tree: Forest) -> Ints:
    """Marks all nodes but the leaves whose species `tree` lacks."""
    return arrays.gather(arrays.tally(tree.species, tree.species_count), forest.species)


def _place_taxa(taxonomy: Taxonomy, tree: Forest) -> Ints:
    """The clade of `tree` that each taxon is on the species that they share, or -1."""
    shared, origins = restrict(taxonomy.tree, _shared_nodes(taxonomy.tree, tree))
    verdicts, image = Concordance(shared, tree).verdicts, images(shared, tree)
    place_of = {old: image[new] for new, old in enumerate(origins) if verdicts[new] > 0 or not new}
    places = arrays.ints_of(place_of.get(node, -1) for node in taxonomy.nodes)
    return places
