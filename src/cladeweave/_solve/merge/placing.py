"""From BUILD's tree to the one that `placement` asks for, and the taxonomy's part in it."""

from __future__ import annotations

from array import array
from collections import Counter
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
from cladeweave._solve.strategy import build_verified
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import images
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.components import part_root, with_components_apart
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_INTS, Profile, concatenate_edges
from cladeweave._trees.reshape import (
    concatenate,
    contract,
    name_ranks,
    restrict_to_species,
    sort_children,
)

# In any large tree a few species hang high by chance.
LEAST_SCATTERED, SCATTERED_SHARE = 2, 0.1


class Placement:
    """The first steps of finishing, each of which sets `tree`. These are for trees on species."""

    def __init__(self, collection: Collection, solution: Solution, built: Forest) -> None:
        self.collection, self.solution, self.built = collection, solution, built
        self.tree = self.without_taxonomy = built
        self.by_lengths = False

    def lower(self) -> None:
        collection, built = self.collection, self.built
        if not built.is_binary() and collection.forest.tree_count > collection.components.count:
            self.tree = self.without_taxonomy = lowest_tree(self._kept)

    def keep_together(self) -> None:
        """BUILD's tree, with those clades of the lowest tree that hold what it would scatter."""
        if not (self.solution.account.keeps_clades and (nodes := self._scattered())):
            return
        kept, lowest = self._kept.forest, lowest_tree(self._kept)
        is_needed = arrays.ints(lowest.node_count, 0)
        arrays.mark(is_needed, gather(images(self.collection.forest, lowest), nodes))
        both = concatenate([kept, contract(lowest, is_needed)[0]], kept.species_count)
        self.tree = self.without_taxonomy = build_verified(both)

    def _scattered(self) -> Ints:
        """The nodes of each input tree whose species hang up the levels of another."""
        forest, tree = self.collection.forest, self.built
        if forest.tree_count == 1 or tree.is_binary():
            return NO_INTS
        if not (children := Sharing(forest).scattered(tree)):
            return NO_INTS
        trees, species = gather(forest.tree_of_nodes(), children), Counter[int]()
        for own, size in zip(trees, gather(forest.leaves_below(), children), strict=True):
            species[own] += size
        sizes, is_scattered = forest.tree_sizes(), arrays.ints(forest.tree_count, 0)
        for own, count in species.items():
            is_scattered[own] = count >= max(LEAST_SCATTERED, SCATTERED_SHARE * sizes[own])
        if 1 not in is_scattered:
            return NO_INTS
        return arrays.marked(gather(is_scattered, forest.tree_of_nodes()))

    def add_taxonomy(self, taxonomy: Taxonomy) -> None:
        collection, components = self.collection, self.collection.components
        if collection.settings.places_lowest:
            self.tree = self._lowest_with(taxonomy.tree)
        else:
            first = self._clades or part_root(self._plain, components.of_species, components.count)
            self.tree = add_taxonomy(first, taxonomy.tree, only_of_trees=bool(collection.listed))

    def on_species(self, log: Log) -> tuple[Collection, Phylogeny, Derivation]:
        """The input and the tree as the later steps take them."""
        tree = self._plain if self.tree is self.without_taxonomy else self.tree
        components, settings = self.collection.components, self.collection.settings
        # Left at the root, the first split of a component would have the root's age.
        if (
            settings.branch_lengths == "ages"
            and settings.placement != "highest"
            and components.count > 1
        ):
            tree = with_components_apart(tree, components)
            tree = sort_children(tree, name_ranks(self.collection.names))
        derivation = self._derivation(self._plain, self._clades)
        return self.collection, Phylogeny(tree, self.collection.names), derivation

    def _derivation(self, plain: Forest, clades: Forest | None) -> Derivation:
        is_moved, lowers = (
            self.without_taxonomy is not self.built,
            self.collection.settings.places_lowest,
        )
        highest = self.built if is_moved and not lowers else None
        is_placed = is_moved or (lowers and self.collection.taxonomy is not None)
        return Derivation(self.solution.account, plain, clades, self.by_lengths, highest, is_placed)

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
        self.by_lengths = any(dated.heights)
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
        if self.built.is_binary() or taxa.node_count < 4:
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
