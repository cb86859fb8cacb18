"""Which input nodes the engine may expand, and in what order."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# Which input nodes are alone in their component, and so ready to be expanded.


class SiblingGroups:
    """The paper's sets U(i), kept only where they have two or more members.

    The members of U(i) in one component are siblings (U is a valid set, Lemma 5(i)), so a count
    for each group replaces the paper's array of lists. A waiting node is filed under one of its
    species, and moves when that species does. A node left alone is put in `released`.
    """

    def __init__(self, node_count: int, leaf_count: int, species_count: int) -> None:
        self.released = IntVector()
        self.group_of = arrays.scratch(node_count, -1)
        self.next_waiting = arrays.scratch(node_count, -1)
        self.first_waiting = arrays.scratch(species_count, -1)
        self.count = arrays.scratch(leaf_count + 1, 0)
        self.members_xor = arrays.scratch(leaf_count + 1, 0)  # the member, when there is one
        self.unused = IntVector()
        self.touched = IntVector()
        self.successor = arrays.scratch(leaf_count + 1, -1)
        self.created = self.work = 0

    def new_group(self) -> int:
        if self.unused.size:
            return self.unused.pop()
        self.created += 1
        return self.created - 1

    def add(self, node: int, species: int, group: int) -> None:
        self.next_waiting[node] = self.first_waiting[species]
        self.first_waiting[species] = node
        self._enter(node, group)

    def move(self, species: int) -> None:
        """Take a species' nodes to the piece being formed; `finish_piece` must follow."""
        node = self.first_waiting[species]
        self.first_waiting[species] = -1
        while node >= 0:
            self.work += 1
            following, old = self.next_waiting[node], self.group_of[node]
            if old >= 0:
                if self.successor[old] < 0:
                    self.successor[old] = self.new_group()
                    self.touched.push(old)
                self.count[old] -= 1
                self.members_xor[old] ^= node
                self.add(node, species, self.successor[old])
            node = following

    def finish_piece(self) -> None:
        while self.touched.size:
            old = self.touched.pop()
            self._settle(self.successor[old])
            self.successor[old] = -1
            self._settle(old)

    def _enter(self, node: int, group: int) -> None:
        self.group_of[node] = group
        self.count[group] += 1
        self.members_xor[group] ^= node

    def _settle(self, group: int) -> None:
        if self.count[group] == 1:
            self.group_of[self.members_xor[group]] = -1
            self.released.push(self.members_xor[group])
        if self.count[group] <= 1:
            self.count[group] = 0
            self.members_xor[group] = 0
            self.unused.push(group)


# Which named nodes may be expanded: BuildNT's semi-universal labels.


def higher_taxa(forest: Forest) -> Ints:
    """1 for each name that some inner node has."""
    parent, name = arrays.view(forest.parent), arrays.view(forest.species)
    is_taxon = arrays.scratch(forest.species_count, 0)
    for node in range(forest.node_count):
        if parent[node] != NO_PARENT and name[parent[node]] >= 0:
            is_taxon[name[parent[node]]] = 1
    return arrays.behind(is_taxon)


class WaitingTaxa:
    """The nodes of a higher taxon, tips included, wait until each is alone in its tree."""

    def __init__(self, forest: Forest) -> None:
        self.name = forest.species
        self.is_taxon = higher_taxa(forest)
        self.absent = arrays.tally(forest.species, forest.species_count)
        self.latest = arrays.scratch(forest.species_count, -1)
        self.following = arrays.scratch(forest.node_count, -1)

    def arrive(self, node: int) -> bool:
        """Note that a node is alone. Returns whether it may go on, with those `following` it."""
        taxon = self.name[node]
        if taxon < 0 or not self.is_taxon[taxon]:
            return True
        self.following[node] = self.latest[taxon]
        self.latest[taxon] = node
        self.absent[taxon] -= 1
        return self.absent[taxon] == 0


# The nodes that each component may expand, in order of priority.


