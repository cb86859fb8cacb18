"""Trees on disjoint species: finding such sets, joining their trees, and parting them again."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals, UnionFind
from cladeweave._trees.forest import Forest, ForestBuilder, single_tree
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# Sets of trees that share no species with the rest.


class Components:
    """Numbered from 0 in the order of their first trees."""

    def __init__(self, of_tree: Ints, of_species: Ints, count: int) -> None:
        self.of_tree, self.of_species, self.count = of_tree, of_species, count
        self.trees = Groups(of_tree, count)

    def __reduce__(self) -> tuple[type[Components], tuple[Ints, Ints, int]]:
        return Components, (self.of_tree, self.of_species, self.count)

    def take(self, trees: Ints, species: Ints) -> Components:
        """Those of some whole components, whose trees and species are numbered by these lists."""
        old = arrays.view(arrays.gather(self.of_tree, trees))
        new_numbers = arrays.ints(self.count, -1)
        new, count = arrays.view(new_numbers), 0
        for tree in range(len(old)):
            if new[old[tree]] < 0:
                new[old[tree]] = count
                count += 1
        return Components(
            arrays.gather(new_numbers, arrays.gather(self.of_tree, trees)),
            arrays.gather(new_numbers, arrays.gather(self.of_species, species)),
            count,
        )

    def grouped(self, ranks: Ints) -> Ints:
        """New ranks for the species: each component's together, and otherwise in the same order."""
        by_rank, component = Groups(ranks, len(ranks)), arrays.view(self.of_species)
        size = arrays.view(arrays.tally(self.of_species, self.count))
        next_rank, taken = arrays.scratch(self.count, -1), 0
        rank = arrays.scratch(len(component), 0)
        for i in range(len(by_rank.members)):
            species = by_rank.members[i]
            if species < len(component):
                if next_rank[component[species]] < 0:
                    next_rank[component[species]] = taken
                    taken += size[component[species]]
                rank[species] = next_rank[component[species]]
                next_rank[component[species]] += 1
        return arrays.behind(rank)


def vote_shares(forest: Forest, sources: list[list[int]], weights: Reals) -> Reals:
    """Each tree's weight over the most that its source's trees put on any one of its species.

    So trees on the same species share one vote, and those that have none in common keep theirs.
    """
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    weight, share = arrays.real_view(weights), arrays.real_scratch(forest.tree_count, 1)
    load = arrays.real_scratch(forest.species_count, 0)
    for trees in sources:
        for tree in trees:
            for node in range(start[tree], start[tree + 1]):
                if species[node] != NO_SPECIES:
                    load[species[node]] += weight[tree]
        for tree in trees:
            most = 0.0
            for node in range(start[tree], start[tree + 1]):
                if species[node] != NO_SPECIES:
                    most = max(most, load[species[node]])
            share[tree] = weight[tree] / most if most else 0.0
        for tree in trees:
            for node in range(start[tree], start[tree + 1]):
                if species[node] != NO_SPECIES:
                    load[species[node]] = 0
    return arrays.behind(share)


def find_components(forest: Forest) -> Components:
    """No tree may be empty."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    by_tree, by_species = arrays.ints(forest.tree_count, 0), arrays.ints(forest.species_count, -1)
    of_tree, of_species, count = arrays.view(by_tree), arrays.view(by_species), 0
    sets = UnionFind(forest.species_count)
    for tree in range(forest.tree_count):
        for node in range(start[tree], start[tree + 1]):
            if species[node] != NO_SPECIES:
                sets.join(species[node], species[start[tree + 1] - 1])
    for tree in range(forest.tree_count):
        leader = sets.find(species[start[tree + 1] - 1])
        if of_species[leader] < 0:
            of_species[leader] = count
            count += 1
        of_tree[tree] = of_species[leader]
    for member in range(forest.species_count):
        of_species[member] = of_species[sets.find(member)]
    return Components(by_tree, by_species, count)


# Subtrees on disjoint species to one tree, and back.


def join_roots(subtrees: Forest) -> Forest:
    """The children of all roots under one root, as BUILD gives for the whole input.

    Hanging each subtree whole would assert clades that no input supports.
    """
    if subtrees.tree_count == 1:
        return subtrees
    parent, species = arrays.view(subtrees.parent), arrays.view(subtrees.species)
    out = ForestBuilder()
    out.add(NO_PARENT, NO_SPECIES)
    for node in range(subtrees.node_count):
        above = parent[node]
        if above >= 0 or species[node] != NO_SPECIES:
            at_top = above < 0 or parent[above] == NO_PARENT
            out.add(0 if at_top else out.size - (node - above), species[node])
    return out.tree(subtrees.species_count)


def part_root(tree: Forest, component_of: Ints, count: int) -> Forest:
    """The inverse of `join_roots`: tree c is the subtree of the species in component c."""
    if count == 1:
        return tree
    parent, species = arrays.view(tree.parent), arrays.view(tree.species)
    owners = arrays.gather(component_of, tree.first_species())
    owners[0] = -1
    nodes, out = Groups(owners, count), ForestBuilder()
    for component in range(count):
        out.begin_tree()
        low, high = nodes.start[component], nodes.start[component + 1]
        root = out.add(NO_PARENT, NO_SPECIES) if high - low > 1 else NO_PARENT
        for i in range(low, high):
            node = nodes.members[i]
            out.add(root if parent[node] == 0 else out.size - (node - parent[node]), species[node])
    return out.forest(tree.species_count)


def with_components_apart(tree: Forest, components: Components) -> Forest:
    """Where several children of the root hold all of one component, they become a clade."""
    of_species = components.of_species + arrays.ints(tree.species_count, -1)
    component, end = arrays.gather(of_species, tree.species), tree.subtree_ends()
    tops: dict[int, list[int]] = {}
    mixed: set[int] = set()
    for top in arrays.indices_of(tree.parent, 0):
        held = set(component[top : end[top]]) - {-1}
        if len(held) == 1:
            tops.setdefault(held.pop(), []).append(top)
        else:
            mixed |= held
    parents = tree.parent[:]
    for own in tops.keys() - mixed:
        if 1 < len(tops[own]) < tree.parent.count(0):
            arrays.mark(parents, arrays.ints_of(tops[own]), len(parents))
            parents.append(0)
    species = tree.species + arrays.ints(len(parents) - tree.node_count, NO_SPECIES)
    return from_parents(parents, species, tree.species_count)[0]


def from_parents(parents: Ints, species: Ints, species_count: int) -> tuple[Forest, Ints]:
    """The tree below node 0 of nodes in any order, and the old node behind each new one."""
    old = preorder(parents, 0)
    places = arrays.inverse(old, len(parents))
    new_parents = arrays.gather(places, arrays.gather(parents, old))
    return single_tree(new_parents, arrays.gather(species, old), species_count), old


def preorder(parents: Ints, root: int) -> Ints:
    """The subtree of `root`, among nodes in any order."""
    children, stack, order = Groups(parents, max(len(parents), root + 1)), IntVector(), IntVector()
    stack.push(root)
    while stack.size:
        node = stack.pop()
        order.push(node)
        for i in range(children.start[node + 1] - 1, children.start[node] - 1, -1):
            stack.push(children.members[i])
    return order.to_array()
