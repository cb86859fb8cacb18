"""BuildST: Deng & Fernández-Baca, "Fast Compatibility Testing for Rooted Phylogenetic Trees".

The graph has a vertex for each species and an edge between neighbouring leaves of each tree.
Expanding a node deletes the edges between its children. Its components are those of the paper's
display graph (Lemma 6), and so those of BUILD's triplet graph (Lemma 5(ii)): the result is exactly
the tree of Aho et al. See docs/algorithm.md.

BuildNT, from their "An efficient algorithm for testing the compatibility of phylogenies with nested
taxa", differs in little. The name of an inner node counts as its first leaf, and the node waits for
the other nodes of that name. See docs/taxa.md.
"""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._build.buildst.bit_sets import BitSetBuild, words_needed
from cladeweave._build.buildst.connectivity.hdt import HdtConnectivity
from cladeweave._build.buildst.connectivity.search import Connectivity, LockStepSearch
from cladeweave._build.buildst.expansion import (
    ReadyNodes,
    SiblingGroups,
    WaitingTaxa,
    longest_lived_first,
)
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals, UnionFind
from cladeweave._trees.forest import Forest, ForestBuilder
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

SEARCH_BUDGET_FACTOR = 2
# Expanding nodes in order takes more rounds, and on ordinary trees about four times the work.
ORDERED_BUDGET_FACTOR = 6
# Ordinary trees are split completely in fewer steps for each leaf, so searches that lag behind this
# pace are mostly finding no piece. Their head start costs about as much as choosing vital edges.
FUTILE_STEPS, HEAD_START = 48, 0.16
# Bit sets are tried on at least this many leaves, if they take at most a word for this many.
BIT_SET_LEAVES, LEAVES_PER_WORD = 20_000, 4


class Outcome(NamedTuple):
    tree: Forest | None
    """BUILD's tree, or None if the trees are incompatible."""
    stuck: Ints
    """For each species, a number shared by the set that BUILD could not split, or -1."""
    work: int
    used_hdt: bool


def build(forest: Forest, search_budget: int | None = None) -> Outcome:
    """Run BuildST in O(M log² M) time for M leaves.

    The plain search runs until its work reaches `search_budget`, by default O(M log M), and HDT
    does the rest. The budget never changes the result. Nor do bit sets, which come first where
    they suit the trees, under a budget of the same order.
    """
    leaves = forest.leaf_count()
    if search_budget is None and leaves >= BIT_SET_LEAVES:
        inner_nodes = forest.node_count - leaves
        if LEAVES_PER_WORD * words_needed(forest, inner_nodes) <= leaves:
            sets = BitSetBuild(forest)
            if sets.run(SEARCH_BUDGET_FACTOR * leaves * int(leaves).bit_length()):
                tree = sets.tree() if max(sets.stuck) < 0 else None
                return Outcome(tree, sets.stuck, sets.work, False)
    return _run(forest, leaves, None, search_budget)


def build_nested(forest: Forest, search_budget: int | None = None) -> Outcome:
    """Run BuildNT on trees whose inner nodes may have a `species`, and then may be unary.

    Every name is a leaf of the result; that of a higher taxon is a child of the taxon's node. The
    root has one child for each connected component.
    """
    return _run(forest, forest.leaf_count(), WaitingTaxa(forest), search_budget)


def build_in_order(
    forest: Forest, priorities: Reals, tolerance: float, search_budget: int | None = None
) -> Outcome:
    """Run BuildST within the same bound, expanding no more nodes than it takes to split a set.

    Of the nodes that may be expanded, those of the highest priority go first, and those within
    `tolerance` of them at the same time. Any priorities give a tree that displays the input. Its
    root has one child for each connected component. It stops at the first set that is stuck.
    """
    ready = ReadyNodes(priorities, tolerance, forest.species_count)
    return _run(forest, forest.leaf_count(), None, search_budget, ready)


def _run(
    forest: Forest,
    leaves: int,
    taxa: WaitingTaxa | None,
    search_budget: int | None,
    ready: ReadyNodes | None = None,
) -> Outcome:
    if search_budget is None:
        factor = SEARCH_BUDGET_FACTOR if ready is None else ORDERED_BUDGET_FACTOR
        search_budget = factor * leaves * int(leaves).bit_length()
    return _Engine(forest, leaves, taxa, ready).run(search_budget)


