"""From BUILD's tree to the one that `placement` asks for, and the taxonomy's part in it."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections import defaultdict
from functools import cached_property

from cladeweave._base.remarks import Log
from cladeweave._build.greedy.selection import greedy_marks
from cladeweave._prepare.collection import Collection
from cladeweave._prepare.taxonomy.tree import Taxonomy
from cladeweave._solve.merge.merged import Derivation, Phylogeny
from cladeweave._solve.merge.taxa import add_taxonomy
from cladeweave._solve.placement.heights import Sharing
from cladeweave._solve.placement.lowest import lowest_tree, with_heights
from cladeweave._solve.solver import Solution
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.components import part_root
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile, concatenate_edges
from cladeweave._trees.reshape import (
    concatenate,
    contract,
    name_ranks,
    restrict_to_species,
    sort_children,
)

LEAST_SCATTERED = 2


class Placement:
    """The first steps of finishing, each of which sets `tree`. These are for trees on species."""

    def __init__(self, collection: Collection, solution: Solution, built: Forest) -> None:
        self.collection, self.solution, self.built = collection, solution, built
        self.tree = self.without_taxonomy = built
        self.by_lengths = False

    def lower(self) -> None:
        collection, built = self.collection, self.built
        is_only_tree = built.node_count == 2 * built.species_count - 1
        if not is_only_tree and collection.forest.tree_count > collection.components.count:
            self.tree = self.without_taxonomy = lowest_tree(self._kept)

    def add_taxonomy(self, taxonomy: Taxonomy) -> None:
        collection, components = self.collection, self.collection.components
        if collection.settings.places_lowest:
            self.tree = self._lowest_with(taxonomy.tree)
        else:
            first = self._clades or part_root(self._plain, components.of_species, components.count)
            self.tree = add_taxonomy(first, taxonomy.tree, only_of_trees=bool(collection.listed))

    def on_species(self, log: Log) -> tuple[Collection, Phylogeny, Derivation]:
        """The input and the tree as the later steps take them."""
        collection, settings, account = (
            self.collection,
            self.collection.settings,
            self.solution.account,
        )
        tree = self._plain if self.tree is self.without_taxonomy else self.tree
        if settings.placement == "auto" and not settings.places_lowest and account.keeps_clades:
            _warn_of_scattering(collection, tree, log)
        derivation = Derivation(account, self._plain, self._clades, self.by_lengths)
        return collection, Phylogeny(tree, collection.names), derivation

    @cached_property
    def _plain(self) -> Forest:
        """Before the taxonomy, with children in order of component and name."""
        ranks = self.collection.components.grouped(name_ranks(self.collection.names))
        return sort_children(self.without_taxonomy, ranks)

    @property
    def _clades(self) -> Forest | None:
        is_of_clades = self.collection.taxonomy and self.solution.account.keeps_clades
        return (self.solution.kept or self.collection.trees).forest if is_of_clades else None

    @cached_property
    def _kept(self) -> Profile:
        """The trees with the clades that the result must have, and the heights of those."""
        trees, keeps_clades = self.collection.trees, self.solution.account.keeps_clades
        trees = trees if keeps_clades else self._with_species_trees(trees)
        dated = with_heights(trees, self.collection.settings.branch_lengths)
        self.by_lengths = 1 in dated.is_measured
        if not (self.solution.witnesses and keeps_clades):
            return dated
        is_kept = arrays.where(Concordance(trees.forest, self.built).verdicts, 1)
        return dated.reshaped(*contract(trees.forest, is_kept))

    def _with_species_trees(self, trees: Profile) -> Profile:
        """Each stands for the trees of its component, and leaves nothing free."""
        components = self.collection.components
        in_conflict = {components.of_tree[w.trees[0]] for w in self.solution.witnesses}
        subtrees = Profile(part_root(self.built, components.of_species, components.count))
        stay = array("i", (t for t, c in enumerate(components.of_tree) if c not in in_conflict))
        parts = [trees.subset(stay), subtrees.subset(array("i", sorted(in_conflict)))]
        return Profile(*concatenate_edges(parts, trees.forest.species_count), names=trees.names)

    def _lowest_with(self, taxa: Forest) -> Forest:
        """On the species of the trees, with every taxon, in preorder, that the trees allow."""
        plain, count = self._plain, self.built.species_count
        in_trees = arrays.ints(count, 1) + arrays.ints(taxa.species_count - count, 0)
        taxa = restrict_to_species(taxa, in_trees)
        if self.built.node_count == 2 * count - 1 or taxa.node_count < 4:
            return plain
        taxa = Forest(taxa.start, taxa.parent, taxa.species, count)
        settings = self.collection.settings
        if settings.species_list is not None and settings.branch_lengths != "none":
            if self.collection.forest.tree_count == 1:
                return plain
            taxa = contract(taxa, self._keep_distances(plain, taxa))[0]
        both, known = concatenate([self._kept.forest, taxa], count), self._kept.forest
        marks = greedy_marks(both, both.clades(), len(known.clades()))[known.node_count :]
        return lowest_tree(self._kept, contract(taxa, marks)[0])

    def _keep_distances(self, plain: Forest, taxa: Forest) -> Ints:
        """Marks all taxa but those that would only resolve a dated polytomy, and so shorten it."""
        marks = Concordance(taxa, plain).verdicts
        component = gather(self.collection.components.of_species, taxa.first_species())
        for node in range(taxa.node_count - 1, 0, -1):
            if component[node] != component[taxa.parent[node]]:
                component[taxa.parent[node]] = -1
            marks[node] |= component[node] < 0
        return marks


def _warn_of_scattering(collection: Collection, tree: Forest, log: Log) -> None:
    """Where BUILD's tree has spread a clade's species up the levels of a backbone."""
    forest = collection.forest
    if forest.tree_count == 1 or tree.node_count == 2 * tree.species_count - 1:
        return
    if not (nodes := Sharing(forest).scattered(tree)):
        return
    ends, by_tree = forest.subtree_ends(), defaultdict[int, list[int]](list)
    for node in nodes:
        own = forest.species[node : ends[node]]
        by_tree[bisect_right(forest.start, node) - 1].extend(s for s in own if s >= 0)
    if trees := [tree for tree, species in by_tree.items() if len(species) >= LEAST_SCATTERED]:
        log.warn(
            "{species:species} of {trees:tree} ({trees:some}) hang as high as the input allows, "
            "which may be far from their relatives: {species:some}. If the input is a backbone "
            "with trees of its clades, set placement to lowest.",
            species=sorted(collection.names[s] for tree in trees for s in by_tree[tree]),
            trees=list(map(collection.catalog.tree_id, trees)),
        )
