"""New forests from old: restriction, contraction, selection and canonical order. All linear."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from itertools import repeat
from math import nan

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals, Sorter
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES


def restrict(forest: Forest, keep_nodes: Ints) -> tuple[Forest, Ints]:
    """Prune the leaves and contract the inner nodes not marked, and suppress unary nodes.

    Roots are never contracted. Also returns the old node behind each new one.
    """
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, keep = arrays.view(forest.species), arrays.view(keep_nodes)
    branches = arrays.scratch(forest.node_count, 0)
    count = 0
    for node in range(forest.node_count - 1, -1, -1):
        passed_up = branches[node]
        if species[node] != NO_SPECIES:
            passed_up = 1 if keep[node] else 0
            branches[node] = 2 * passed_up
        elif keep[node] or parent[node] == NO_PARENT:
            passed_up = min(passed_up, 1)
        else:
            branches[node] = 0
        count += branches[node] >= 2
        if parent[node] != NO_PARENT:
            branches[parent[node]] += passed_up

    new_start = arrays.ints(forest.tree_count + 1, count)
    new_parent, origins = arrays.ints(count, 0), arrays.ints(count, 0)
    out_start, out_parent = arrays.view(new_start), arrays.view(new_parent)
    origin = arrays.view(origins)
    nearest_kept = branches  # each entry is overwritten just after its last use
    count = 0
    for tree in range(forest.tree_count):
        out_start[tree] = count
        for node in range(start[tree], start[tree + 1]):
            above = nearest_kept[parent[node]] if parent[node] != NO_PARENT else NO_PARENT
            if branches[node] >= 2:
                out_parent[count] = above
                origin[count] = node
                above = count
                count += 1
            nearest_kept[node] = above
    new_species = arrays.gather(forest.species, origins)
    return Forest(new_start, new_parent, new_species, forest.species_count), origins


def restrict_to_species(forest: Forest, keep_species: Ints) -> Forest:
    # Inner nodes gather -1, which counts as marked.
    return restrict(forest, arrays.gather(keep_species, forest.species))[0]


def contract(forest: Forest, keep_clades: Ints) -> tuple[Forest, Ints]:
    """Like `restrict`, but every leaf stays."""
    marks = keep_clades[:]
    keep, species = arrays.view(marks), arrays.view(forest.species)
    for node in range(forest.node_count):
        if species[node] != NO_SPECIES:
            keep[node] = 1
    return restrict(forest, marks)


class Selector:
    """Copies trees out of a forest, in time proportional to what is copied."""

    def __init__(self, forest: Forest) -> None:
        self.start, self.parent, self.species = forest.start, forest.parent, forest.species
        self.local = arrays.scratch(forest.species_count, -1)

    def take(self, trees: Ints) -> tuple[Forest, Ints]:
        """These trees with their species numbered by first appearance, and the old numbers."""
        chosen = arrays.view(trees)
        count = 0
        for i in range(len(chosen)):
            count += self.start[chosen[i] + 1] - self.start[chosen[i]]
        new_start = arrays.ints(len(chosen) + 1, count)
        new_parent, new_species = arrays.ints(count, -1), arrays.ints(count, -1)
        start, parent = arrays.view(new_start), arrays.view(new_parent)
        species = arrays.view(new_species)
        old_numbers = IntVector()
        count = 0
        for i in range(len(chosen)):
            start[i] = count
            for node in range(self.start[chosen[i]], self.start[chosen[i] + 1]):
                if self.parent[node] != NO_PARENT:
                    parent[count] = self.parent[node] + count - node
                old = self.species[node]
                if old >= 0:
                    if self.local[old] < 0:
                        self.local[old] = old_numbers.size
                        old_numbers.push(old)
                    species[count] = self.local[old]
                count += 1
        for i in range(old_numbers.size):
            self.local[old_numbers.data[i]] = -1
        return Forest(new_start, new_parent, new_species, old_numbers.size), old_numbers.to_array()


def concatenate(forests: Iterable[Forest], species_count: int) -> Forest:
    """The trees of forests that number their species alike."""
    new_start, new_parent, new_species = arrays.ints(1, 0), arrays.ints(0, 0), arrays.ints(0, 0)
    for forest in forests:
        offset = len(new_parent)
        new_start.extend(_shifted(forest.start[1:], offset))
        new_parent.extend(_shifted(forest.parent[:], offset))
        new_species.extend(forest.species)
    return Forest(new_start, new_parent, new_species, species_count)


def _shifted(nodes: Ints, offset: int) -> Ints:
    node = arrays.view(nodes)
    for i in range(len(node)):
        if node[i] >= 0:
            node[i] += offset
    return nodes


def name_ranks(names: list[str]) -> Ints:
    """The alphabetical place of each name as Newick spells it, the same in every locale."""
    return _ranks_of(tuple(names))[:]


@lru_cache(1)  # the steps of a run, and each of its replicates, ask for those of the same names
def _ranks_of(names: tuple[str, ...]) -> Ints:
    keys = list(map(str.replace, names, repeat(" "), repeat("_")))
    order = arrays.ints_of(sorted(range(len(names)), key=keys.__getitem__))
    return arrays.inverse(order, len(order))


def sort_children(forest: Forest, ranks: Ints) -> Forest:
    """Order every node's children by their lowest-ranked species: one form for each topology."""
    return renumber_nodes(forest, sorted_places(forest, ranks))