class _Engine:
    """Edge e joins leaves e - 1 and e, counted through the forest. Components are numbered.

    They leave a stack, so the output grows in preorder.
    """

    def __init__(
        self, forest: Forest, leaf_count: int, taxa: WaitingTaxa | None, ready: ReadyNodes | None
    ) -> None:
        self.ready, self.roots_wait = ready, taxa is not None or ready is not None
        self.parent, self.species, self.taxa = forest.parent, forest.species, taxa
        self.forest, self.end = forest, forest.subtree_ends()
        self.first_leaves = arrays.ints(len(self.parent), 0)
        self.first_leaf = self.first_leaves
        self.tails, self.heads = arrays.ints(leaf_count, -1), arrays.ints(leaf_count, 0)
        self.tail, self.leaf_species = self.tails, self.heads
        self.graph, self.search_work = Connectivity(), 0
        self.futile_steps, self.head_start = FUTILE_STEPS * leaf_count, HEAD_START
        self.search: LockStepSearch | None = None
        self.siblings = SiblingGroups(len(self.parent), leaf_count, forest.species_count)

        count = forest.species_count + 1
        self.component = arrays.scratch(forest.species_count, 0)
        self.size = arrays.scratch(count, 0)
        self.species_xor = arrays.scratch(count, 0)  # the species, when there is one
        self.first_ready = arrays.scratch(count, -1)
        self.lone_child = arrays.scratch(count, -1)
        self.open_group = arrays.scratch(count, -1)
        self.hangs_from = arrays.scratch(count, -1)
        self.component_count = self.stuck_count = 0
        self.next_ready = arrays.scratch(len(self.parent), -1)

        self.pending, self.expanding, self.doomed = IntVector(), IntVector(), IntVector()
        self.out = ForestBuilder(2 * count)

    def run(self, search_budget: int) -> Outcome:
        vertices = len(self.component)
        self._expand_roots()
        self.graph = self.search = LockStepSearch(vertices, self.tails, self.heads)
        is_stuck = arrays.scratch(vertices + 1, 0)
        while self.pending.size:
            component = self.pending.pop()
            if self.size[component] == 1:
                self.out.add(self.hangs_from[component], self.species_xor[component])
                continue
            if self.search is not None:
                self._choose_graph(self.search, search_budget)
            if self._split(component):
                continue
            if self.ready is not None and self.ready.top[component] >= 0:
                self.pending.push(component)
            else:
                # A connected graph proves incompatibility (Theorem 1). Other components go on.
                is_stuck[component] = 1
                self.stuck_count += self.size[component]
                if self.ready is not None:
                    break

        stuck_set = arrays.scratch(vertices, -1)
        tree = None
        if not self.stuck_count:
            tree = self.out.tree(vertices)
        else:
            for species in range(vertices):
                if is_stuck[self.component[species]]:
                    stuck_set[species] = self.component[species]
        work = self.search_work + self.graph.work + self._moves()
        return Outcome(tree, arrays.behind(stuck_set), work, self.search is None)

    def _choose_graph(self, search: LockStepSearch, search_budget: int) -> None:
        """The plain search, then the search from vital edges, then HDT."""
        share_done = (self.component_count + self.stuck_count) / len(self.component)
        is_futile = search.work > self.futile_steps * (self.head_start + share_done)
        if search.work + self._moves() >= search_budget:
            self.search_work, self.search = search.work, None
            self.graph = HdtConnectivity(len(self.component), self.tails, self.heads)
        elif is_futile and not search.knows_vital:
            edges = longest_lived_first(self.forest, self.first_leaves, self.tails, self.heads)
            search.choose_vital(edges)

    def _moves(self) -> int:
        return self.siblings.work + (0 if self.ready is None else self.ready.work)

    def _expand_roots(self) -> None:
        """The first round, which unlike the paper's may start from a disconnected graph.

        With nested taxa or priorities a root may have to wait, and the round only finds components.
        """
        vertices = len(self.component)
        sets = UnionFind(vertices)
        leaves, has_edge = 0, False
        for node in range(len(self.parent)):
            self.first_leaf[node] = leaves
            above = self.parent[node]
            if above < 0:
                has_edge = False
                if self.species[node] == NO_SPECIES or self.roots_wait:
                    self.expanding.push(node)
            elif not self.roots_wait and above != node - 1:
                has_edge = self.parent[above] != NO_PARENT
            if self.species[node] != NO_SPECIES:
                self.leaf_species[leaves] = self.species[node]
                if has_edge:
                    self.tail[leaves] = self.leaf_species[leaves - 1]
                    sets.join(self.tail[leaves], self.species[node])
                leaves += 1
                has_edge = True
        pieces = Groups(sets.leaders(), vertices)
        root = self.out.add(NO_PARENT, NO_SPECIES) if vertices > 1 else NO_PARENT
        for piece in range(vertices):
            if pieces.start[piece] < pieces.start[piece + 1]:
                component = self._new_component(root)
                for i in range(pieces.start[piece], pieces.start[piece + 1]):
                    self._assign(pieces.members[i], component)
        if not self.roots_wait:
            self._admit_children()
        else:
            for i in range(self.expanding.size):
                node = self.expanding.data[i]
                self._make_ready(node, self.component[self._species_in(node)])

    def _split(self, component: int) -> bool:
        """One call of the paper's Algorithm 1. Returns whether the component fell apart."""
        self._take_ready(component)
        # Two connected species are a cherry of some tree, which is alone and so ready.
        if self.size[component] == 2 and self.taxa is None:
            here = self.out.add(self.hangs_from[component], NO_SPECIES)
            one = self._species_in(self.expanding.data[0])
            self.out.add(here, one)
            self.out.add(here, self.species_xor[component] ^ one)
            return True
        self.doomed.size = 0
        for i in range(self.expanding.size):
            self._doom_edges(self.expanding.data[i])

        self.graph.delete(self.doomed)
        moved, piece_ends = self.graph.moved, self.graph.piece_ends
        if piece_ends.size == 0:
            self._admit_children()
            return False
        here = self.hangs_from[component] = self.out.add(self.hangs_from[component], NO_SPECIES)
        self.pending.push(component)
        low = 0
        for piece in range(piece_ends.size):
            old = self.component[moved.data[low]]
            new = self._new_component(here)
            for i in range(low, piece_ends.data[piece]):
                self.size[old] -= 1
                self.species_xor[old] ^= moved.data[i]
                self._assign(moved.data[i], new)
                self.siblings.move(moved.data[i])
                if self.ready is not None:
                    self.ready.move(moved.data[i], old, new)
            self.siblings.finish_piece()
            low = piece_ends.data[piece]
        self._admit_children()
        return True

    def _take_ready(self, component: int) -> None:
        self.expanding.size = 0
        if self.ready is not None and self.ready.top[component] >= 0:
            self.ready.take_first(component, self.expanding)
        while self.first_ready[component] >= 0:
            self.expanding.push(self.first_ready[component])
            self.first_ready[component] = self.next_ready[self.first_ready[component]]

    def _doom_edges(self, node: int) -> None:
        child = node + 1 if self.species[node] != NO_SPECIES else self.end[node + 1]
        while child < self.end[node]:
            self.doomed.push(self.first_leaf[child])
            self.tail[self.first_leaf[child]] = -1
            child = self.end[child]

    def _admit_children(self) -> None:
        """Group the children of the expanded nodes by component, and list the nodes now alone."""
        siblings = self.siblings
        for i in range(self.expanding.size):
            node = self.expanding.data[i]
            child = node + 1
            while child < self.end[node]:
                component = self.component[self._species_in(child)]
                sibling = self.lone_child[component]
                if sibling < 0:
                    self.lone_child[component] = child
                else:
                    if self.open_group[component] < 0:
                        self.open_group[component] = siblings.new_group()
                        siblings.add(sibling, self._species_in(sibling), self.open_group[component])
                    siblings.add(child, self._species_in(child), self.open_group[component])
                child = self.end[child]
            child = node + 1
            while child < self.end[node]:
                component = self.component[self._species_in(child)]
                if self.lone_child[component] == child and self.open_group[component] < 0:
                    self._make_ready(child, component)
                self.lone_child[component] = -1
                self.open_group[component] = -1
                child = self.end[child]
        for i in range(siblings.released.size):
            node = siblings.released.data[i]
            self._make_ready(node, self.component[self._species_in(node)])
        siblings.released.size = 0

    def _make_ready(self, node: int, component: int) -> None:
        if self.taxa is None:
            self._list_as_ready(node, component)
        elif self.taxa.arrive(node):
            while node >= 0:
                self._list_as_ready(node, component)
                node = self.taxa.following[node]

    def _list_as_ready(self, node: int, component: int) -> None:
        # A lone leaf has nothing to expand; its species lives on as a vertex.
        if self.end[node] > node + 1 and self.ready is not None:
            self.ready.add(node, self._species_in(node), component)
        elif self.end[node] > node + 1:
            self.next_ready[node] = self.first_ready[component]
            self.first_ready[component] = node

    def _species_in(self, node: int) -> int:
        return self.leaf_species[self.first_leaf[node]]

    def _new_component(self, hangs_from: int) -> int:
        component = self.component_count
        self.component_count += 1
        self.hangs_from[component] = hangs_from
        self.pending.push(component)
        return component

    def _assign(self, species: int, component: int) -> None:
        self.component[species] = component
        self.size[component] += 1
        self.species_xor[component] ^= species
