"""BUILD's tree for the clades kept so far, in a form that can be rearranged."""

from __future__ import annotations

from cladeweave._build.greedy.lists import Lists
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector
from cladeweave._trees.forest import Forest, single_tree

HEIGHT_STEP = 1 << 32  # leaves room for nodes that are inserted later


class GrowingTree:
    """Node s is species s, then comes the root, then a pool of inner nodes.

    The tree is cut into heavy paths, so a climb takes few steps at any depth. A path is named by
    the species at its foot, and `height` orders its nodes. The root is a path of its own.
    For each path, `top` is its highest node, `above` that node's parent, and `next_path` the
    parent's path. `weight` estimates the input leaves below a node. Only speed depends on it,
    or on which child is heavy, so both may go stale until the next `rebalance`.
    """

    def __init__(self, tree: Forest, uses: Ints) -> None:
        """`uses` counts the input leaves of each species."""
        count = self.root = tree.species_count
        capacity = 2 * count + 2
        self.children = Lists(capacity, capacity)
        # The lists' own arrays, under the names by which they are read.
        self.up, self.degree = self.children.owner, self.children.length
        self.first_child, self.next_sibling = self.children.first, self.children.after
        self.weight = uses + arrays.ints(capacity - count, 0)
        self.path, self.heavy = arrays.count(0, capacity), arrays.scratch(capacity, -1)
        self.height, self.height_step = arrays.longs(capacity, 0), HEIGHT_STEP
        self.top, self.above = arrays.count(0, count + 1), arrays.scratch(count + 1, -1)
        self.next_path = arrays.scratch(count + 1, -1)
        self.version = arrays.scratch(capacity, 0)  # rises when a node is freed
        self.unused, self._order = IntVector(), IntVector()
        self._climbed_at, self._clock = arrays.longs(count + 1, 0), 0
        self._entry, self._rank = arrays.scratch(count + 1, 0), arrays.scratch(count + 1, 0)
        self._load(tree)

    def _load(self, tree: Forest) -> None:
        """`loaded` becomes the node that stands for each one of `tree`."""
        self.loaded = tree.species[:]
        own, parent, made = arrays.view(self.loaded), arrays.view(tree.parent), self.root
        for node in range(tree.node_count):
            if own[node] < 0:
                own[node] = made
                made += 1
            if node > 0:
                self.children.add(own[node], own[parent[node]])
        for spare in range(len(self.up) - 1, made - 1, -1):
            self.unused.push(spare)
        self.rebalance()

    def to_forest(self) -> Forest:
        parent, species, stack = IntVector(), IntVector(), IntVector()
        stack.push(self.root)
        stack.push(-1)
        while stack.size:
            parent.push(stack.pop())
            node = stack.pop()
            species.push(node if node < self.root else -1)
            child = self.first_child[node]
            while child >= 0:
                stack.push(child)
                stack.push(parent.size - 1)
                child = self.next_sibling[child]
        return single_tree(parent.to_array(), species.to_array(), self.root)

    def rebalance(self) -> None:
        order = self._order
        order.size = done = 0
        order.push(self.root)
        while done < order.size:
            child = self.first_child[order.data[done]]
            done += 1
            while child >= 0:
                if child > self.root:
                    order.push(child)
                child = self.next_sibling[child]
        for i in range(order.size - 1, 0, -1):
            node = order.data[i]
            heavy = child = self.first_child[node]
            self.weight[node] = 0
            while child >= 0:
                self.weight[node] += self.weight[child]
                if self.weight[child] > self.weight[heavy]:
                    heavy = child
                child = self.next_sibling[child]
            self.heavy[node] = heavy
            self.path[node] = self.path[heavy]
            self.height[node] = self.height[heavy] + self.height_step
        for node in range(len(self.up)):
            if self.up[node] >= 0 and self.heavy[self.up[node]] != node:
                self._make_top(node)

    def _make_top(self, node: int) -> None:
        self.top[self.path[node]] = node
        self.above[self.path[node]] = self.up[node]
        self.next_path[self.path[node]] = self.path[self.up[node]]

    def move(self, light_child: int, parent: int) -> None:
        self.children.remove(light_child)
        self.children.add(light_child, parent)
        self._make_top(light_child)

    def dissolve(self, light_child: int, parent: int) -> None:
        """Its children go to `parent`."""
        while self.first_child[light_child] >= 0:
            self.move(self.first_child[light_child], parent)
        self.children.remove(light_child)
        self.version[light_child] += 1
        self.unused.push(light_child)

    def insert_above(self, child: int) -> int:
        node, parent = self.unused.pop(), self.up[child]
        self.children.remove(child)
        self.children.add(node, parent)
        self.children.add(child, node)
        self.heavy[node] = child
        self.path[node] = self.path[child]
        self.weight[node] = self.weight[child]
        if self.heavy[parent] == child:
            self.heavy[parent] = node
        else:
            self._make_top(node)
        self._spread_heights(child)
        return node

    def _spread_heights(self, low: int) -> None:
        """Give the new parent of `low` a height, by Dietz & Sleator's rule for ordered lists."""
        count, high, step = 2, self.up[self.up[low]], self.height_step
        while self.path[high] == self.path[low]:
            if (self.height[high] - self.height[low]) // count >= count:
                step = (self.height[high] - self.height[low]) // count
                break
            count += 1
            high = self.up[high]
        while self.up[low] != high:
            self.height[self.up[low]] = self.height[low] + step
            low = self.up[low]

    def common_ancestor(self, species: IntVector) -> int:
        self._clock += 1
        ancestor = node = species.data[0]
        rank = 0
        while node >= 0:
            path = self.path[node]
            self._climbed_at[path] = self._clock
            self._entry[path] = node
            self._rank[path] = rank
            node = self.above[path]
            rank += 1
        rank = 0
        for i in range(1, species.size):
            node = path = species.data[i]
            while self._climbed_at[path] != self._clock:
                self._climbed_at[path] = self._clock
                self._rank[path] = -1
                node = self.above[path]
                path = self.path[node]
            if self._rank[path] > rank:
                ancestor, rank = self._entry[path], self._rank[path]
            if self._rank[path] == rank and self.height[node] > self.height[ancestor]:
                ancestor = node
        return ancestor
