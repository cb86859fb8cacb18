"""From trees with nested taxa to ordinary trees, and from their supertree back to the taxa."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals
from cladeweave._trees.forest import Forest, ForestBuilder, single_tree
from cladeweave._trees.semi_labelled import without_inner_names
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# The exact reduction of ancestral compatibility to that of ordinary trees.
#
# A higher taxon X gets two leaves, X and its guard G. A tip X becomes (G,X), and an inner node
# (A,B)X becomes (G,(X,A,B)). In any tree that displays those, the common ancestor of G and X is a
# node for the taxon: its members lie strictly below, and whatever a tree puts beside it lies
# outside. Conversely, the same change makes a tree that displays them of one that displays the
# input ancestrally.


# From the node that holds a guard to its other child.
PAST_GUARD = 2


class Guards:
    """Names keep their numbers, and the guards follow them."""

    def __init__(self, is_taxon: Ints) -> None:
        taxa, count = arrays.marked(is_taxon), len(is_taxon)
        self.name_of = arrays.count(0, count) + taxa
        guards = arrays.count(count, len(self.name_of))
        self.of_name = arrays.gather(guards, arrays.inverse(taxa, count))

    def add_to(self, forest: Forest) -> tuple[Forest, Ints]:
        """The ordinary trees, and the highest new node of each old one. No tree may be empty."""
        parent, name = arrays.view(forest.parent), arrays.view(forest.species)
        position, guard = arrays.scratch(forest.node_count, 0), arrays.view(self.of_name)
        out = ForestBuilder()
        for node in range(forest.node_count):
            position[node], above = out.size, parent[node]
            if above < 0:
                out.begin_tree()
            else:
                above = position[above] + (PAST_GUARD if name[above] >= 0 else 0)
            if name[node] >= 0 and guard[name[node]] >= 0:
                above = out.add(above, NO_SPECIES)
                out.add(above, guard[name[node]])
                if node + 1 < forest.node_count and parent[node + 1] == node:
                    above = out.add(above, NO_SPECIES)
            out.add(above, name[node])
        return out.forest(len(self.name_of)), arrays.behind(position)


# Which names the trees put directly inside which taxa.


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
        out = ForestBuilder()
        for i in range(len(pair)):
            out.begin_tree()
            out.add(out.add(NO_PARENT, taxon[pair[i]]), member[pair[i]])
        return out.forest(self.forest.species_count)

    def margins(self, weights: Reals) -> Reals:
        """Each tree with both names of a pair votes on whether the one is inside the other."""
        forest, weight = self.forest, arrays.real_view(weights)
        start, member = arrays.view(self.starts), arrays.view(self.members)
        tree_of, end = arrays.view(forest.tree_of_nodes()), arrays.view(forest.subtree_ends())
        uses = Groups(forest.species, forest.species_count)
        node_in = arrays.scratch(forest.tree_count, -1)
        margin = arrays.real_scratch(len(member), 0)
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
        return arrays.behind(margin)


# Where each name belongs in the supertree, and how far the input fixes that tree.


def outermost_first(built: Forest, is_taxon: Ints, names: list[str]) -> Ints:
    """The higher taxa of BuildNT's tree, each before those inside it, and otherwise by name."""
    parent, name = arrays.view(built.parent), arrays.view(built.species)
    taxon, found = arrays.view(is_taxon), []
    for node in range(built.node_count):
        if name[node] >= 0 and taxon[name[node]]:
            found.append((parent[node], names[name[node]], name[node]))
    return arrays.ints_of([entry[2] for entry in sorted(found)])


def place_names(tree: Forest, memberships: Memberships, taxa: Ints) -> Ints:
    """The node of each name in a tree on species: for a taxon, its members' common ancestor.

    `taxa` lists each taxon before those inside it.
    """
    start, member = arrays.view(memberships.starts), arrays.view(memberships.members)
    taxon, ancestors = arrays.view(taxa), Ancestors(tree)
    result = arrays.inverse(tree.species, tree.species_count)
    place = arrays.view(result)
    for i in range(len(taxon) - 1, -1, -1):
        low = high = place[member[start[taxon[i]]]]
        for pair in range(start[taxon[i]], start[taxon[i] + 1]):
            low, high = min(low, place[member[pair]]), max(high, place[member[pair]])
        place[taxon[i]] = ancestors.common(low, high)
    return result


def exemplars(memberships: Memberships, taxa: Ints, tree_species: int, names: list[str]) -> Ints:
    """For each name a species: itself, or the first by name of a taxon's members.

    The first `tree_species` names, those of the trees, are preferred to the taxonomy's.
    """
    start, member = arrays.view(memberships.starts), arrays.view(memberships.members)
    result = arrays.count(0, len(names))
    chosen, taxon = arrays.view(result), arrays.view(taxa)
    for i in range(len(taxon) - 1, -1, -1):
        best = chosen[member[start[taxon[i]]]]
        for pair in range(start[taxon[i]] + 1, start[taxon[i] + 1]):
            other = chosen[member[pair]]
            if (other < tree_species) == (best < tree_species):
                best = other if names[other] < names[best] else best
            else:
                best = min(best, other)
        chosen[taxon[i]] = best
    return result


