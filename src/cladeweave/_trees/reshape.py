"""New forests from old: restriction, contraction, selection and canonical order. All linear."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import repeat

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector
from cladeweave._trees.forest import Forest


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
        if species[node] >= 0:
            passed_up = 1 if keep[node] else 0
            branches[node] = 2 * passed_up
        elif keep[node] or parent[node] < 0:
            passed_up = min(passed_up, 1)
        else:
            branches[node] = 0
        count += branches[node] >= 2
        if parent[node] >= 0:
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
            above = nearest_kept[parent[node]] if parent[node] >= 0 else -1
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
        if species[node] >= 0:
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
                if self.parent[node] >= 0:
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
    keys = list(map(str.replace, names, repeat(" "), repeat("_")))
    result = arrays.ints(len(names), 0)
    for place, species in enumerate(sorted(range(len(names)), key=keys.__getitem__)):
        result[species] = place
    return result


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
        if parent[node] < 0:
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
    new_parent = arrays.ints(forest.node_count, -1)
    new_species = arrays.ints(forest.node_count, -1)
    out_parent, out_species = arrays.view(new_parent), arrays.view(new_species)
    for node in range(forest.node_count):
        out_species[place[node]] = species[node]
        if parent[node] >= 0:
            out_parent[place[node]] = place[parent[node]]
    return Forest(forest.start, new_parent, new_species, forest.species_count)
