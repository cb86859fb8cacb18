"""A finished tree, cut into the components whose genes are held against it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from cladeweave._quartets import limits
from cladeweave._quartets.edges import Around, SpeciesTree
from cladeweave._quartets.genes import Genes, voting_genes
from cladeweave._quartets.lineup import Lineup, lineup_of
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_REALS, Profile
from cladeweave._trees.reshape import Selector, name_ranks
from cladeweave._trees.subtrees import Subtrees


@dataclass
class Piece:
    """A component's trees beside the species tree on their species, which go by their names."""

    trees: Ints
    given: Profile
    ranks: Ints
    tree: Forest
    origins: list[int]
    excess: str
    """Why its quartets are not counted, if they are not."""

    @cached_property
    def voters(self) -> Genes:
        return voting_genes(self.given, self.ranks)

    @cached_property
    def lineup(self) -> Lineup:
        return lineup_of(self.tree)

    @cached_property
    def edges(self) -> dict[int, Around]:
        return SpeciesTree(self.tree, self.lineup).edges()


def pieces(given: Profile, components: Components, tree: Forest) -> Iterator[Piece]:
    """Every individual counts. `tree` may have further species, and may lack some."""
    in_tree = arrays.tally(tree.species, max(tree.species_count, given.forest.species_count))
    if 0 in in_tree[: given.forest.species_count]:
        given = given.restricted_to_species(in_tree)
    forest, lengths, _ = (given.samples or given).edges
    everything = given.with_edges(forest, lengths, NO_REALS)._replace(samples=None)
    selector, subtrees = Selector(forest), Subtrees(tree)
    for component in range(components.count):
        trees = components.trees.of(component)
        own, species = everything.take(trees, selector)
        if len(species) > 2:
            ranks = name_ranks(own.names)
            yield Piece(trees, own, ranks, *subtrees.on(species, ranks), limits.excess(own.forest))
