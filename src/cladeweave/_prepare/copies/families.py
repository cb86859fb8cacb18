"""Gene families: where they are duplicated, and their parts with one copy of each species."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._trees import arrays, codes
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Groups, Ints, Reals, UnionFind
from cladeweave._trees.forest import Forest, ForestBuilder
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# Duplications in gene families: the nodes whose children share a species.


def species_counts(forest: Forest) -> tuple[Ints, Ints]:
    """For each node, the number of different species below it, and of those elsewhere."""
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, ancestors = arrays.view(forest.species), Ancestors(forest)
    first, last = arrays.scratch(forest.species_count, -1), arrays.scratch(forest.species_count, -1)
    inside, outside = arrays.ints(forest.node_count, 0), arrays.ints(forest.node_count, 0)
    below, elsewhere = arrays.view(inside), arrays.view(outside)
    for tree in range(forest.tree_count):
        root = start[tree]
        for node in range(root, start[tree + 1]):
            own = species[node]
            if own >= 0:
                below[node] = 1
                if last[own] >= root:
                    below[ancestors.common(last[own], node)] -= 1
                else:
                    first[own] = node
                last[own] = node
        for node in range(start[tree + 1] - 1, root - 1, -1):
            if species[node] != NO_SPECIES and last[species[node]] == node:
                elsewhere[ancestors.common(first[species[node]], node)] -= 1
            if node > root:
                below[parent[node]] += below[node]
                elsewhere[parent[node]] += elsewhere[node]
        for node in range(root, start[tree + 1]):
            elsewhere[node] += below[root]
    return inside, outside


def duplication_costs(forest: Forest, loss: int) -> Reals:
    """The duplications and losses under a root above node v (at 2v) and at it (at 2v + 1).

    A duplication costs 1, and each of its two sides that lacks a species `loss` more. With 1,
    that is ASTRAL-Pro's score (Zhang et al. 2020). A node's cost depends only on the direction of
    the root.
    """
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    inside, outside = species_counts(forest)
    below, elsewhere = arrays.view(inside), arrays.view(outside)
    sides = _Sides(forest.node_count, loss)
    for node in range(forest.node_count):
        if parent[node] != NO_PARENT:
            sides.add(node, elsewhere[node])
            sides.add(parent[node], below[node])
    cost = arrays.real_scratch(2 * forest.node_count, 0)
    of_others = arrays.scratch(forest.node_count, 0)  # of all nodes but the one that is the root
    for tree in range(forest.tree_count):
        root = start[tree]
        for node in range(root + 1, start[tree + 1]):
            of_others[root] += sides.cost(node, elsewhere[node], below[node])
        for node in range(root, start[tree + 1]):
            if node > root:
                above = parent[node]
                both = of_others[above] + sides.cost(above, below[node], elsewhere[node])
                of_others[node] = both - sides.cost(node, elsewhere[node], below[node])
                larger = max(below[node], elsewhere[node])
                cost[2 * node] = both + sides.of_split(
                    2, below[node] + elsewhere[node], larger, below[root]
                )
            cost[2 * node + 1] = of_others[node] + sides.cost(node, 0, below[root])
    return arrays.behind(cost)


class _Sides:
    """The numbers of species in the directions around each node."""

    def __init__(self, node_count: int, loss: int) -> None:
        self.loss = loss
        self.count, self.total = arrays.ints(node_count, 0), arrays.ints(node_count, 0)
        self.largest, self.second = arrays.ints(node_count, 0), arrays.ints(node_count, 0)

    def add(self, node: int, species: int) -> None:
        self.count[node] += 1
        self.total[node] += species
        self.second[node] = max(self.second[node], min(self.largest[node], species))
        self.largest[node] = max(self.largest[node], species)

    def cost(self, node: int, rootward: int, distinct: int) -> int:
        """`rootward` counts the species towards the root, and `distinct` those elsewhere."""
        count = self.count[node] - (1 if rootward else 0)
        largest = self.second[node] if rootward == self.largest[node] else self.largest[node]
        return self.of_split(count, self.total[node] - rootward, largest, distinct)

    def of_split(self, children: int, total: int, largest: int, distinct: int) -> int:
        if total <= distinct:
            return 0
        losses = (1 if total // children < distinct else 0) + (1 if largest < distinct else 0)
        return 1 + self.loss * losses


# Cuts rooted gene families into parts with one copy of each species, as DISCO does.
#
# From the leaves up, each duplication keeps its largest side and gives off the others (Willson et
# al. 2022). Every node within a part is then a speciation.


SMALLEST_PART = 3


class Parts(NamedTuple):
    forest: Forest
    """The parts of each family by their first leaves. A duplication has become a unary node."""
    origins: Ints
    """The family's node behind each node."""


