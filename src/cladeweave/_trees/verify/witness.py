"""Every no is checked: is a witness made of the input, and is it impossible?"""

from __future__ import annotations

from cladeweave._base.errors import VerificationError
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector, UnionFind
from cladeweave._trees.forest import Forest


def verify_witness(forest: Forest, trees: Ints, witness: Forest, species: Ints) -> None:
    """Witness tree i must be `trees[i]` restricted to `species`, which its leaves number."""
    local = {old: new for new, old in enumerate(species)}
    if witness.tree_count != len(trees) or not len(local) == len(species) == witness.species_count:
        raise VerificationError("a witness does not match its list of trees")
    everyone = {new: new for new in range(len(species))}
    claimed = _outlines(witness, arrays.count(0, len(trees)), everyone)
    if claimed != _outlines(forest, trees, local):
        raise VerificationError("a witness is not a restriction of its input tree")
    # The root of any supertree would part the species, yet may part no clade (Aho et al.).
    if len(species) < 3 or _ties(claimed, len(species)) != len(species) - 1:
        raise VerificationError("a witness does not prove a conflict")


def _outlines(forest: Forest, trees: Ints, wanted: dict[int, int]) -> Ints:
    """The trees on the wanted species, in preorder, each after a -1.

    A leaf is its new number, and an inner node is minus the count of its leaves.
    """
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, chosen = arrays.view(forest.species), arrays.view(trees)
    outline, below = IntVector(), IntVector()
    for i in range(len(chosen)):
        first, last = start[chosen[i]], start[chosen[i] + 1]
        below.size = 0
        for node in range(first, last):
            below.push(1 if species[node] >= 0 and species[node] in wanted else 0)
        for node in range(last - 1, first, -1):
            below.data[parent[node] - first] += below.data[node - first]
        outline.push(-1)
        for node in range(first, last):
            count = below.data[node - first]
            if species[node] >= 0 and count:
                outline.push(wanted[species[node]])
            elif count > 1 and (node == first or count < below.data[parent[node] - first]):
                outline.push(-count)
    return outline.to_array()


def _ties(outlines: Ints, species_count: int) -> int:
    """The joins that are made by tying together the species of each clade below a root."""
    outline, sets = arrays.view(outlines), UnionFind(species_count)
    joins = left = 0
    previous = -1
    for i in range(len(outline)):
        if outline[i] < -1 and outline[i - 1] != -1 and left == 0:
            left, previous = -outline[i], -1
        elif outline[i] >= 0 and left > 0:
            if previous >= 0 and sets.join(previous, outline[i]):
                joins += 1
            left, previous = left - 1, outline[i]
    return joins
