"""Which names the trees put directly inside which taxa."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals
from cladeweave._trees.forest import Forest


class Memberships:
    """The distinct pairs of a name and the nearest one above it, sorted by the latter.

    Pair i puts `members[i]` in `taxa[i]`, first at `nodes[i]`. Those of taxon x begin at
    `starts[x]`.
    """

    def __init__(self, forest: Forest) -> None:
        self.forest = forest
        parent, name = arrays.view(forest.parent), arrays.view(forest.species)
        holders = arrays.ints(len(parent), -1)
        holder = arrays.view(holders)
        for node in range(len(parent)):
            above = parent[node]
            if above >= 0:
                holder[node] = name[above] if name[above] >= 0 else holder[above]
        below = Groups(holders, forest.species_count)
        last_taxon = arrays.scratch(forest.species_count, -1)
        starts, nodes = IntVector(), IntVector()
        for taxon in range(len(last_taxon)):
            starts.push(nodes.size)
            for i in range(below.start[taxon], below.start[taxon + 1]):
                member = name[below.members[i]]
                if member >= 0 and last_taxon[member] != taxon:
                    last_taxon[member] = taxon
                    nodes.push(below.members[i])
        starts.push(nodes.size)
        self.starts, self.nodes = starts.to_array(), nodes.to_array()
        self.members = arrays.gather(forest.species, self.nodes)
        self.taxa = arrays.gather(holders, self.nodes)

    def as_trees(self, pairs: Ints) -> Forest:
        """A tree of two nodes for each of these pairs."""
        pair, member, taxon = arrays.view(pairs), arrays.view(self.members), arrays.view(self.taxa)
        start, parent, name = IntVector(), IntVector(), IntVector()
        for i in range(len(pair)):
            start.push(2 * i)
            parent.push(-1)
            name.push(taxon[pair[i]])
            parent.push(2 * i)
            name.push(member[pair[i]])
        start.push(parent.size)
        count = self.forest.species_count
        return Forest(start.to_array(), parent.to_array(), name.to_array(), count)

    def margins(self, weights: Reals) -> Reals:
        """Each tree with both names of a pair votes on whether the one is inside the other."""
        forest, weight = self.forest, arrays.real_view(weights)
        start, member = arrays.view(self.starts), arrays.view(self.members)
        tree_of, end = arrays.view(forest.tree_of_nodes()), arrays.view(forest.subtree_ends())
        uses = Groups(forest.species, forest.species_count)
        node_in = arrays.scratch(forest.tree_count, -1)
        result = arrays.reals(len(member), 0)
        margin = arrays.real_view(result)
        for taxon in range(forest.species_count):
            for i in range(uses.start[taxon], uses.start[taxon + 1]):
                node_in[tree_of[uses.members[i]]] = uses.members[i]
            for pair in range(start[taxon], start[taxon + 1]):
                for i in range(uses.start[member[pair]], uses.start[member[pair] + 1]):
                    node = uses.members[i]
                    top, vote = node_in[tree_of[node]], weight[tree_of[node]]
                    if top >= 0:
                        margin[pair] += vote if top < node < end[top] else -vote
            for i in range(uses.start[taxon], uses.start[taxon + 1]):
                node_in[tree_of[uses.members[i]]] = -1
        return result