def overlapping_siblings(forest: Forest) -> Ints:
    """For each node, the first of the siblings that shared species link it to, or else itself."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    end, last = arrays.view(forest.subtree_ends()), arrays.scratch(forest.species_count, -1)
    # A node is joined to its parent once both are passed, so a passed leaf leads to the child of
    # the node where its path meets the present one.
    passed, linked = UnionFind(forest.node_count), UnionFind(forest.node_count)
    open_child, root = arrays.scratch(forest.node_count, 0), 0
    for node in range(forest.node_count):
        if parent[node] == NO_PARENT:
            root = node
            continue
        closed = node - 1
        while closed != parent[node]:
            child = closed + 1
            while child < end[closed]:
                passed.join(closed, child)
                child = end[child]
            closed = parent[closed]
        open_child[parent[node]] = node
        if species[node] != NO_SPECIES:
            if last[species[node]] > root:
                earlier = passed.find(last[species[node]])
                linked.join(earlier, open_child[parent[earlier]])
            last[species[node]] = node
    return linked.leaders()


def trees_with_duplicated_clades(forest: Forest, species_below: Ints) -> list[int]:
    """The trees with siblings that share a species, and each have another."""
    start, species = arrays.view(forest.start), arrays.view(species_below)
    leader, clades = arrays.view(overlapping_siblings(forest)), arrays.scratch(forest.node_count, 0)
    found = []
    for tree in range(forest.tree_count):
        for node in range(start[tree], start[tree + 1]):
            clades[leader[node]] += 1 if species[node] > 1 else 0
            if clades[leader[node]] > 1:
                found.append(tree)
                break
    return found


def split_families(forest: Forest, lengths: Reals, name_codes: Ints) -> Parts:
    """Parts too small to hold a clade are left out, but every family keeps its main one."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    size = arrays.scratch(forest.node_count, 0)
    is_top = arrays.view(
        _tops(forest, lengths or arrays.reals(forest.node_count, 0), name_codes, size)
    )
    top = arrays.scratch(forest.node_count, 0)
    part = arrays.scratch(forest.node_count, -1)
    count = 0
    for node in range(forest.node_count):
        top[node] = head = node if is_top[node] else top[parent[node]]
        if (
            species[node] != NO_SPECIES
            and part[head] < 0
            and (size[head] >= SMALLEST_PART or parent[head] == NO_PARENT)
        ):
            part[head] = count
            count += 1
    for node in range(forest.node_count):
        part[node] = part[top[node]]
    groups = Groups(arrays.behind(part), count)
    out, place = ForestBuilder(len(groups.members)), size
    for i in range(len(groups.members)):
        node = groups.members[i]
        if is_top[node]:
            out.begin_tree()
        place[node] = out.add(NO_PARENT if is_top[node] else place[parent[node]], species[node])
    return Parts(out.forest(forest.species_count), groups.in_order)


def _tops(forest: Forest, lengths: Reals, name_codes: Ints, size: Ints) -> Ints:
    """Mark the top node of each part, and count in `size` the leaves that stay below each node.

    Of sides of one size, the one on the shortest branch stays: it has changed least.
    """
    length = arrays.real_view(lengths)
    species, end = arrays.view(forest.species), arrays.view(forest.subtree_ends())
    leader, name_code = arrays.view(overlapping_siblings(forest)), arrays.long_view(name_codes)
    code = arrays.long_scratch(forest.node_count, 0)
    heir = arrays.view(arrays.count(0, forest.node_count))
    is_top = arrays.scratch(forest.node_count, 1)
    for node in range(forest.node_count - 1, -1, -1):
        if species[node] != NO_SPECIES:
            size[node], code[node] = 1, name_code[species[node]]
        child = node + 1
        while child < end[node]:
            rival = heir[leader[child]]
            wins = code[child] < code[rival]
            if size[child] != size[rival]:
                wins = size[child] > size[rival]
            elif abs(length[child] - length[rival]) > 1e-9 * abs(length[rival]):
                wins = length[child] < length[rival]
            if wins:
                heir[leader[child]] = child
            child = end[child]
        child, heirs = node + 1, 0
        while child < end[node]:
            if heir[leader[child]] == child:
                is_top[child] = 0
                size[node] += size[child]
                code[node] ^= code[child]
                heirs += 1
            child = end[child]
        if heirs > 1:
            code[node] = codes.mix(code[node])
    return arrays.behind(is_top)
