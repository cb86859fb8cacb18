"""What the clades decided so far have built: BUILD's tree, and the place of each in it."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector
from cladeweave._trees.forest import Forest, ForestBuilder
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# Doubly linked lists over arrays.


class Lists:
    """Each owner has one list, and an item is in at most one."""

    def __init__(self, owner_count: int, item_count: int) -> None:
        self.first = arrays.scratch(owner_count, -1)
        self.length = arrays.scratch(owner_count, 0)
        self.owner = arrays.scratch(item_count, -1)
        self.after = arrays.scratch(item_count, -1)
        self.before = arrays.scratch(item_count, -1)

    def add(self, item: int, owner: int) -> None:
        self.owner[item] = owner
        self.before[item] = -1
        self.after[item] = self.first[owner]
        if self.first[owner] >= 0:
            self.before[self.first[owner]] = item
        self.first[owner] = item
        self.length[owner] += 1

    def remove(self, item: int) -> None:
        before, after = self.before[item], self.after[item]
        if before >= 0:
            self.after[before] = after
        else:
            self.first[self.owner[item]] = after
        if after >= 0:
            self.before[after] = before
        self.length[self.owner[item]] -= 1
        self.owner[item] = -1


# BUILD's tree for the clades kept so far, in a form that can be rearranged.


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
        out, stack = ForestBuilder(), IntVector()
        stack.push_two(self.root, NO_PARENT)
        while stack.size:
            parent, node = stack.pop(), stack.pop()
            here = out.add(parent, node if node < self.root else NO_SPECIES)
            child = self.first_child[node]
            while child >= 0:
                stack.push_two(child, here)
                child = self.next_sibling[child]
        return out.tree(self.root)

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


# The input trees, with what has been decided of their clades.


NODES_PER_EXCERPT_MEMBER = 16  # a longer excerpt would save too little


class InputClades:
    """The members of a clade are its largest kept subclades and its remaining leaves.

    BUILD never parts a kept subclade while the clade around it matters, so one species,
    its `representative`, stands for each member.

    The excerpt of a rejected clade has a few members that conflict with the kept clades even
    without the rest. They mostly refute the clades around it too. Without excerpts, rejecting each
    clade of a ladder would take quadratic time.
    """

    def __init__(self, forest: Forest, kept_marks: Ints) -> None:
        self.parent, self.species = forest.parent, forest.species
        self.end, self.representative = forest.subtree_ends(), forest.first_species()
        self.occurrences = Groups(forest.species, forest.species_count)
        self.kept = kept_marks
        self.kept_parent = forest.parent[:]  # or the root; up to date for members of either
        for node in range(len(self.parent)):
            above = self.parent[node]
            if above >= 0 and self.parent[above] != NO_PARENT and not self.kept[above]:
                self.kept_parent[node] = self.kept_parent[above]
        self.rejected = arrays.scratch(len(self.parent), 0)
        self._excerpt_of = arrays.scratch(len(self.parent), -1)
        self._excerpts = IntVector()  # each a count, and so many members
        self._excerpt_cost = NODES_PER_EXCERPT_MEMBER

    def list_members(self, clade: int, members: IntVector, abridge: bool) -> bool:
        """With `abridge`, rejected subclades give only their excerpts. Returns whether any did."""
        members.size = 0
        node, abridged = clade + 1, False
        while node < self.end[clade]:
            if self.kept[node] or self.species[node] != NO_SPECIES:
                members.push(node)
                node = self.end[node]
            elif abridge and self._excerpt_of[node] >= 0:
                place = self._excerpt_of[node]
                for i in range(self._excerpts.data[place]):
                    members.push(self._excerpts.data[place + 1 + i])
                node, abridged = self.end[node], True
            else:
                node += 1
        return abridged

    def reject(self, clade: int, excerpt: IntVector) -> None:
        self.rejected[clade] = 1
        if self._excerpt_cost * excerpt.size <= self.end[clade] - clade:
            self._excerpt_of[clade] = self._excerpts.size
            self._excerpts.push(excerpt.size)
            for i in range(excerpt.size):
                self._excerpts.push(excerpt.data[i])

    def reject_like(self, clade: int, subclade: int) -> None:
        self.rejected[clade] = 1
        self._excerpt_of[clade] = self._excerpt_of[subclade]

    def find_kept_parent(self, clade: int, member: int) -> None:
        while member >= clade:
            member = self.kept_parent[member]
        self.kept_parent[clade] = member

    def is_open(self, node: int) -> bool:
        """Whether it is a clade that is not yet decided."""
        is_clade = self.species[node] < 0 <= self.parent[node]
        return is_clade and not (self.rejected[node] or self.kept[node])

    def leaf_outside(self, species: int, clade: int) -> int:
        """The species' leaf if that is in the clade's kept parent but not in the clade, or -1."""
        leaves, around = self.occurrences, self.kept_parent[clade]
        low, high = leaves.start[species], leaves.start[species + 1]
        while low < high:
            middle = (low + high) >> 1
            leaf = leaves.members[middle]
            if leaf < around:
                low = middle + 1
            elif leaf >= self.end[around]:
                high = middle
            else:
                return -1 if clade < leaf < self.end[clade] else leaf
        return -1


# Where in the growing tree each kept clade stops mattering.


EMPTY = -1


class Images:
    """A kept clade's image is a node that holds all its species and no other species of its tree.

    The clade is mapped to that node, and can matter again only when another such species joins
    it. Of the members of one clade, at most one has its image on any path; a hash table finds it.
    """

    def __init__(self, tree: GrowingTree, clades: InputClades) -> None:
        self.tree, self.clades = tree, clades
        self.mapped = Lists(len(self.tree.up), len(self.clades.parent))
        # The lists' own arrays, under the names by which they are read.
        self.image, self.mapped_count = self.mapped.owner, self.mapped.length
        self.first_mapped, self.next_mapped = self.mapped.first, self.mapped.after
        self.everyone = IntVector()
        self.is_indexed = False  # many inputs never need the table
        self._mask = self._room = 0

    def admit(self, clade: int, image: int) -> None:
        self.everyone.push(clade)
        self.settle(clade, image)

    def settle(self, clade: int, image: int) -> None:
        self.mapped.add(clade, image)
        self.refile(clade)

    def refile(self, clade: int) -> None:
        """Call when its kept parent changes. The old entry stays, and `on_path` sees through it."""
        if self.is_indexed and self.image[clade] >= 0:
            key = self._key(self.clades.kept_parent[clade], self.tree.path[self.image[clade]])
            slot = self._slot(key)
            if self._keys[slot] == EMPTY:
                self._room -= 1
                self.is_indexed = self._room > 0
            self._keys[slot] = key
            self._values[slot] = clade

    def rebalance(self) -> None:
        """The tree gets new paths, which leaves the table stale."""
        self.tree.rebalance()
        self.is_indexed = False

    def index(self) -> None:
        size = 16
        while size < 4 * self.everyone.size:
            size *= 2
        self._keys, self._values = arrays.longs(size, EMPTY), arrays.scratch(size, 0)
        self._mask, self._room, self.is_indexed = size - 1, size // 2, True
        for i in range(self.everyone.size):
            self.refile(self.everyone.data[i])

    def on_path(self, kept_parent: int, path: int) -> int:
        """The member whose image is on the path, or -1; rarely, a former member."""
        slot = self._slot(self._key(kept_parent, path))
        if self._keys[slot] == EMPTY or self.tree.path[self.image[self._values[slot]]] != path:
            return -1
        return self._values[slot]

    def _key(self, kept_parent: int, path: int) -> int:
        return kept_parent << 31 | path

    def _slot(self, key: int) -> int:
        slot = (((key >> 31) * 1597334677 + (key & 0x7FFFFFFF) * 1540483477) >> 20) & self._mask
        while self._keys[slot] != key and self._keys[slot] != EMPTY:
            slot = (slot + 1) & self._mask
        return slot
