"""Every answer is checked, by code that shares nothing with the engine."""

from __future__ import annotations

from cladeweave._base.errors import VerificationError
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Ints, IntVector, Sorter, UnionFind
from cladeweave._trees.forest import Forest

# Every yes is checked: does a tree display the trees of a forest?


def verify_displays(supertree: Forest, forest: Forest) -> None:
    """Raise unless `supertree` is a tree on all its species that displays every tree."""
    if not is_tree_on_all_species(supertree) or supertree.species_count < forest.species_count:
        raise VerificationError("the supertree does not hold every species exactly once")
    if not displays(supertree, forest):
        raise VerificationError("the supertree does not display a clade that it should")


def is_tree_on_all_species(tree: Forest) -> bool:
    """Also that the arrays really are one tree in preorder, which `displays` relies on."""
    parent, species = arrays.view(tree.parent), arrays.view(tree.species)
    if tree.tree_count != 1 or parent[0] != -1 or species[tree.node_count - 1] < 0:
        return False
    for node in range(1, tree.node_count):
        above = node - 1
        if (species[above] < 0) != (parent[node] == above):
            return False
        while above > parent[node] and above > 0:
            above = parent[above]
        if above != parent[node]:
            return False
    return arrays.tally(tree.species, tree.species_count).count(1) == tree.species_count


def displays(supertree: Forest, forest: Forest) -> bool:
    """Map each input node to the common ancestor of its species in the supertree.

    A tree is displayed exactly when, at each of its nodes, no child's image lies within another's.
    """
    ancestors = Ancestors(supertree)
    super_end = arrays.view(supertree.subtree_ends())
    leaf_of = arrays.view(arrays.inverse(supertree.species, supertree.species_count))

    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    # Backwards through preorder, a node's children are the top of a stack of finished nodes.
    largest = max(forest.tree_sizes(), default=0)
    images, parents = arrays.scratch(largest, 0), arrays.scratch(largest, 0)
    sorter = Sorter(largest)
    depth = 0
    for node in range(forest.node_count - 1, -1, -1):
        if species[node] >= 0:
            image = leaf_of[species[node]]
        else:
            count = 0
            while depth > 0 and parents[depth - 1] == node:
                depth -= 1
                sorter.keys[count] = images[depth]
                count += 1
            sorter.sort(count)
            for i in range(count - 1):
                if super_end[sorter.keys[i]] > sorter.keys[i + 1]:
                    return False
            image = ancestors.common(sorter.keys[0], sorter.keys[count - 1])
        if parent[node] >= 0:
            images[depth] = image
            parents[depth] = parent[node]
            depth += 1
    return True


# Every no is checked: is a witness made of the input, and is it impossible?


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
