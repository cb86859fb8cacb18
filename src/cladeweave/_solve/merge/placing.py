"""From BUILD's tree to the one that `placement` asks for, and the taxonomy's part in it."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections import defaultdict
from functools import cached_property

from cladeweave._base.wording import counted, some_of
from cladeweave._build.greedy.selection import greedy_marks
from cladeweave._prepare.collection import Collection
from cladeweave._solve.placement.heights import Sharing
from cladeweave._solve.placement.lowest import Dated, NoTreeError, lowest_tree, with_heights
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.components import part_root
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile, concatenate_edges
from cladeweave._trees.reshape import concatenate, contract, restrict_to_species

LEAST_SCATTERED = 2
# Where two species meet in more trees than this, BUILD's tree is faster and mostly the only one.
MOST_MEETINGS = 10


def placed_at_once(collection: Collection) -> Forest | None:
    """The lowest tree by shapes, if the trees are compatible and nothing needs BUILD's tree.

    Every order of expansion gives the same verdict, so this run of the engine replaces the test.
    """
    forest, settings = collection.forest, collection.settings
    if (
        not settings.places_lowest
        or settings.branch_lengths != "none"
        or collection.nested
        or collection.taxonomy is not None
        or forest.tree_count == collection.components.count
        or (forest.leaf_count() / forest.species_count) ** 2 > MOST_MEETINGS * forest.tree_count
    ):
        return None
    try:
        return lowest_tree(Dated(forest))
    except NoTreeError:
        return None


class Placement:
    """`built` is the policy's tree, in which the components `in_conflict` lost some clades."""

    def __init__(self, collection: Collection, built: Forest, in_conflict: set[int]) -> None:
        self.collection, self.built, self.in_conflict = collection, built, in_conflict
        self.by_lengths = False

    @cached_property
    def kept(self) -> Dated:
        """The trees with the clades that the result must have."""
        trees, settings = self.collection.trees, self.collection.settings
        if self.in_conflict and not settings.policy.keeps_clades:
            trees = self._with_species_trees(trees)
        dated = with_heights(trees, settings.branch_lengths)
        self.by_lengths = 1 in dated.is_measured
        if not (self.in_conflict and settings.policy.keeps_clades):
            return dated
        is_kept = arrays.where(Concordance(trees.forest, self.built).verdicts, 1)
        return dated.reshaped(*contract(trees.forest, is_kept))

    def _with_species_trees(self, trees: Profile) -> Profile:
        """Each stands for the trees of its component, and leaves nothing free."""
        components = self.collection.components
        subtrees = Profile(part_root(self.built, components.of_species, components.count))
        stay = array(
            "i", (t for t, c in enumerate(components.of_tree) if c not in self.in_conflict)
        )
        parts = [trees.subset(stay), subtrees.subset(array("i", sorted(self.in_conflict)))]
        return Profile(*concatenate_edges(parts, trees.forest.species_count), names=trees.names)

    def without_taxonomy(self) -> Forest:
        collection, built = self.collection, self.built
        is_only_tree = built.node_count == 2 * built.species_count - 1
        if is_only_tree or collection.forest.tree_count == collection.components.count:
            return built
        return lowest_tree(self.kept)

    def with_taxonomy(self, plain: Forest, taxa: Forest) -> Forest:
        """On the species of the trees, with every taxon, in preorder, that the trees allow."""
        count = plain.species_count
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
        both, known = concatenate([self.kept.forest, taxa], count), self.kept.forest
        marks = greedy_marks(both, both.clades(), len(known.clades()))[known.node_count :]
        return lowest_tree(self.kept, contract(taxa, marks)[0])

    def _keep_distances(self, plain: Forest, taxa: Forest) -> Ints:
        """Marks all taxa but those that would only resolve a dated polytomy, and so shorten it."""
        marks = Concordance(taxa, plain).verdicts
        component = gather(self.collection.components.of_species, taxa.first_species())
        for node in range(taxa.node_count - 1, 0, -1):
            if component[node] != component[taxa.parent[node]]:
                component[taxa.parent[node]] = -1
            marks[node] |= component[node] < 0
        return marks


def warn_of_scattering(collection: Collection, tree: Forest) -> list[str]:
    """Where BUILD's tree has spread a clade's species up the levels of a backbone."""
    forest = collection.forest
    if forest.tree_count == 1 or tree.node_count == 2 * tree.species_count - 1:
        return []
    if not (nodes := Sharing(forest).scattered(tree)):
        return []
    ends, by_tree = forest.subtree_ends(), defaultdict[int, list[int]](list)
    for node in nodes:
        own = forest.species[node : ends[node]]
        by_tree[bisect_right(forest.start, node) - 1].extend(s for s in own if s >= 0)
    trees = [tree for tree, species in by_tree.items() if len(species) >= LEAST_SCATTERED]
    if not trees:
        return []
    species = sorted(collection.names[s] for tree in trees for s in by_tree[tree])
    ids = some_of(list(map(collection.catalog.tree_id, trees)))
    return [
        f"{counted(len(species), 'species')} of {counted(len(trees), 'tree')} ({ids}) hang as high "
        f"as the input allows, which may be far from their relatives: {some_of(species)}. If the "
        "input is a backbone with trees of its clades, set placement to lowest."
    ]
