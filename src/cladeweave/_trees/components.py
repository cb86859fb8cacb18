"""Sets of trees that share no species with the rest."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, UnionFind
from cladeweave._trees.forest import Forest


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
        result = arrays.ints(len(component), 0)
        rank = arrays.view(result)
        for i in range(len(by_rank.members)):
            species = by_rank.members[i]
            if species < len(component):
                if next_rank[component[species]] < 0:
                    next_rank[component[species]] = taken
                    taken += size[component[species]]
                rank[species] = next_rank[component[species]]
                next_rank[component[species]] += 1
        return result


def find_components(forest: Forest) -> Components:
    """No tree may be empty."""
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    by_tree, by_species = arrays.ints(forest.tree_count, 0), arrays.ints(forest.species_count, -1)
    of_tree, of_species, count = arrays.view(by_tree), arrays.view(by_species), 0
    sets = UnionFind(forest.species_count)
    for tree in range(forest.tree_count):
        for node in range(start[tree], start[tree + 1]):
            if species[node] >= 0:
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
