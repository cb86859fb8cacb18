"""A part of the input that may show a conflict."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._build.witness.stuck_sets import trees_with_clades
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import Selector, restrict_to_species


class Witness(NamedTuple):
    """Input trees restricted to one set of species."""

    forest: Forest
    trees: Ints
    """The input tree behind each tree of `forest`."""
    species: Ints
    """The input species behind each species of `forest`."""
    minimal: bool = False

    @staticmethod
    def whole(forest: Forest) -> Witness:
        trees, species = arrays.count(0, forest.tree_count), arrays.count(0, forest.species_count)
        return Witness(forest, trees, species)

    def select(self, trees: Ints, selector: Selector | None = None) -> Witness:
        forest, species = (selector or Selector(self.forest)).take(trees)
        return Witness(forest, gather(self.trees, trees), gather(self.species, species))

    def restrict(self, keep_species: Ints) -> Witness:
        forest = restrict_to_species(self.forest, keep_species)
        return self._replace(forest=forest).select(trees_with_clades(forest))
