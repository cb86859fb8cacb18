"""From a semi-labelled solution to what later stages take: ordinary trees on species, and names."""

from __future__ import annotations

from array import array

from cladeweave._base.policies import IN_RANK_ORDER
from cladeweave._build.buildst.expansion import higher_taxa
from cladeweave._prepare.collection import Collection, SpeciesList
from cladeweave._prepare.taxonomy.numbering import names_of
from cladeweave._prepare.taxonomy.tree import Taxonomy, reduced
from cladeweave._solve.merge import taxa
from cladeweave._solve.merge.merged import Merged
from cladeweave._solve.nested import reduction
from cladeweave._solve.nested.conflicts import name_conflicts
from cladeweave._solve.nested.reduction import Memberships
from cladeweave._solve.nested.remarks import tell_of_names, warn_of_open_places
from cladeweave._solve.nested.strategy import lowest_named_tree, named_tree, tree_of_kept
from cladeweave._solve.placement.lowest import Dated, with_heights
from cladeweave._solve.policies.interface import Options
from cladeweave._solve.solver import Solution
from cladeweave._solve.strategy import build_verified, displayed_clades
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather, gather_reals, inverse
from cladeweave._trees.components import Components, find_components
from cladeweave._trees.forest import Forest
from cladeweave._trees.named_trees import NestedSupertree
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import Selector, concatenate, name_ranks, sort_children
from cladeweave._trees.semi_labelled import (
    attach_names,
    named_inner_nodes,
    plain_trees,
    prune,
    restrict_to_names,
    without_inner_names,
)


def with_taxa(collection: Collection, solution: Solution, tree: Forest) -> Merged:
    return _Merge(collection, tree, solution.kept and solution.kept.forest).run(solution)


