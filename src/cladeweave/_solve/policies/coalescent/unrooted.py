"""An unrooted binary tree whose subtrees can be moved."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from itertools import pairwise

from cladeweave._quartets.lineup import Lineup, Part, Parts, lined_up, union
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest, single_tree

Binds = Callable[[Parts], bool]
"""Whether a backbone needs the edge between the first two parts and the others."""


def nowhere(parts: Parts) -> bool:
    return False


def lineup_along(parents: Ints, species_count: int) -> Lineup:
    """Of a tree as `UnrootedTree` takes it."""
    size = [1] * (len(parents) // 2 + 1) + [0] * (len(parents) // 2 - 1)
    for node, parent in enumerate(parents[:-1]):
        size[parent] += size[node]
    return lined_up(parents, size, range(species_count))


class UnrootedTree:
    """The first nodes are the leaves."""

    def __init__(self, parents: Ints, lineup: Lineup) -> None:
        """Children come before their parents."""
        self.leaf_count, self.lineup = len(parents) // 2 + 1, lineup
        self.beyond: list[dict[int, Part]] = [{} for _ in parents]
        """For each node and each of its neighbours, the leaves on the neighbour's side."""
        everyone = Part((0, self.leaf_count))
        for node, parent in enumerate(parents[:-1]):
            below = union(self.beyond[node].values()) or lineup.one(node)
            self._link(node, below, parent, everyone ^ below)

    def edges(self) -> list[tuple[int, int]]:
        """Leading away from leaf 0, each after the one that leads to it."""
        edges = [(0, neighbour) for neighbour in self.beyond[0]]
        for came_from, node in edges:
            edges += [(node, other) for other in self.beyond[node] if other != came_from]
        return edges

    def joints(self) -> list[int]:
        """The inner nodes in preorder, so that neighbours in the list are mostly near."""
        joints, pending = [], [(0, node) for node in self.beyond[0]]
        while pending:
            came_from, node = pending.pop()
            if node >= self.leaf_count:
                joints.append(node)
                pending += [(node, other) for other in self.beyond[node] if other != came_from]
        return joints

    def sides(self, node: int, neighbour: int) -> list[Part]:
        """The leaves in each direction from a node but one."""
        return [leaves for other, leaves in self.beyond[node].items() if other != neighbour]

    def move(self, subtree: int, path: tuple[int, ...]) -> None:
        """Take `path[0]`, with its neighbour `subtree`, to the last edge of the path."""
        joint, *way, target = path
        moved = self.beyond[joint][subtree]
        self._bypass(joint, subtree, way[0])
        for near, far in pairwise(way):
            self.beyond[near][far] ^= moved
            self.beyond[far][near] ^= moved
        ahead, behind = self.beyond[way[-1]].pop(target), self.beyond[target].pop(way[-1]) ^ moved
        self._link(way[-1], behind, joint, ahead ^ moved)
        self._link(target, ahead, joint, behind ^ moved)

    def without_root(self) -> UnrootedTree:
        tree, leaf = copy(self), self.leaf_count - 1
        tree.beyond = [beyond.copy() for beyond in self.beyond]
        (joint,) = tree.beyond[leaf]
        tree._bypass(joint, leaf, next(node for node in tree.beyond[joint] if node != leaf))
        for beyond in tree.beyond:
            for neighbour, side in beyond.items():
                if self.lineup.has_root(side):
                    beyond[neighbour] = side ^ self.lineup.root
        return tree

    def rooted_on(self, edge: tuple[int, int], species_count: int) -> Forest:
        parent, species = arrays.ints(1, -1), arrays.ints(1, -1)
        pending = [(edge[0], edge[1], 0), (edge[1], edge[0], 0)]
        while pending:
            node, came_from, above = pending.pop()
            pending += [(n, node, len(parent)) for n in self.beyond[node] if n != came_from]
            parent.append(above)
            species.append(node if node < species_count else -1)
        return single_tree(parent, species, species_count)

    def _bypass(self, joint: int, subtree: int, towards: int) -> None:
        """Link the joint's two other neighbours. The subtree counts as on the side of `towards`."""
        (other,) = self.beyond[joint].keys() - {subtree, towards}
        del self.beyond[joint][towards], self.beyond[towards][joint]
        self._link(other, self.beyond[joint].pop(other), towards, self.beyond[other].pop(joint))

    def _link(self, one: int, one_side: Part, other: int, other_side: Part) -> None:
        self.beyond[other][one], self.beyond[one][other] = one_side, other_side
