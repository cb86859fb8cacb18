"""Completing a supertree: species that no tree has, and polytomies resolved at random."""

from __future__ import annotations

from math import inf
from typing import Any, NamedTuple

from cladeweave._build.greedy.growing_tree import Lists
from cladeweave._trees import arrays, codes
from cladeweave._trees.ancestors import Ancestors, images
from cladeweave._trees.arrays import Ints, IntVector, Reals, Sorter
from cladeweave._trees.comparison import Children, species_leaves
from cladeweave._trees.components import from_parents
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import restrict
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# Species that no tree has go to their nearest relatives in a classification.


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
        parent = arrays.scratch(first_copy + count, NO_PARENT)
        tree_parent = arrays.view(self.tree.parent)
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
            if species[taxon] != NO_SPECIES:
                placed_by[species[taxon]] = by_taxon[taxon]
        self._insert_stem_nodes(parent, first_copy)
        leaves = arrays.ints(1, -1) + self.tree.species + self.taxa.species
        joined = from_parents(arrays.behind(parent), leaves, self.taxa.species_count)[0]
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


# Random binary trees that keep every clade and age which the trees give. See docs/list.md.


GRID = 1 << 52
# Among more branches than this, a point is first sought by chance, without listing them.
MANY_BRANCHES = 500


class GivenAges:
    """Two lineages of a polytomy that one dated tree holds both of are as old as they were dated.

    `tree` is `whole` with some edges contracted, and its nodes have these `origins` there. A
    *lineage* is a node of `whole`, with the dated trees that hold both it and one of its siblings.
    """

    def __init__(
        self, whole: Forest, heights: Reals, tree: Forest, origins: Ints, dated: Forest
    ) -> None:
        self.ancestors, self.heights = Ancestors(whole), heights
        self.lineages: dict[int, Any] = {}
        self._find(tree, origins, dated)

    def _find(self, tree: Forest, origins: Ints, dated: Forest) -> None:
        image, parent = arrays.view(images(dated, tree)), arrays.view(dated.parent)
        branches = arrays.view(arrays.tally(tree.parent, tree.node_count))
        children, start = Children(tree), arrays.view(dated.start)
        for own in range(dated.tree_count):
            for node in range(start[own] + 1, start[own + 1]):
                above = image[parent[node]]
                if branches[above] > 2 and image[node] != above:
                    child = children.toward(above, image[node])
                    self.lineages.setdefault(child, (origins[child], set()))[1].add(own)

    def join(
        self, first: tuple[int, set[int]] | None, second: tuple[int, set[int]] | None
    ) -> tuple[tuple[int, set[int]] | None, float | None]:
        """The lineage of both, and its height if that is given."""
        if first is None or second is None:
            return first or second, None
        node = self.ancestors.common(first[0], second[0])
        return (node, first[1] | second[1]), (
            None if first[1].isdisjoint(second[1]) else self.heights[node]
        )


