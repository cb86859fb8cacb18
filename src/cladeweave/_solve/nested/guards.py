"""The exact reduction of ancestral compatibility to that of ordinary trees.

A higher taxon X gets two leaves, X and its guard G. A tip X becomes (G,X), and an inner node
(A,B)X becomes (G,(X,A,B)). In any tree that displays those, the common ancestor of G and X is a
node for the taxon: its members lie strictly below, and whatever a tree puts beside it lies outside.
Conversely, the same change makes a tree that displays them of one that displays the input
ancestrally.
"""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector
from cladeweave._trees.forest import Forest

# From the node that holds a guard to its other child.
PAST_GUARD = 2


class Guards:
    """Names keep their numbers, and the guards follow them."""

    def __init__(self, is_taxon: Ints) -> None:
        self.of_name = arrays.ints(len(is_taxon), -1)
        taxon, guard = arrays.view(is_taxon), arrays.view(self.of_name)
        name_of = IntVector()
        for name in range(len(taxon)):
            name_of.push(name)
        for name in range(len(taxon)):
            if taxon[name]:
                guard[name] = name_of.size
                name_of.push(name)
        self.name_of = name_of.to_array()

    def add_to(self, forest: Forest) -> tuple[Forest, Ints]:
        """The ordinary trees, and the highest new node of each old one. No tree may be empty."""
        parent, name = arrays.view(forest.parent), arrays.view(forest.species)
        positions = arrays.ints(forest.node_count, 0)
        position, guard = arrays.view(positions), arrays.view(self.of_name)
        start, new_parent, new_species = IntVector(), IntVector(), IntVector()
        for node in range(forest.node_count):
            here, above = new_parent.size, parent[node]
            position[node] = here
            if above < 0:
                start.push(here)
                new_parent.push(-1)
            else:
                new_parent.push(position[above] + (PAST_GUARD if name[above] >= 0 else 0))
            if name[node] < 0 or guard[name[node]] < 0:
                new_species.push(name[node])
                continue
            new_species.push(-1)
            new_parent.push(here)
            new_species.push(guard[name[node]])
            new_parent.push(here)
            if node + 1 < forest.node_count and parent[node + 1] == node:
                new_species.push(-1)
                new_parent.push(here + PAST_GUARD)
            new_species.push(name[node])
        start.push(new_parent.size)
        plain = Forest(
            start.to_array(), new_parent.to_array(), new_species.to_array(), len(self.name_of)
        )
        return plain, positions
