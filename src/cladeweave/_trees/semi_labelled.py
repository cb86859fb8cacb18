"""Semi-labelled trees: a `Forest` whose inner nodes may have a name, in `species`.

No name occurs twice in a tree, and only a named node may be unary.
"""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Groups, Ints, IntVector
from cladeweave._trees.forest import Forest, ForestBuilder
from cladeweave._trees.reshape import restrict
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES


def named_inner_nodes(forest: Forest) -> Ints:
    parent, name = arrays.view(forest.parent), arrays.view(forest.species)
    found = IntVector()
    for node in range(forest.node_count - 1):
        if name[node] >= 0 and parent[node + 1] == node:
            found.push(node)
    return found.to_array()


def without_inner_names(forest: Forest) -> Forest:
    """Unary nodes stay."""
    species = forest.species[:]
    parent, name = arrays.view(forest.parent), arrays.view(species)
    for node in range(forest.node_count):
        if parent[node] != NO_PARENT:
            name[parent[node]] = NO_SPECIES
    return Forest(forest.start, forest.parent, species, forest.species_count)


def plain_trees(forest: Forest) -> tuple[Forest, Ints]:
    """The ordinary trees on the tips, and the old node behind each new one."""
    return restrict(without_inner_names(forest), arrays.ints(forest.node_count, 1))


def attach_names(forest: Forest, nodes: Ints, names: Ints, name_count: int) -> tuple[Forest, Ints]:
    """Give `names[i]` to `nodes[i]` of ordinary trees; also returns the old node of each new one.

    Several names of one node are listed outermost first, and become a chain of unary nodes. An
    entry with a negative number is ignored, as is a name repeated directly below itself.
    """
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    name, entries = arrays.view(names), Groups(nodes, forest.node_count)
    lowest = arrays.scratch(forest.node_count, -1)
    out, origins = ForestBuilder(), IntVector()
    for node in range(forest.node_count):
        above, last = NO_PARENT, NO_SPECIES
        if parent[node] == NO_PARENT:
            out.begin_tree()
        else:
            above = lowest[parent[node]]
        for i in range(entries.start[node], entries.start[node + 1] + 1):
            if i < entries.start[node + 1]:
                label = name[entries.members[i]]
                is_new = label >= 0 and label != last
            else:
                label = species[node]
                is_new = last < 0 or (label >= 0 and label != last)
            if is_new:
                above, last = out.add(above, label), label
                origins.push(node)
        lowest[node] = above
    return out.forest(name_count), origins.to_array()


def prune(forest: Forest, keep_names: Ints, keep_clades: Ints) -> tuple[Forest, Ints]:
    """Take names and clades that are not marked off their nodes, and give each node's origin.

    A node that keeps its name stays, if need be as a tip. A tree may become empty.
    """
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    name, keep_name = arrays.view(forest.species), arrays.view(keep_names)
    keep_clade = arrays.view(keep_clades)
    branches, stays = arrays.scratch(forest.node_count, 0), arrays.scratch(forest.node_count, 0)
    for node in range(forest.node_count - 1, -1, -1):
        forks = branches[node] >= 2 and (keep_clade[node] != 0 or parent[node] == NO_PARENT)
        if forks or (name[node] >= 0 and keep_name[node]):
            stays[node] = 1
        if parent[node] != NO_PARENT:
            branches[parent[node]] += 1 if stays[node] else branches[node]
    nearest_kept = branches  # each entry is overwritten before it is read again
    out, origins = ForestBuilder(), IntVector()
    for tree in range(forest.tree_count):
        out.begin_tree()
        for node in range(start[tree], start[tree + 1]):
            nearest_kept[node] = (
                nearest_kept[parent[node]] if parent[node] != NO_PARENT else NO_PARENT
            )
            if stays[node]:
                kept_name = name[node] if keep_name[node] else NO_SPECIES
                nearest_kept[node] = out.add(nearest_kept[node], kept_name)
                origins.push(node)
    return out.forest(forest.species_count), origins.to_array()


def restrict_to_names(forest: Forest, wanted: Ints) -> Forest:
    everything = arrays.ints(forest.node_count, 1)
    return prune(forest, arrays.gather(wanted, forest.species), everything)[0]


def without_needless_nodes(forest: Forest) -> Forest:
    """Pruning can leave `((A,B))X`, which says no more than `(A,B)X`."""
    children = arrays.tally(forest.parent, forest.node_count)
    has_siblings = arrays.where_not(arrays.gather(children, forest.parent), 1)
    return prune(forest, arrays.ints(forest.node_count, 1), has_siblings)[0]


def repeated_name(forest: Forest) -> int:
    """The first node whose name occurs earlier in its tree, or -1."""
    start, name = arrays.view(forest.start), arrays.view(forest.species)
    last_tree = arrays.scratch(forest.species_count, -1)
    for tree in range(forest.tree_count):
        for node in range(start[tree], start[tree + 1]):
            if name[node] >= 0:
                if last_tree[name[node]] == tree:
                    return node
                last_tree[name[node]] = tree
    return -1


def same_clades(written: Forest, shaped: Forest, read_as: Ints) -> Ints:
    """For each node as written, the node of `shaped` with what is left of its species, or -1.

    Tree t of `shaped` was made from tree `read_as[t]` by rerooting, pruning and contraction.
    """
    start, parent = arrays.view(written.start), arrays.view(written.parent)
    species, source = arrays.view(written.species), arrays.view(read_as)
    shaped_start, shaped_species = arrays.view(shaped.start), arrays.view(shaped.species)
    size, ancestors = arrays.view(shaped.leaves_below()), Ancestors(shaped)
    leaf_of = arrays.scratch(written.species_count, -1)
    image = arrays.scratch(written.node_count, -1)
    count = arrays.scratch(written.node_count, 0)
    for tree in range(shaped.tree_count):
        for node in range(shaped_start[tree], shaped_start[tree + 1]):
            if shaped_species[node] >= 0:
                leaf_of[shaped_species[node]] = node
        for node in range(start[source[tree] + 1] - 1, start[source[tree]] - 1, -1):
            if species[node] != NO_SPECIES and leaf_of[species[node]] >= 0:
                image[node], count[node] = leaf_of[species[node]], 1
                leaf_of[species[node]] = -1  # copies that were collapsed count once
            above = parent[node]
            if count[node] and above >= 0:
                so_far = image[above] if count[above] else image[node]
                image[above] = ancestors.common(so_far, image[node])
                count[above] += count[node]
            if count[node] and size[image[node]] != count[node]:
                image[node] = -1
    return arrays.behind(image)
