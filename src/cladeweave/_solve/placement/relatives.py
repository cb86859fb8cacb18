"""Species that no tree has go to their nearest relatives in a classification."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Ints, Sorter
from cladeweave._trees.compare.concordance import species_leaves
from cladeweave._trees.forest import Forest
from cladeweave._trees.join import from_parents
from cladeweave._trees.reshape import restrict


class Grafted(NamedTuple):
    tree: Forest
    placed_by: Ints
    """For each species that was added, the node of the classification that placed it; else -1."""


def with_relatives(tree: Forest, taxa: Forest, root_places: bool) -> Grafted:
    """Unless `root_places`, a species that only the root of `taxa` links to the tree stays out."""
    return _Grafting(tree, taxa).run(root_places)


class _Grafting:
    """A taxon's *members* are its species in the tree, and its *core* is where most of them are.

    A subtaxon without members goes whole to the core of its parent taxon. If that core is the
    clade of another subtaxon, the new one goes on the branch above, and so both stay clades.
    """

    def __init__(self, tree: Forest, taxa: Forest) -> None:
        self.tree, self.taxa = tree, taxa
        self.parent, self.end = taxa.parent, taxa.subtree_ends()
        self.tree_end, self.ancestors = tree.subtree_ends(), Ancestors(tree)
        self.leaf = arrays.gather(species_leaves(tree, taxa.species_count), taxa.species)
        self.members = arrays.ints(taxa.node_count, 0)
        self.core = arrays.ints(taxa.node_count, -1)
        self.classified = arrays.ints(tree.node_count, 0)
        self.innermost_clade = arrays.ints(tree.node_count, -1)
        self.sorter = Sorter(tree.node_count)

    def run(self, root_places: bool) -> Grafted:
        self._find_cores()
        first_copy, count = self.tree.node_count + 1, self.taxa.node_count
        # Node 0 is a spare root. The tree follows, and then a node for each of the classification.
        parents = arrays.ints(first_copy + count, -1)
        parent, tree_parent = arrays.view(parents), arrays.view(self.tree.parent)
        for node in range(len(tree_parent)):
            parent[node + 1] = tree_parent[node] + 1
        placed_by = arrays.ints(self.taxa.species_count, -1)
        by_taxon, species = arrays.scratch(count, -1), arrays.view(self.taxa.species)
        for taxon in range(1, count):
            above = self.parent[taxon]
            if self.members[taxon] or (above == 0 and not root_places):
                continue
            by_taxon[taxon], hook = by_taxon[above], first_copy + above
            if self.members[above]:
                by_taxon[taxon] = above
                if self.innermost_clade[self.core[above]] <= above:
                    hook = self.core[above] + 1
            elif above == 0:  # the classification has no species of the tree
                by_taxon[taxon], hook = 0, 1
            parent[first_copy + taxon] = hook
            if species[taxon] >= 0:
                placed_by[species[taxon]] = by_taxon[taxon]
        self._insert_stem_nodes(parent, first_copy)
        leaves = arrays.ints(1, -1) + self.tree.species + self.taxa.species
        joined = from_parents(parents, leaves, self.taxa.species_count)[0]
        return Grafted(restrict(joined, arrays.ints(joined.node_count, 1))[0], placed_by)

    def _insert_stem_nodes(self, parent: Ints, first_copy: int) -> None:
        """Taxa with one core are nested, so in preorder each goes just above the core."""
        is_used = arrays.scratch(len(self.core), 0)
        for taxon in range(len(self.core)):
            if parent[first_copy + taxon] >= first_copy:
                is_used[parent[first_copy + taxon] - first_copy] = 1
        for taxon in range(len(self.core)):
            if is_used[taxon] and self.members[taxon]:
                parent[first_copy + taxon] = parent[self.core[taxon] + 1]
                parent[self.core[taxon] + 1] = first_copy + taxon

    def _find_cores(self) -> None:
        tree_parent = arrays.view(self.tree.parent)
        for taxon in range(len(self.core) - 1, -1, -1):
            if self.leaf[taxon] >= 0:
                self.members[taxon] = self.classified[self.leaf[taxon]] = 1
                self.core[taxon] = self.leaf[taxon]
            above = self.parent[taxon]
            if above >= 0 and self.members[taxon]:
                so_far = self.core[above] if self.members[above] else self.core[taxon]
                self.core[above] = self.ancestors.common(so_far, self.core[taxon])
                self.members[above] += self.members[taxon]
        for node in range(len(tree_parent) - 1, 0, -1):
            self.classified[tree_parent[node]] += self.classified[node]
        for taxon in range(len(self.core)):
            if self.members[taxon] and self.classified[self.core[taxon]] == self.members[taxon]:
                self.innermost_clade[self.core[taxon]] = taxon
            elif self.members[taxon]:
                self.core[taxon] = self._core_of_scattered(taxon)

    def _core_of_scattered(self, taxon: int) -> int:
        """Of the clades with most of the members, that which matches the taxon best.

        The match is the F1 of the clade as a prediction of the taxon. Members outside the core of
        the taxon above are strays, and count only if there are no others.
        """
        around, member = self.core[self.parent[taxon]], self.sorter.keys
        count = self._list_members(taxon, around, self.tree_end[around])
        if not count:
            count = self._list_members(taxon, 0, len(self.tree_end))
        self.sorter.sort(count)
        low = high = count >> 1
        node, best, best_match = member[low], -1, 0.0
        while True:
            while low > 0 and member[low - 1] >= node:
                low -= 1
            while high + 1 < count and member[high + 1] < self.tree_end[node]:
                high += 1
            match = (high - low + 1.0) / (count + self.classified[node])
            if 2 * (high - low + 1) > count and match >= best_match:
                best, best_match = node, match
            if high - low + 1 == count:
                return best
            left = self.ancestors.common(member[low - 1], node) if low > 0 else -1
            right = self.ancestors.common(member[high + 1], node) if high + 1 < count else -1
            node = max(left, right)

    def _list_members(self, taxon: int, low: int, high: int) -> int:
        count = 0
        for node in range(taxon, self.end[taxon]):
            if low <= self.leaf[node] < high:
                self.sorter.keys[count] = self.leaf[node]
                count += 1
        return count
