"""The first steps of finishing for semi-labelled trees, which end in ordinary trees on species."""

from __future__ import annotations

from array import array

from cladeweave._base.policies import IN_RANK_ORDER
from cladeweave._base.remarks import Log
from cladeweave._build.buildst.expansion import higher_taxa
from cladeweave._prepare.collection import Collection, SpeciesList
from cladeweave._prepare.taxonomy.numbering import names_of
from cladeweave._prepare.taxonomy.tree import Taxonomy, reduced
from cladeweave._solve.merge import taxa
from cladeweave._solve.merge.merged import BROKEN, Derivation, Nested, Phylogeny
from cladeweave._solve.merge.placing import Placement
from cladeweave._solve.nested import reduction
from cladeweave._solve.nested.reduction import Memberships
from cladeweave._solve.nested.remarks import tell_of_names, warn_of_open_places
from cladeweave._solve.nested.strategy import lowest_named_tree, named_tree, tree_of_kept
from cladeweave._solve.placement.lowest import with_heights
from cladeweave._solve.policies.interface import Options
from cladeweave._solve.solver import Solution
from cladeweave._solve.strategy import build_verified, displayed_clades
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import images
from cladeweave._trees.arrays import Ints, gather, inverse
from cladeweave._trees.components import Components, find_components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import (
    Selector,
    concatenate,
    name_ranks,
    restrict_to_species,
    sort_children,
)
from cladeweave._trees.semi_labelled import (
    attach_names,
    named_inner_nodes,
    plain_trees,
    prune,
    restrict_to_names,
    without_inner_names,
    without_needless_nodes,
)