class Resolver:
    """Nodes keep their numbers, and new ones follow. The tree is changed from the root down.

    `is_dated` marks the nodes whose height is fixed. `is_closed` marks the clades of taxa, which a
    species of another taxon does not enter. A *graft* is a largest subtree of added species.

    A graft may go down any branch below its node, but into no closed clade or other graft. Each
    node is open up to its `reach`, and has so many `branches` open below it. A node's `home` is the
    given node that its branch hangs from, directly or through new ones.
    """

    def __init__(
        self, tree: Forest, heights: Reals, is_dated: Ints, is_closed: Ints, is_added: Ints,
        given: GivenAges,
    ) -> None:  # fmt: skip
        self.given = given
        self.tree, self.parent, self.end = tree, tree.parent, tree.subtree_ends()
        self.given_height, self.is_dated, self.is_closed = heights, is_dated, is_closed
        count = tree.node_count
        self.has_own = arrays.ints(count, 0)
        self.floor, self.levels = arrays.reals(count, -inf), arrays.ints(count, 0)
        self.lineages, self.stack, self.loose = IntVector(), IntVector(), IntVector()
        self.low, self.summed = arrays.reals(2 * count, 0), arrays.reals(2 * count + 1, 0)
        self.sorter = Sorter(count)
        self.reach, self.branches = arrays.count(0, count), arrays.ints(count, 0)
        self.many_branches = MANY_BRANCHES
        self._survey(is_added)

    def _survey(self, added: Ints) -> None:
        """An undated node lies above `floor`, at the top of a chain of so many `levels`."""
        species, is_added = arrays.view(self.tree.species), arrays.view(added)
        for node in range(len(species) - 1, 0, -1):
            above = self.parent[node]
            if species[node] != NO_SPECIES:
                self.has_own[node] = 1 - is_added[species[node]]
            if self.is_dated[node] or species[node] != NO_SPECIES:
                self.floor[node], self.levels[node] = self.given_height[node], 0
            self.has_own[above] |= self.has_own[node]
            self.floor[above] = max(self.floor[above], self.floor[node])
            self.levels[above] = max(self.levels[above], self.levels[node] + 1)
            self.branches[above] += 1 + (self.branches[node] if self._is_open(node) else 0)
        for node in range(1, len(species)):
            if self._is_open(node):
                self.reach[node] = self.reach[self.parent[node]]

    def _is_open(self, node: int) -> bool:
        return self.has_own[node] == 1 and not self.is_closed[node]

    def draw(self, seed: int, number: int) -> tuple[Forest, Reals, Ints]:
        """A tree, which may have unary nodes, the height of each node, and whether it is dated."""
        self.lineage_of = self.given.lineages.copy()
        count = self.made = len(self.parent)
        self.state = codes.mix(codes.mix(seed) + number)
        heights = arrays.reals(2 * count, 0)
        self.height, self.children = heights, Lists(2 * count, 2 * count)
        self.height[0], self.home = self.given_height[0], self.tree.parent + arrays.ints(count, -1)
        for node in range(count - 1, 0, -1):
            self.height[node] = self.floor[node]
            if not self._is_graft(node):
                self.children.add(node, self.parent[node])
        for node in range(count):
            if self.end[node] > node + 1:
                self._resolve(node)
        parents = arrays.behind(self.children.owner)[: self.made]
        leaves = self.tree.species + arrays.ints(self.made - count, -1)
        tree, origins = from_parents(parents, leaves, self.tree.species_count)
        is_dated = arrays.behind(self.is_dated) + arrays.ints(self.made - count, 0)
        return tree, arrays.gather_reals(heights, origins), arrays.gather(is_dated, origins)

    def _is_graft(self, node: int) -> bool:
        return self.has_own[self.parent[node]] == 1 and self.has_own[node] == 0

    def _resolve(self, node: int) -> None:
        if node and not self.is_dated[node]:
            # As the oldest of so many uniform draws, it leaves room for the nodes below.
            floor = self._highest_child(node, self.floor[node])
            room = max(self.height[self.children.owner[node]] - floor, 0.0)
            self.height[node] = floor + room * self._highest_of(self.levels[node])
        self.loose.size, child = 0, node + 1
        while child < self.end[node]:
            if self._is_graft(child):
                self.loose.push(child)
            child = self.end[child]
        if self.loose.size and self.children.length[node] < 2:
            self.children.add(self._take_any(self.loose), node)
        if self.children.length[node] > 2:
            self._join_at_random(node)
        if self.loose.size:
            self._insert_grafts(node)

    def _highest_child(self, node: int, least: float) -> float:
        child = self.children.first[node]
        while child >= 0:
            least, child = max(least, self.height[child]), self.children.after[child]
        return least

    def _join_at_random(self, node: int) -> None:
        """Random pairs join: where given, or uniformly between the highest child and the node."""
        floor, free = self._highest_child(node, -inf), self.stack
        free.size = 0
        while self.children.first[node] >= 0:
            free.push(self.children.first[node])
            self.children.remove(self.children.first[node])
        count = free.size - 2
        for i in range(count):
            self.sorter.keys[i] = int(self._uniform() * GRID)
        self.sorter.sort(count)
        for i in range(count):
            height = floor + (self.height[node] - floor) * self.sorter.keys[i] / GRID
            joint = self._new_node(height, node)
            first, second = self._take_any(free), self._take_any(free)
            self.children.add(first, joint)
            self.children.add(second, joint)
            lineage, age = self.given.join(self.lineage_of.get(first), self.lineage_of.get(second))
            self.lineage_of[joint] = lineage
            if age is not None and self.is_dated[node]:
                self.height[joint] = age
            self.height[joint] = self._highest_child(joint, self.height[joint])
            free.push(joint)
        self.children.add(free.data[0], node)
        self.children.add(free.data[1], node)

    def _insert_grafts(self, node: int) -> None:
        """Each at a uniform point of the branches below the node, the earlier grafts' included."""
        floor, stack = -inf, self.stack
        for i in range(self.loose.size):
            floor = max(floor, self.height[self.loose.data[i]])
        if self.branches[node] > self.many_branches:
            self._insert_by_chance(node, floor)
        self.lineages.size = stack.size = 0
        if self.loose.size:
            stack.push(node)
        while stack.size:
            above = stack.pop()
            child = self.children.first[above]
            while child >= 0:
                self._add_lineage(child, max(self.height[child], floor), self.height[above])
                if child >= len(self.parent) or self._is_open(child):
                    stack.push(child)
                child = self.children.after[child]
        while self.loose.size:
            graft = self._take_any(self.loose)
            point = self._uniform() * self.summed[self.lineages.size]
            low, high = 0, self.lineages.size
            while high - low > 1:
                middle = (low + high) >> 1
                low, high = (middle, high) if self.summed[middle] < point else (low, middle)
            below, height = self.lineages.data[low], self.low[low] + point - self.summed[low]
            while (
                self.children.owner[below] != node
                and self.height[self.children.owner[below]] < height
            ):
                below = self.children.owner[below]
            self._insert(graft, below, height)
            self._add_lineage(graft, floor, height)

    def _insert_by_chance(self, node: int, floor: float) -> None:
        """Draws any branch and any height until they fit. It gives up where listing costs less."""
        for _ in range(self.branches[node]):
            below = int(self._uniform() * self.made)
            height = floor + (self.height[node] - floor) * self._uniform()
            home, above = self.home[below], self.children.owner[below]
            is_open = node <= home < self.end[node] and self.reach[home] <= node
            if is_open and above >= 0 and self.height[below] < height < self.height[above]:
                self._insert(self._take_any(self.loose), below, height)
                if not self.loose.size:
                    break

    def _insert(self, graft: int, below: int, height: float) -> None:
        joint, above = self._new_node(height, self.home[below]), self.children.owner[below]
        self.children.remove(below)
        self.children.add(joint, above)
        self.children.add(below, joint)
        self.children.add(graft, joint)
        self.lineage_of[joint], self.home[graft] = self.lineage_of.get(below), self.home[below]

    def _add_lineage(self, node: int, low: float, high: float) -> None:
        count = self.lineages.size
        self.low[count], self.summed[count + 1] = low, self.summed[count] + max(high - low, 0.0)
        self.lineages.push(node)

    def _new_node(self, height: float, home: int) -> int:
        self.height[self.made], self.home[self.made] = height, home
        self.made += 1
        return self.made - 1

    def _take_any(self, nodes: IntVector) -> int:
        place = int(self._uniform() * nodes.size)
        taken = nodes.data[place]
        nodes.data[place] = nodes.pop()
        return taken

    def _highest_of(self, draws: int) -> float:
        return float(self._uniform() ** (1.0 / draws))

    def _uniform(self) -> float:
        """Strictly between 0 and 1, and the same on every machine."""
        self.state = codes.add(self.state, 1)
        return ((codes.mix(codes.mix(self.state)) & (GRID - 1)) + 0.5) / GRID