def sorted_places(forest: Forest, ranks: Ints) -> Ints:
    """The number that `sort_children` gives each node."""
    parent = arrays.view(forest.parent)
    by_rank = Groups(arrays.gather(ranks, forest.species), len(ranks))
    end = arrays.view(forest.subtree_ends())
    places = arrays.ints(forest.node_count, -1)
    place = arrays.view(places)
    next_free = arrays.scratch(forest.node_count, 0)
    for node in range(forest.node_count):
        if parent[node] == NO_PARENT:
            place[node] = node
            next_free[node] = node + 1
    # Each leaf, lowest rank first, places the part of its path to the root that is still unplaced.
    for i in range(len(by_rank.members)):
        leaf = by_rank.members[i]
        if place[leaf] >= 0:
            continue
        top, steps = leaf, 0
        while place[parent[top]] < 0:
            top = parent[top]
            steps += 1
        place[leaf] = next_free[parent[top]] + steps
        next_free[parent[top]] += end[top] - top
        child = leaf
        while child != top:
            place[parent[child]] = place[child] - 1
            next_free[parent[child]] = place[child] + end[child] - child
            child = parent[child]
    return places


def renumber_nodes(forest: Forest, places: Ints) -> Forest:
    """`places` must put each tree's nodes in preorder, within that tree's own range."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    place = arrays.view(places)
    new_parent = arrays.ints(forest.node_count, NO_PARENT)
    new_species = arrays.ints(forest.node_count, NO_SPECIES)
    out_parent, out_species = arrays.view(new_parent), arrays.view(new_species)
    for node in range(forest.node_count):
        out_species[place[node]] = species[node]
        if parent[node] != NO_PARENT:
            out_parent[place[node]] = place[parent[node]]
    return Forest(forest.start, new_parent, new_species, forest.species_count)


# Values that belong to edges, carried through the removal of unary nodes.


def suppress_unary(forest: Forest, lengths: Reals, support: Reals) -> tuple[Forest, Reals, Reals]:
    """Lengths along a chain add up, and its lowest support counts. Either array may be empty."""
    parent = arrays.view(forest.parent)
    children = arrays.view(arrays.tally(forest.parent, forest.node_count))
    length, value = arrays.real_view(lengths), arrays.real_view(support)
    unary_nodes = 0
    for node in range(forest.node_count):
        if children[node] == 1:
            unary_nodes += 1
            if len(length) and parent[node] != NO_PARENT and length[node] == length[node]:
                below = length[node + 1]
                length[node + 1] = length[node] + (below if below == below else 0)
            if len(value):
                value[node + 1] = weaker(value[node], value[node + 1])
    if not unary_nodes:
        return forest, lengths, support
    forest, origins = restrict(forest, arrays.ints(forest.node_count, 1))
    lengths = lengths and arrays.gather_reals(lengths, origins)
    return forest, lengths, support and arrays.gather_reals(support, origins)


def weaker(first: float, second: float) -> float:
    """The lower of two values, where NaN is no value."""
    return first if first < second or second != second else second


def _stronger(first: float, second: float) -> float:
    """NaN wins: an edge without a value is never contracted, and nor is one that includes it."""
    return first if first > second or first != first else second


def restrict_with_values(
    forest: Forest, keep_nodes: Ints, lengths: Reals, support: Reals
) -> tuple[Forest, Ints, Reals, Reals]:
    """`restrict`, with the lengths and support of the new edges. Either array may be empty.

    The length of a node that goes is added to its children, so every node that stays keeps its
    distance from its ancestors. Edges that pruning joins have the highest of their supports.
    """
    pruned, origins = restrict(forest, keep_nodes)
    if not (lengths or support):
        return pruned, origins, lengths, support
    lengths, support = lengths[:], support[:]
    length, value = arrays.real_view(lengths), arrays.real_view(support)
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    keep, stays = arrays.view(keep_nodes), arrays.view(arrays.tally(origins, forest.node_count))
    for node in range(forest.node_count):
        above = parent[node]
        if above < 0 or stays[above]:
            continue
        if len(length):
            length[node] += length[above]
        if len(value) and keep[above] and species[node] == NO_SPECIES:
            value[node] = _stronger(value[above], value[node])
    lengths = lengths and arrays.gather_reals(lengths, origins)
    return pruned, origins, lengths, support and arrays.gather_reals(support, origins)


def whole_root_edges(
    forest: Forest, lengths: Reals, is_moved: Ints, inner_only: bool = False
) -> Reals:
    """A copy in which both halves of an edge that a new root divides have its whole length.

    With `inner_only`, the halves of a leaf's edge have none.
    """
    result = lengths[:]
    length, moved = arrays.real_view(result), arrays.view(is_moved)
    start, end = arrays.view(forest.start), arrays.view(forest.subtree_ends())
    for tree in range(forest.tree_count):
        left = start[tree] + 1
        if moved[tree] and left < start[tree + 1] and end[end[left]] == start[tree + 1]:
            length[left] += length[end[left]]
            if inner_only and (forest.species[left] >= 0 or forest.species[end[left]] >= 0):
                length[left] = nan
            length[end[left]] = length[left]
    return result


# One order of children for each tree, even where a species has several leaves.


def order_children(forest: Forest, edges: tuple[Reals, Reals]) -> tuple[Forest, Ints]:
    """Children in the order of a hash of their subtrees, and the old node behind each new one."""
    return children_by(forest, _subtree_codes(forest, edges))


def children_by(forest: Forest, keys: Ints) -> tuple[Forest, Ints]:
    """`keys` has a long integer for each node."""
    end, code = arrays.view(forest.subtree_ends()), arrays.long_view(keys)
    origins = arrays.count(0, forest.node_count)
    new_parents = arrays.ints(forest.node_count, NO_PARENT)
    origin, new_parent = arrays.view(origins), arrays.view(new_parents)
    children = Sorter(max(forest.tree_sizes(), default=0))
    for place in range(forest.node_count):
        child, count = origin[place] + 1, 0
        while child < end[origin[place]]:
            children.keys[count] = code[child]
            children.items[count] = child
            child = end[child]
            count += 1
        children.sort(count)
        free = place + 1
        for i in range(count):
            child = children.items[i]
            origin[free] = child
            new_parent[free] = place
            free += end[child] - child
    species = arrays.gather(forest.species, origins)
    return Forest(forest.start, new_parents, species, forest.species_count), origins


def _subtree_codes(forest: Forest, edges: tuple[Reals, Reals]) -> Ints:
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    result = arrays.longs(forest.node_count, 0)
    code = arrays.long_view(result)
    for values in edges:
        _add_values(result, values)
    for node in range(forest.node_count - 1, -1, -1):
        code[node] = _mixed(_mixed(code[node] + species[node] + 2))
        if parent[node] != NO_PARENT:
            code[parent[node]] += code[node]
    return result


def _add_values(codes: Ints, values: Reals) -> None:
    as_integers = arrays.longs(0, 0)
    as_integers.frombytes(values.tobytes())
    code, bits = arrays.long_view(codes), arrays.long_view(as_integers)
    for node in range(len(bits)):
        code[node] = _mixed(
            code[node] + (bits[node] & 0x7FFFFFFF) + (bits[node] >> 32 & 0x7FFFFFFF)
        )


def _mixed(number: int) -> int:
    """Modulo a prime, which is written out so that no division is needed."""
    number = (number % 0x7FFFFFFF * 48271 + 11) % 0x7FFFFFFF
    return (number * number + 1_000_003 * number) % 0x7FFFFFFF