class ReadyNodes:
    """A pairing heap for each component, so that every operation takes O(log M) amortised time.

    A node is filed under one of its species, and goes to another heap when that species moves.
    Within a heap, `before` is a node's left sibling, or the parent of a first child.
    """

    def __init__(self, priorities: Reals, tolerance: float, species_count: int) -> None:
        self.priority, self.tolerance = priorities, tolerance
        count = len(self.priority)
        self.top = arrays.scratch(species_count + 1, -1)
        self.child, self.after = arrays.scratch(count, -1), arrays.scratch(count, -1)
        self.before, self.is_ready = arrays.scratch(count, -1), arrays.scratch(count, 0)
        self.first_filed = arrays.scratch(species_count, -1)
        self.next_filed = arrays.scratch(count, -1)
        self.work = 0

    def add(self, node: int, species: int, component: int) -> None:
        self.next_filed[node] = self.first_filed[species]
        self.first_filed[species] = node
        self.is_ready[node] = 1
        self.top[component] = self._meld(self.top[component], node)

    def move(self, species: int, old: int, target: int) -> None:
        node = self.first_filed[species]
        self.first_filed[species] = -1
        while node >= 0:
            self.work += 1
            following = self.next_filed[node]
            if self.is_ready[node]:
                self._remove(node, old)
                self.add(node, species, target)
            node = following

    def take_first(self, component: int, taken: IntVector) -> None:
        """Remove the node of the highest priority, and all within `tolerance` of it."""
        least = self.priority[self.top[component]] - self.tolerance
        while self.top[component] >= 0 and self.priority[self.top[component]] >= least:
            taken.push(self.top[component])
            self._remove(self.top[component], component)

    def _remove(self, node: int, component: int) -> None:
        rest, left = self._meld_children(node), self.before[node]
        if left >= 0:
            if self.child[left] == node:
                self.child[left] = self.after[node]
            else:
                self.after[left] = self.after[node]
            if self.after[node] >= 0:
                self.before[self.after[node]] = left
            rest = self._meld(self.top[component], rest)
        self.top[component] = rest
        self.before[node] = self.after[node] = self.child[node] = -1
        self.is_ready[node] = 0

    def _meld_children(self, node: int) -> int:
        """In pairs from the left, and then those from the right."""
        first, pairs = self.child[node], -1
        while first >= 0:
            second = self.after[first]
            following = self.after[second] if second >= 0 else -1
            pair = self._meld(first, second)
            self.after[pair] = pairs
            pairs, first = pair, following
        heap = -1
        while pairs >= 0:
            following = self.after[pairs]
            heap, pairs = self._meld(heap, pairs), following
        return heap

    def _meld(self, first: int, second: int) -> int:
        if first < 0 or (second >= 0 and self.priority[second] > self.priority[first]):
            first, second = second, first
        if second >= 0:
            self.after[second], self.before[second] = self.child[first], first
            if self.child[first] >= 0:
                self.before[self.child[first]] = second
            self.child[first] = second
        if first >= 0:
            self.before[first] = self.after[first] = -1
        return first


# A guess at which edges of the engine's graph will be deleted last. Only speed depends on it.


def longest_lived_first(forest: Forest, first_leaves: Ints, tails: Ints, heads: Ints) -> Ints:
    """The edges that are present, which are those whose tail is not negative.

    The edges between a node's children last until its siblings have been split from it. That is
    late if a sibling has a species that lies deep in some tree.
    """
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    end, first_leaf = arrays.view(forest.subtree_ends()), arrays.view(first_leaves)
    tail, head = arrays.view(tails), arrays.view(heads)
    depth, deepest = arrays.scratch(len(parent), 0), arrays.scratch(forest.species_count, 0)
    most = 0
    for node in range(len(parent)):
        if parent[node] != NO_PARENT:
            depth[node] = depth[parent[node]] + 1
            most = max(most, depth[node])
        if species[node] != NO_SPECIES:
            deepest[species[node]] = max(deepest[species[node]], depth[node])
    key = arrays.scratch(len(tail), -1)
    for child in range(len(parent)):
        node, edge = parent[child], first_leaf[child]
        if node >= 0 and edge != first_leaf[node] and tail[edge] >= 0:
            key[edge], above = most, parent[node]
            if above >= 0:
                sibling = end[node] if end[node] < end[above] else above
                key[edge] -= deepest[head[first_leaf[sibling]]]
    return Groups(arrays.behind(key), most + 1).in_order