def shortest_length(forest: Forest, lengths: Reals) -> float:
    """Above 0; infinite if there is none."""
    parent, length, shortest = arrays.view(forest.parent), arrays.real_view(lengths), inf
    for node in range(len(length)):
        if parent[node] != NO_PARENT and 0 < length[node] < shortest:
            shortest = length[node]
    return shortest


def shortest_dated_edge(tree: Forest, heights: Reals, is_dated: Ints, above: float) -> float:
    """Of those between two dated nodes that are longer than `above`; infinite if there is none."""
    parent, height = arrays.view(tree.parent), arrays.real_view(heights)
    dated, shortest = arrays.view(is_dated), inf
    for node in range(1, len(parent)):
        if dated[node] and dated[parent[node]] and height[parent[node]] - height[node] > above:
            shortest = min(shortest, height[parent[node]] - height[node])
    return shortest


def lengths_from(least: float, tree: Forest, heights: Reals, is_dated: Ints) -> Reals:
    """Undated nodes make room. Where there is none, the upper node is raised, so tips stay."""
    parent, height = arrays.view(tree.parent), arrays.real_view(heights)
    dated, species = arrays.view(is_dated), arrays.view(tree.species)
    for node in range(1, len(parent)):
        if not dated[node] and species[node] == NO_SPECIES:
            height[node] = min(height[node], height[parent[node]] - least)
    for node in range(len(parent) - 1, 0, -1):
        height[parent[node]] = max(height[parent[node]], height[node] + least)
    length = arrays.real_scratch(len(parent), 0)
    for node in range(1, len(parent)):
        # Rounding must not take a length below the least, nor show in one that is just that.
        length[node] = height[parent[node]] - height[node]
        length[node] = least if length[node] < least * (1 + 1e-6) else length[node]
    return arrays.behind(length)