class NestedPlacement(Placement):
    """Names keep the numbers of the given collection. `self.number` has those of the species."""

    def __init__(self, collection: Collection, solution: Solution, built: Forest) -> None:
        self.names, self.kept = collection.names, (solution.kept or collection.trees).forest
        built = _without_unused(built, self.kept) if solution.kept else built
        super().__init__(collection, solution, built)
        self.taxonomy_left: Forest | None = None

    def lower(self) -> None:
        self.tree = self.without_taxonomy = self._lowest()

    def keep_together(self) -> None:
        """The names of the taxa do that."""

    def add_taxonomy(self, taxonomy: Taxonomy) -> None:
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
        is_lowest = self.collection.settings.places_lowest
        self.tree = self._lowest() if is_lowest else _without_unused(named, self.kept)
        left, names = Selector(self.kept).take(array("i", [place]))
        self.taxonomy_left = left.relabel(names, count)
        if is_lowest:
            in_trees = self.collection.forest.species_count
            self.tree = _at_crowns(self.tree, self.taxonomy_left, in_trees)

    def on_species(self, log: Log) -> tuple[Collection, Phylogeny, Derivation]:
        given, memberships = self.collection, Memberships(self.kept)
        taxa = gather(self.tree.species, named_inner_nodes(self.tree))
        self.exemplars = reduction.exemplars(
            memberships, taxa, given.forest.species_count, self.names
        )
        tips = plain_trees(self.tree)[0]
        collection = self._plain_collection(tips, log)
        tree, ranks = tips.relabel(self.number, len(collection.names)), name_ranks(collection.names)
        plain = self._plain_subtrees(collection.trees, tree) if given.taxonomy else tree
        plain = sort_children(plain, collection.components.grouped(ranks))
        tree = sort_children(tree, ranks) if given.taxonomy else plain
        old_tree = tree.relabel(self.species, len(self.names))
        places = reduction.place_names(old_tree, memberships, taxa)
        nodes, texts = gather(places, taxa), map(self.names.__getitem__, taxa)
        named, origins = attach_names(old_tree, nodes, taxa, len(self.names))
        is_only = not self.solution.witnesses and reduction.is_only_tree(
            old_tree, self.kept, places
        )
        clade_names = {v: name for v, name in zip(nodes, texts, strict=True) if tree.species[v] < 0}
        warn_of_open_places(old_tree, memberships, places, clade_names, self.names, log)
        phylogeny = Phylogeny(
            tree, collection.names, _placed_by(tree, collection.forest.species_count, clade_names),
            self._taxon_places(collection.taxonomy, tree, places), clade_names,
            Nested(Profile(named, names=self.names), origins, is_only),
        )  # fmt: skip
        return (
            collection,
            phylogeny,
            self._derivation(plain, None),
        )

    def _lowest(self) -> Forest:
        """A kept node is as high as the common ancestor of its tips in the tree that it is from."""
        given, kept = self.collection.trees, Profile(self.kept)
        tips, origins = plain_trees(given.forest)
        dated = with_heights(given.reshaped(tips, origins), self.collection.settings.branch_lengths)
        self.by_lengths = any(dated.heights)
        if dated.heights:
            dated.heights.append(0)  # for the nodes of no input tree
            dated.is_measured.append(0)
            kept = dated.reshaped(
                self.kept, reduction.source_nodes(without_inner_names(self.kept), tips)
            )
        return _without_unused(lowest_named_tree(kept, self.names), self.kept)

    def _plain_collection(self, tips: Forest, log: Log) -> Collection:
        """Each tip that stands for a taxon becomes one of its species, unless it was set aside."""
        given, everything = self.collection, arrays.count(0, self.collection.forest.tree_count)
        stays = reduction.names_in_common(given.forest, self.kept)
        left, origins = prune(given.forest, stays, arrays.ints(len(stays), 1))
        catalog = tell_of_names(given, stays, left, self.exemplars, log)
        forest, lowest = plain_trees(left)
        forest = forest.relabel(self.exemplars, len(self.names))
        forest, self.species = Selector(forest).take(everything)
        tree_species = self.species[:]
        self.species = arrays.joined(self.species, names_of(tips))
        if given.listed:
            is_species = arrays.where(higher_taxa(self.tree), 0)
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
        return listed._replace(
            is_listed=gather(listed.is_listed, self.species), relatives=relatives
        )

    def _plain_taxonomy(self, taxonomy: Taxonomy) -> Taxonomy | None:
        assert self.taxonomy_left is not None
        stays = reduction.names_in_common(taxonomy.tree, self.taxonomy_left)
        tree = taxonomy.tree.relabel(gather(self.number, self.exemplars), len(self.species))
        taxonomy = reduced(taxonomy._replace(tree=tree), stays)
        return taxonomy if taxonomy.tree.node_count else None

    def _plain_subtrees(self, trees: Profile, tree: Forest) -> Forest:
        """The supertree before the taxonomy, on the species of the plain trees."""
        forest, before = trees.forest, plain_trees(self.without_taxonomy)[0]
        if set(names_of(before)) == set(self.species[: forest.species_count]):
            return before.relabel(self.number, forest.species_count)
        return build_verified(displayed_clades(trees, tree).forest)

    def _taxon_places(self, taxonomy: Taxonomy | None, tree: Forest, places: Ints) -> Ints:
        if taxonomy is None or self.taxonomy_left is None:
            return arrays.ints(0, 0)
        found, unbroken = taxa.place_taxa(taxonomy, tree), set(self.taxonomy_left.species)
        for taxon, name in enumerate(taxonomy.numbers):
            if name >= 0:
                found[taxon] = places[name] if name in unbroken else BROKEN
        return found


def _at_crowns(tree: Forest, taxonomy: Forest, in_trees: int) -> Forest:
    """Species that only the taxonomy has join their relatives, unless a lower taxon holds those."""
    is_old = array("i", (0 <= name < in_trees for name in tree.species))
    old_children = arrays.ints(tree.node_count, 0)
    for node in range(tree.node_count - 1, 0, -1):
        is_old[node] |= old_children[node] > 0
        old_children[tree.parent[node]] += is_old[node]
    tips = without_inner_names(tree)
    is_tip = arrays.tally(tips.species, tree.species_count)
    above = gather(old_children, tree.parent)
    keep = array("i", (not old or count != 1 for old, count in zip(is_old, above, strict=True)))
    arrays.mark(keep, images(restrict_to_species(without_inner_names(taxonomy), is_tip), tips))
    return without_needless_nodes(prune(tree, arrays.ints(tree.node_count, 1), keep)[0])


def _placed_by(tree: Forest, in_trees: int, clade_names: dict[int, str]) -> dict[int, str]:
    """The innermost named clade that holds a species of the trees too."""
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


def _without_unused(tree: Forest, kept: Forest) -> Forest:
    """A taxon that has lost all its nodes is left at the root by the engine."""
    return restrict_to_names(tree, arrays.tally(kept.species, tree.species_count))
