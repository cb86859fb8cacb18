"""Every yes is checked: does a tree display the trees of a forest?"""

from __future__ import annotations

from cladeweave._base.errors import VerificationError
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Sorter
from cladeweave._trees.forest import Forest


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
    super_species, super_end = arrays.view(supertree.species), arrays.view(supertree.subtree_ends())
    leaves = arrays.ints(supertree.species_count, 0)
    leaf_of = arrays.view(leaves)
    for node in range(supertree.node_count):
        if super_species[node] >= 0:
            leaf_of[super_species[node]] = node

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
