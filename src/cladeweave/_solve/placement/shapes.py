"""What the shapes of the trees say of how high each node belongs.

A species is *shared* if two trees have it. A node is *tied* if it has shared species below two or
more of its children, so that other trees have a say in its level. A child with none is *free*.
"""

from __future__ import annotations

from array import array

from cladeweave._trees import arrays, codes
from cladeweave._trees.ancestors import images
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.codes import clade_codes
from cladeweave._trees.forest import Forest
from cladeweave._trees.join import from_parents
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import restrict

TIED = 2.0**31  # above any span, with room for heights that break ties


class Sharing:
    """`span` counts the shared species below each node, and `ties` its children that have one."""

    def __init__(self, forest: Forest, with_twins: bool = False) -> None:
        """Trees on the very same species count as one, unless `with_twins`."""
        self.forest = forest
        self.spans = arrays.ints(forest.node_count, 0)
        self.span, self.ties = self.spans, arrays.ints(forest.node_count, 0)
        self._count(forest if with_twins else _one_for_each_set(forest))

    def _count(self, counted: Forest) -> None:
        parent, species = arrays.view(self.forest.parent), arrays.view(self.forest.species)
        uses = arrays.view(arrays.tally(counted.species, counted.species_count))
        for node in range(len(parent) - 1, -1, -1):
            if species[node] >= 0 and uses[species[node]] > 1:
                self.span[node] = 1
            if parent[node] >= 0 and self.span[node]:
                self.span[parent[node]] += self.span[node]
                self.ties[parent[node]] += 1

    def of_trees(self) -> Ints:
        return arrays.gather(self.spans, self.forest.start[: self.forest.tree_count])

    def priorities(self) -> Reals:
        """Tied nodes come first, and then those that span most shared species.

        Tied nodes go by the greatest share of shared species in a child. That is 1 at a backbone's
        nodes and where an outgroup branches off, and less within a clade that was sampled densely.
        """
        parent, size = arrays.view(self.forest.parent), arrays.view(self.forest.leaves_below())
        result = arrays.reals(len(parent), 0)
        priority, tied = arrays.real_view(result), TIED
        for node in range(len(parent)):
            above = parent[node]
            if above >= 0 and self.ties[above] > 1:
                share = 1.0 * self.span[node] / size[node]
                priority[above] = max(priority[above], tied * (1 + share))
            elif above >= 0:
                priority[above] = self.span[above]
        return result

    def without_free_children(self) -> tuple[Forest, Ints]:
        """Those of tied nodes would fall off when such a node is expanded, which may be early.

        Also returns the old node behind each new one.
        """
        parent = arrays.view(self.forest.parent)
        marks = arrays.ints(len(parent), 1)
        stays = arrays.view(marks)
        for node in range(len(parent)):
            above = parent[node]
            if above >= 0 and (not stays[above] or self._is_free_child(node, above)):
                stays[node] = 0
        return restrict(self.forest, marks)

    def with_free_children(self, tree: Forest, rest: Forest, origins: Ints) -> Forest:
        """`tree` was built from `rest`. A free child hangs from its siblings' common ancestor."""
        parent, image = arrays.view(self.forest.parent), arrays.view(images(rest, tree))
        origin, place = arrays.view(origins), arrays.scratch(len(parent), -1)
        for node in range(len(origin)):
            place[origin[node]] = image[node]
        room = arrays.ints(len(parent) - len(origin), -1)
        parents, leaves = tree.parent + room, tree.species + room
        new_parent, new_species = arrays.view(parents), arrays.view(leaves)
        species, count = arrays.view(self.forest.species), tree.node_count
        for node in range(len(parent)):
            if place[node] < 0:
                new_parent[count], new_species[count] = place[parent[node]], species[node]
                place[node] = count
                count += 1
        # The engine left the species that it was not given at the root.
        is_given = arrays.view(arrays.tally(rest.species, rest.species_count))
        is_used = arrays.view(arrays.tally(self.forest.species, rest.species_count))
        for node in range(tree.node_count):
            if (
                new_species[node] >= 0
                and is_used[new_species[node]] > 0 == is_given[new_species[node]]
            ):
                new_parent[node] = -1
        return from_parents(parents, leaves, tree.species_count)[0]

    def _is_free_child(self, node: int, above: int) -> bool:
        return self.ties[above] > 1 and self.span[node] == 0

    def scattered(self, supertree: Forest) -> Ints:
        """The free children that BUILD's tree hangs at the level of a much wider node.

        That node, of another tree, spans at least twice as many shared species as their parent.
        """
        parent, image = arrays.view(self.forest.parent), arrays.view(images(self.forest, supertree))
        widest = arrays.scratch(supertree.node_count, 0)
        for node in range(len(parent)):
            widest[image[node]] = max(widest[image[node]], self.span[node])
        marks = arrays.ints(len(parent), 0)
        is_scattered = arrays.view(marks)
        for node in range(len(parent)):
            above = parent[node]
            if above >= 0 and self.span[node] == 0 and self.ties[above] == 1:
                is_scattered[node] = widest[image[above]] >= 2 * self.span[above]
        return arrays.marked(marks)


def _one_for_each_set(forest: Forest) -> Forest:
    code = clade_codes(forest)
    tree_with = dict(
        zip(
            map(code.__getitem__, forest.start[: forest.tree_count]),
            range(forest.tree_count),
            strict=False,
        )
    )
    if len(tree_with) == forest.tree_count:
        return forest
    return Profile(forest).subset(array("i", tree_with.values())).forest


def distinct_trees(forest: Forest) -> Ints:
    """The first of each set of trees that have the very same clades."""
    code, start = arrays.long_view(clade_codes(forest)), arrays.view(forest.start)
    first_with: dict[int, int] = {}
    for tree in range(forest.tree_count):
        total = 0
        for node in range(start[tree], start[tree + 1]):
            total = codes.add(total, codes.mix(code[node]))
        first_with.setdefault(total, tree)
    return array("i", first_with.values())


def above_dated_nodes(
    forest: Forest, guide: Forest, heights: Reals, is_dated: Ints, step: float
) -> None:
    """Give the nodes that are not dated the least height that their place in `guide` allows."""
    image, parent = arrays.view(images(forest, guide)), arrays.view(guide.parent)
    height, dated = arrays.real_view(heights), arrays.view(is_dated)
    least = arrays.real_view(arrays.reals(guide.node_count, 0))
    for node in range(len(image)):
        if dated[node]:
            least[image[node]] = max(least[image[node]], height[node])
    for node in range(len(parent) - 1, 0, -1):
        least[parent[node]] = max(least[parent[node]], least[node] + step)
    for node in range(len(image)):
        if not dated[node]:
            height[node] = least[image[node]]


def with_ties_broken(priorities: Reals, heights: Reals) -> Reals:
    """Heights from 0 to 1 add less than any difference between whole numbers."""
    result = priorities[:]
    priority, height = arrays.real_view(result), arrays.real_view(heights)
    for node in range(len(height)):
        if priority[node] < TIED:
            priority[node] += height[node] / 2
    return result
