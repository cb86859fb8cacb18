"""Among trees on the same species, equal clades are counted once, by a hash of their species."""

from __future__ import annotations

from cladeweave._solve.policies.vote.clade_weights import Votes
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector, Reals


def trees_on_leading_species(votes: Votes, codes: Ints) -> Ints:
    """The trees on one same set of species that have more than half of the weight, if any do."""
    start, code = arrays.view(votes.forest.start), arrays.long_view(codes)
    weight = arrays.real_view(votes.weights)
    leader, lead, total = code[0], 0.0, 0.0
    for tree in range(len(weight)):  # Boyer and Moore's majority vote
        total += weight[tree]
        lead += weight[tree] if code[start[tree]] == leader else -weight[tree]
        if lead < 0:
            leader, lead = code[start[tree]], -lead
    trees, held = IntVector(), 0.0
    for tree in range(len(weight)):
        if code[start[tree]] == leader:
            trees.push(tree)
            held += weight[tree]
    return trees.to_array() if 2 * held > total else arrays.ints(0, 0)


def count_equal_clades(votes: Votes, codes: Ints, trees: Ints) -> tuple[Ints, Reals]:
    """The first node with each distinct clade of these trees, and at that node all its votes."""
    forest = votes.forest
    start, species = arrays.view(forest.start), arrays.view(forest.species)
    code, vote = arrays.long_view(codes), arrays.real_view(votes.of_clade)
    chosen, slots = arrays.view(trees), 1
    nodes = 0
    for i in range(len(chosen)):
        nodes += start[chosen[i] + 1] - start[chosen[i]]
    while slots <= nodes:
        slots *= 2
    first, distinct = arrays.scratch(slots, -1), IntVector()
    totals = arrays.reals(forest.node_count, 0)
    total = arrays.real_view(totals)
    for i in range(len(chosen)):
        for node in range(start[chosen[i]] + 1, start[chosen[i] + 1]):
            if species[node] < 0:
                slot = code[node] & (slots - 1)
                while first[slot] >= 0 and code[first[slot]] != code[node]:
                    slot = (slot + 1) & (slots - 1)
                if first[slot] < 0:
                    first[slot] = node
                    distinct.push(node)
                total[first[slot]] += vote[node]
    return distinct.to_array(), totals


def above(clades: Ints, totals: Reals, threshold: float) -> Ints:
    clade, total, found = arrays.view(clades), arrays.real_view(totals), IntVector()
    for i in range(len(clade)):
        if total[clade[i]] > threshold:
            found.push(clade[i])
    return found.to_array()
