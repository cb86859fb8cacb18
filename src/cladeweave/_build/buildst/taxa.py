"""Which named nodes may be expanded: BuildNT's semi-universal labels."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest


def higher_taxa(forest: Forest) -> Ints:
    """1 for each name that some inner node has."""
    parent, name = arrays.view(forest.parent), arrays.view(forest.species)
    result = arrays.ints(forest.species_count, 0)
    is_taxon = arrays.view(result)
    for node in range(forest.node_count):
        if parent[node] >= 0 and name[parent[node]] >= 0:
            is_taxon[name[parent[node]]] = 1
    return result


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