class _Merge:
    """Names keep the numbers of the given collection, but for those of `self.plain`."""

    def __init__(self, collection: Collection, tree: Forest, kept: Forest | None) -> None:
        self.given, self.names = collection, collection.names
        self.kept = kept or collection.forest
        self.without_taxonomy = self.named = _without_unused(tree, self.kept) if kept else tree
        self.by_lengths = False
        if collection.settings.places_lowest:
            self.without_taxonomy = self.named = self._lowest()
        self.taxonomy_left: Forest | None = None
        if collection.taxonomy is not None:
            self._add_taxonomy(collection.taxonomy)
            if collection.settings.places_lowest:
                self.named = self._lowest()
        self.memberships = Memberships(self.kept)
        self.taxa = gather(self.named.species, named_inner_nodes(self.named))
        self.exemplars = reduction.exemplars(
            self.memberships, self.taxa, collection.forest.species_count, self.names
        )
        self.warnings: list[str] = []
        self.species_tree = plain_trees(self.named)[0]
        self.plain = self._plain_collection()

    def run(self, solution: Solution) -> Merged:
        collection, ranks = self.plain, name_ranks(self.plain.names)
        tree = self.species_tree.relabel(self.number, len(collection.names))
        plain = sort_children(self._plain_subtrees(tree), collection.components.grouped(ranks))
        tree = sort_children(tree, ranks) if self.given.taxonomy else plain

        old_tree = tree.relabel(self.species, len(self.names))
        places = reduction.place_names(old_tree, self.memberships, self.taxa)
        nodes = gather(places, self.taxa)
        named, origins = attach_names(old_tree, nodes, self.taxa, len(self.names))
        is_only = not solution.witnesses and reduction.is_only_tree(old_tree, self.kept, places)
        texts = map(self.names.__getitem__, self.taxa)
        clade_names = {v: name for v, name in zip(nodes, texts, strict=True) if tree.species[v] < 0}
        warn_of_open_places(
            old_tree, self.memberships, places, clade_names, self.names, self.warnings
        )
        given = self.given._replace(components=collection.components)
        return Merged(
            collection, tree, plain, name_conflicts(given, solution.witnesses),
            self._taxon_places(tree, places), clade_names, self.warnings,
            nested=NestedSupertree(named, self.names, origins, is_only),
            placed_by_lengths=self.by_lengths, placed_by=self._placed_by(tree, clade_names),
        )  # fmt: skip

    def _lowest(self) -> Forest:
        """A kept node is as high as the common ancestor of its tips in the tree that it is from."""
        given, kept = self.given.trees, self.kept
        tips, origins = plain_trees(given.forest)
        dated = with_heights(given.reshaped(tips, origins), self.given.settings.branch_lengths)
        placed, self.by_lengths = Dated(kept), 1 in dated.is_measured
        if dated.heights:
            sources = reduction.source_nodes(without_inner_names(kept), tips)
            heights = gather_reals(dated.heights + arrays.reals(1, 0), sources)
            placed = Dated(kept, heights, gather(dated.is_measured + arrays.ints(1, 0), sources))
        return _without_unused(lowest_named_tree(placed, self.names), kept)

    def _add_taxonomy(self, taxonomy: Taxonomy) -> None:
        """It is one more tree, ranked last."""
        count, place = len(self.names), self.kept.tree_count
        last = attach_names(taxonomy.tree, taxonomy.nodes, taxonomy.numbers, count)[0]
        self.kept = concatenate([self.kept, last], count)
        named = named_tree(self.kept, self.names)
        if named is None:
            from cladeweave._solve.nested.choosing import choose

            trees = Profile(self.kept, names=self.names)
            self.kept = choose(trees, IN_RANK_ORDER, Options(), place).kept
            named = tree_of_kept(self.kept, self.names)
        self.named = _without_unused(named, self.kept)
        left, names = Selector(self.kept).take(array("i", [place]))
        self.taxonomy_left = left.relabel(names, count)

    def _plain_collection(self) -> Collection:
        """Each tip that stands for a taxon becomes one of its species, unless it was set aside."""
        given, everything = self.given, arrays.count(0, self.given.forest.tree_count)
        stays = reduction.names_in_common(given.forest, self.kept)
        left, origins = prune(given.forest, stays, arrays.ints(len(stays), 1))
        catalog = tell_of_names(given, stays, left, self.exemplars, self.warnings)
        forest, lowest = plain_trees(left)
        forest = forest.relabel(self.exemplars, len(self.names))
        forest, self.species = Selector(forest).take(everything)
        tree_species = self.species[:]
        self.species = arrays.joined(self.species, names_of(self.species_tree))
        if given.listed:
            is_species = arrays.where(higher_taxa(self.named), 0)
            is_species += arrays.ints(len(self.names) - len(is_species), 1)
            self.species = arrays.joined(
                self.species,
                arrays.marked(array("i", map(min, given.listed.is_listed, is_species))),
            )
        self.number = inverse(self.species, len(self.names))

        # A tip that only the taxonomy fills in may tie two components together.
        linked = find_components(given.forest.relabel(self.exemplars, len(self.names)))
        origins = gather(origins, lowest)
        outgroup = given.trees.outgroup + arrays.ints(len(self.names), -1)
        return given._replace(
            trees=given.trees.reshaped(forest, origins)._replace(
                names=list(map(self.names.__getitem__, self.species)),
                outgroup=gather(outgroup, tree_species),
            ),
            components=Components(
                linked.of_tree, gather(linked.of_species, tree_species), linked.count
            ),
            catalog=catalog,
            taxonomy=given.taxonomy and self._plain_taxonomy(given.taxonomy),
            listed=given.listed and self._plain_list(given.listed),
        )

    def _plain_list(self, listed: SpeciesList) -> SpeciesList:
        relatives = listed.relatives
        if relatives is not None:
            is_species = arrays.where_not(self.number, -1)
            relatives = reduced(relatives, gather(is_species, relatives.tree.species))
            relatives = relatives._replace(
                tree=relatives.tree.relabel(self.number, len(self.species))
            )
        return SpeciesList(gather(listed.is_listed, self.species), relatives)

    def _plain_taxonomy(self, taxonomy: Taxonomy) -> Taxonomy | None:
        assert self.taxonomy_left is not None
        stays = reduction.names_in_common(taxonomy.tree, self.taxonomy_left)
        tree = taxonomy.tree.relabel(gather(self.number, self.exemplars), len(self.species))
        taxonomy = reduced(taxonomy._replace(tree=tree), stays)
        return taxonomy if taxonomy.tree.node_count else None

    def _plain_subtrees(self, tree: Forest) -> Forest:
        """The supertree before the taxonomy, on the species of the plain trees."""
        forest = self.plain.forest
        if self.given.taxonomy is None:
            return tree
        before = plain_trees(self.without_taxonomy)[0]
        if set(names_of(before)) == set(self.species[: forest.species_count]):
            return before.relabel(self.number, forest.species_count)
        return build_verified(displayed_clades(self.plain.trees, tree).forest)

    def _placed_by(self, tree: Forest, clade_names: dict[int, str]) -> dict[int, str]:
        """The innermost named clade that holds a species of the trees too."""
        in_trees = self.plain.forest.species_count
        if tree.species_count == in_trees:
            return {}
        has_member = [0 <= species < in_trees for species in tree.species]
        for node in range(tree.node_count - 1, 0, -1):
            has_member[tree.parent[node]] |= has_member[node]
        around: list[str] = []
        for node, parent in enumerate(tree.parent):
            outer = around[parent] if node else "taxonomy"
            around.append(clade_names.get(node, outer) if has_member[node] else outer)
        return {s: name for s, name in zip(tree.species, around, strict=True) if s >= in_trees}

    def _taxon_places(self, tree: Forest, places: Ints) -> Ints:
        taxonomy = self.plain.taxonomy
        if taxonomy is None or self.taxonomy_left is None:
            return arrays.ints(0, 0)
        found, unbroken = taxa.place_taxa(taxonomy, tree), set(self.taxonomy_left.species)
        for taxon, name in enumerate(taxonomy.numbers):
            if name >= 0:
                found[taxon] = places[name] if name in unbroken else -1
        return found


def _without_unused(tree: Forest, kept: Forest) -> Forest:
    """A taxon that has lost all its nodes is left at the root by the engine."""
    return restrict_to_names(tree, arrays.tally(kept.species, tree.species_count))