def unclaimed_children(tree: Forest, memberships: Memberships, places: Ints) -> Ints:
    """The children of named nodes that hold no member of a taxon of that node."""
    member, taxon = arrays.view(memberships.members), arrays.view(memberships.taxa)
    place, parent = arrays.view(places), arrays.view(tree.parent)
    children = Groups(tree.parent, tree.node_count)
    is_named, claimed = arrays.scratch(tree.node_count, 0), arrays.scratch(tree.node_count, 0)
    for pair in range(len(member)):
        top, node = place[taxon[pair]], place[member[pair]]
        is_named[top] = 1
        if node != top:
            claimed[children.last_up_to(top, node)] = 1
    found = IntVector()
    for node in range(1, tree.node_count):
        if is_named[parent[node]] and not claimed[node]:
            found.push(node)
    return found.to_array()


def is_only_tree(tree: Forest, forest: Forest, places: Ints) -> bool:
    """Whether no other tree on the species displays `forest`, given that `tree` does.

    It must be binary, and some input node must tell each clade from its sibling (Steel 1992).
    """
    if not tree.is_binary():
        return False
    images, ancestors = arrays.gather(places, forest.species), Ancestors(tree)
    parent, name = arrays.view(forest.parent), arrays.view(forest.species)
    image = arrays.view(images)
    for node in range(forest.node_count - 1, -1, -1):
        above = parent[node]
        if above >= 0 and name[above] < 0:
            so_far = image[node] if image[above] < 0 else image[above]
            image[above] = ancestors.common(so_far, image[node])
    tree_parent, species = arrays.view(tree.parent), arrays.view(tree.species)
    by_image, previous = Groups(images, tree.node_count), arrays.scratch(forest.node_count, -1)
    told_apart = arrays.scratch(tree.node_count, 0)
    for i in range(len(by_image.members)):
        node = by_image.members[i]
        if parent[node] != NO_PARENT:
            left, right = previous[parent[node]], image[node]
            previous[parent[node]] = right
            if left >= 0:
                fork = ancestors.common(left, right)
                told_apart[left] |= tree_parent[left] == fork
                told_apart[right] |= tree_parent[right] == fork
    for node in range(1, tree.node_count):
        if species[node] == NO_SPECIES and not told_apart[node]:
            return False
    return True


def names_in_common(forest: Forest, others: Forest) -> Ints:
    """1 at each node of `forest` that has no name, or one that the same tree of `others` has."""
    start, name = arrays.view(forest.start), arrays.view(forest.species)
    other_start, other_name = arrays.view(others.start), arrays.view(others.species)
    last_tree = arrays.scratch(max(forest.species_count, others.species_count), -1)
    shared = arrays.scratch(forest.node_count, 0)
    for tree in range(forest.tree_count):
        for node in range(other_start[tree], other_start[tree + 1]):
            if other_name[node] >= 0:
                last_tree[other_name[node]] = tree
        for node in range(start[tree], start[tree + 1]):
            if name[node] < 0 or last_tree[name[node]] == tree:
                shared[node] = 1
    return arrays.behind(shared)


def under_one_root(subtrees: Forest) -> Forest:
    """One tree, whose unnamed root may be unary."""
    parents = arrays.ints(1, -1) + subtrees.parent
    parent = arrays.view(parents)
    for node in range(1, len(parent)):
        parent[node] += 1
    return single_tree(parents, arrays.ints(1, -1) + subtrees.species, subtrees.species_count)


def tips_standing_in(forest: Forest, exemplars: Ints) -> Ints:
    """The tips that name a higher taxon."""
    name, exemplar = arrays.view(without_inner_names(forest).species), arrays.view(exemplars)
    found = IntVector()
    for node in range(forest.node_count):
        if name[node] >= 0 and exemplar[name[node]] != name[node]:
            found.push(node)
    return found.to_array()


def source_nodes(forest: Forest, given: Forest) -> Ints:
    """For each node, the common ancestor of its tips in the tree of `given` with the same number.

    Where there is none, the number of nodes in `given`.
    """
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, ancestors = arrays.view(forest.species), Ancestors(given)
    given_start, given_species = arrays.view(given.start), arrays.view(given.species)
    leaf_of, none = arrays.scratch(forest.species_count, -1), given.node_count
    source = arrays.scratch(forest.node_count, none)
    for tree in range(given.tree_count):
        for node in range(given_start[tree], given_start[tree + 1]):
            if given_species[node] >= 0:
                leaf_of[given_species[node]] = node
        for node in range(start[tree + 1] - 1, start[tree] - 1, -1):
            if species[node] != NO_SPECIES and leaf_of[species[node]] >= given_start[tree]:
                source[node] = leaf_of[species[node]]
            above = parent[node]
            if above >= 0 and source[node] != none:
                so_far = source[node] if source[above] == none else source[above]
                source[above] = ancestors.common(so_far, source[node])
    return arrays.behind(source)
