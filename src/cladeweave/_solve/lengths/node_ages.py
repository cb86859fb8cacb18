"""The loops of dating: each tree's ages, one scale for all, and ages in order on the supertree.

Tips within 1% of the height count as level in two cases. One is that rounding to the written digits
explains it. The other is that the tree has at least ten tips, and most of them are off.
"""

from __future__ import annotations

from math import inf, log, nan
from statistics import median

import numpy as np

from cladeweave._solve.lengths.vectors import Vector, to_ints
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, IntVector, Reals, Sorter
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_SPECIES

# The ages that each input tree gives its own nodes, counted from its youngest tip.


ALWAYS_LEVEL = 1e-4
"""A tree whose tips all lie within this share of its height is ultrametric."""
MOST_ROUNDING = 1e-2
"""No larger share of the height is put down to rounding."""
MANY_TIPS = 10


def own_ages(forest: Forest, length: Vector) -> tuple[Reals, Ints, Ints]:
    """The ages; for each tree the number of tips before its present; and which were levelled.

    A tip is at the present if rounding can explain its age. An inner node's age is the mean of
    those by way of each of its tips, which evens that rounding out.
    """
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species, size = arrays.view(forest.species), arrays.view(forest.leaves_below())
    ages, older_tips = arrays.reals(forest.node_count, 0), arrays.ints(forest.tree_count, 0)
    age, older = arrays.real_view(ages), arrays.view(older_tips)
    levelled = arrays.ints(forest.tree_count, 0)
    depths, depth, is_older = ages, age, arrays.scratch(forest.node_count, 0)
    for tree in range(forest.tree_count):
        root, end = start[tree], start[tree + 1]
        for node in range(root + 1, end):
            depth[node] = depth[parent[node]] + length[node]
        height = shortest = depth[end - 1]
        for node in range(root, end):
            if species[node] != NO_SPECIES:
                height, shortest = max(height, depth[node]), min(shortest, depth[node])
        spread = height - shortest
        if spread > ALWAYS_LEVEL * height:
            _mark_older_tips(forest, length, depths, tree, is_older)
            slack, at_present = MOST_ROUNDING * abs(height), 0
            for node in range(root, end):
                is_older[node] |= height - depth[node] > slack
                if species[node] != NO_SPECIES and not is_older[node]:
                    at_present += 1
            # Young fossils are few. If most tips are a little off, the digits hide a rounding.
            if spread <= MOST_ROUNDING * height and size[root] >= max(MANY_TIPS, 2 * at_present):
                at_present = size[root]
                is_older[root:end] = arrays.scratch(end - root, 0)
            levelled[tree] = 1 if at_present == size[root] else 0
        for node in range(root, end):
            if species[node] != NO_SPECIES and is_older[node]:
                age[node] = height - depth[node]
                older[tree] += 1
            else:
                age[node] = 0
        for node in range(end - 1, root - 1, -1):
            age[node] = age[node] / size[node]
            if node > root:
                age[parent[node]] += (age[node] + length[node]) * size[node]
    return ages, older_tips, levelled


def _mark_older_tips(
    forest: Forest, length: Vector, depths: Reals, tree: int, is_older: Ints
) -> None:
    """Those that fall short of another tip by more than rounding on the path between them."""
    parent, depth = arrays.view(forest.parent), arrays.real_view(depths)
    root, count = forest.start[tree], forest.start[tree + 1] - forest.start[tree]
    decimal, digit = _precision(length, root + 1, root + count)
    error = arrays.real_scratch(count, 0)
    reach = arrays.real_scratch(count, -inf)
    for i in range(1, count):
        own = max(decimal, abs(length[root + i]) * digit) / 2 + abs(depth[root + i]) * 1e-13
        error[i] = error[parent[root + i] - root] + own
    for i in range(count - 1, -1, -1):
        if reach[i] == -inf:
            reach[i] = depth[root + i] - error[i]
        if i:
            reach[parent[root + i] - root] = max(reach[parent[root + i] - root], reach[i])
    # From here on, `reach` is the least that a tip below the node must reach with its own error.
    for i in range(count):
        above = reach[parent[root + i] - root] if i else -inf
        is_older[root + i] = 1 if depth[root + i] + error[i] < above else 0
        reach[i] = max(above, reach[i] + 2 * error[i])


def _precision(length: Vector, first: int, end: int) -> tuple[float, float]:
    """The last decimal place, and the last significant digit as a share of a length."""
    scale, widest = 1.0, 1.0
    for node in range(first, end):
        shifted, own_scale = abs(length[node]), 1.0
        while shifted < 1e11 and own_scale < 1e300 and not _is_whole(shifted):
            own_scale *= 10
            shifted = abs(length[node]) * own_scale
        scale, widest = max(scale, own_scale), max(widest, shifted)
    if scale == 1:  # whole numbers are taken as exact
        return 0.0, 0.0
    last_digit = 1.0
    while widest >= 10:
        widest /= 10
        last_digit /= 10
    return 1 / scale, last_digit


def _is_whole(value: float) -> bool:
    nearest = (value + 2.0**52) - 2.0**52  # doubles of that size have no fraction
    return abs(value - nearest) <= 1e-13 * value


# Brings dated trees to one unit and one present, each in turn against those before it.


class Alignment:
    """`places` has the supertree's node for the input nodes that may be compared, and else -1."""

    def __init__(self, forest: Forest, places: Ints, place_count: int, older_tips: Ints) -> None:
        self.start, self.species, self.place = forest.start, forest.species, places
        self.tree_of, self.older_tips = forest.tree_of_nodes(), older_tips
        self.holders = Groups(places, place_count)
        self.total, self.count = arrays.reals(place_count, 0), arrays.scratch(place_count, 0)
        self.sorter = Sorter(max(forest.tree_sizes()))

    def units(self, age: Vector, fixed_tree: int) -> tuple[Reals, Ints]:
        """Each tree's unit, as a factor on its ages, against the first tree linked with it.

        Trees are linked by shared inner nodes. Also returns that first tree. A tree that shares
        nodes with `fixed_tree`, unless that is -1, goes by those alone.
        """
        order, firsts = self._walk(False, fixed_tree)
        is_fixed = arrays.scratch(len(self.count), 0)
        result = arrays.reals(len(self.older_tips), 1)
        unit, trees, first = arrays.real_view(result), arrays.view(order), arrays.view(firsts)
        member_of = arrays.scratch(len(self.count), -1)
        for i in range(len(trees)):
            tree = trees[i]
            for node in range(self.start[tree], self.start[tree + 1]):
                place = self.place[node]
                if place >= 0 and member_of[place] != first[tree]:
                    member_of[place], self.total[place], self.count[place] = first[tree], 0, 0
            own_tips, their_tips, tips = 0.0, 0.0, 0
            for node in range(self.start[tree], self.start[tree + 1]):
                if self.species[node] != NO_SPECIES and self._is_shared(node):
                    own_tips += age[node]
                    their_tips += self._known_age(node)
                    tips += 1
            own_tips, their_tips = own_tips / max(tips, 1), their_tips / max(tips, 1)
            unit[tree] = self._unit(tree, age, own_tips, their_tips, is_fixed)
            shift = their_tips - own_tips / unit[tree]
            for node in range(self.start[tree], self.start[tree + 1]):
                place = self.place[node]
                if place >= 0 and not is_fixed[place]:
                    self.total[place] += age[node] / unit[tree] + shift
                    self.count[place] += 1
                    is_fixed[place] = tree == fixed_tree
        return result, firsts

    def _unit(
        self, tree: int, age: Vector, own_tips: float, their_tips: float, is_fixed: Ints
    ) -> float:
        """The median ratio at the shared nodes, weighted by the product of the two heights.

        An old node has the smaller relative error. Measured from the shared tips, heights do not
        depend on where a tree's present is.
        """
        count, standing, total = 0, 0, 0.0
        for node in range(self.start[tree], self.start[tree + 1]):
            if self.species[node] == NO_SPECIES and self._is_shared(node):
                own, theirs = abs(age[node] - own_tips), abs(self._known_age(node) - their_tips)
                if is_fixed[self.place[node]] >= standing and 1e-30 * theirs < own < 1e30 * theirs:
                    if is_fixed[self.place[node]] > standing:
                        count, standing, total = 0, 1, 0.0
                    self.sorter.keys[count] = int((log(own / theirs) + 70) * 2.0**55)
                    self.sorter.items[count] = node
                    count, total = count + 1, total + own * theirs
        self.sorter.sort(count)
        for i in range(count):
            node = self.sorter.items[i]
            own, theirs = abs(age[node] - own_tips), abs(self._known_age(node) - their_tips)
            total -= 2 * own * theirs
            if total <= 0:
                return float(own / theirs)
        return 1.0

    def presents(self, age: Vector) -> tuple[Reals, Ints]:
        """How much older each tree's present is than that of the first tree linked with it.

        Trees are linked by shared tips. Also returns that first tree.
        """
        order, firsts = self._walk(True, -1)
        result = arrays.reals(len(self.older_tips), 0)
        known = arrays.real_scratch(len(self.count), nan)
        trees = arrays.view(order)
        for i in range(len(trees)):
            tree = trees[i]
            gaps = []
            for node in range(self.start[tree], self.start[tree + 1]):
                if self.species[node] != NO_SPECIES and self.place[node] >= 0:
                    gap = known[self.place[node]] - age[node]
                    if gap == gap:
                        gaps.append(gap)
            # One more vote for no shift settles an even split.
            shift = median([*gaps, 0.0] if len(gaps) % 2 == 0 else gaps)
            result[tree] = shift
            for node in range(self.start[tree], self.start[tree + 1]):
                place = self.place[node]
                if place >= 0 and known[place] != known[place]:
                    known[place] = age[node] + shift
        return result, firsts

    def _walk(self, by_tips: bool, lead: int) -> tuple[Ints, Ints]:
        """The trees breadth first, ultrametric ones before others, and where each walk began."""
        count = len(self.older_tips)
        first = arrays.scratch(count, -1)
        seen = arrays.scratch(len(self.count), 0)
        order, level, uneven = IntVector(), IntVector(), IntVector()
        next_level = next_uneven = 0
        for turn in range(2 * count):
            seed = turn % count
            if first[seed] >= 0 or (turn < count and self.older_tips[seed] and seed != lead):
                continue
            first[seed] = seed
            level.push(seed)
            while next_level < level.size or next_uneven < uneven.size:
                if next_level < level.size:
                    tree = level.data[next_level]
                    next_level += 1
                else:
                    tree = uneven.data[next_uneven]
                    next_uneven += 1
                order.push(tree)
                for node in range(self.start[tree], self.start[tree + 1]):
                    place = self.place[node]
                    if place < 0 or seen[place] or (self.species[node] != NO_SPECIES) != by_tips:
                        continue
                    seen[place] = 1
                    for i in range(self.holders.start[place], self.holders.start[place + 1]):
                        other = self.tree_of[self.holders.members[i]]
                        if first[other] < 0:
                            first[other] = seed
                            (uneven if self.older_tips[other] else level).push(other)
        return order.to_array(), arrays.behind(first)

    def _is_shared(self, node: int) -> bool:
        return self.place[node] >= 0 and self.count[self.place[node]] > 0

    def _known_age(self, node: int) -> float:
        return self.total[self.place[node]] / self.count[self.place[node]]


# Weighted values, sorted within each key, and their medians.


class Ordered:
    """Key k has the values `value[start[k]:start[k + 1]]`, ascending. Weights are positive."""

    def __init__(self, keys: Vector, values: Vector, weights: Vector, key_count: int) -> None:
        groups = Groups(to_ints(keys), key_count)
        _sort_groups(groups, _sort_keys(values), Sorter(np.diff(groups.start).max(initial=0)))
        order = np.asarray(groups.members)
        self.start, self.value, self.weight = groups.start, values[order], weights[order]
        self.tie = 1e-9  # sums of weights that differ by a smaller share are equal

    def median_ranges(self) -> tuple[Vector, Vector]:
        """Each key's lowest and highest weighted median, or NaN. They differ at an even split."""
        count = len(self.start) - 1
        lower, upper = arrays.reals(count, np.nan), arrays.reals(count, np.nan)
        low, high = arrays.real_view(lower), arrays.real_view(upper)
        for key in range(count):
            half = passed = 0.0
            for i in range(self.start[key], self.start[key + 1]):
                half += self.weight[i] / 2
            for i in range(self.start[key], self.start[key + 1]):
                if passed < half * (1 - self.tie):
                    low[key] = self.value[i]
                if passed <= half * (1 + self.tie):
                    high[key] = self.value[i]
                passed += self.weight[i]
        return np.asarray(lower), np.asarray(upper)

    def medians(self) -> Vector:
        lower, upper = self.median_ranges()
        return np.asarray((lower + upper) / 2)


def _sort_keys(values: Vector) -> Vector:
    """Non-negative integers in the order of the values, but for their last bit."""
    bits = np.ascontiguousarray(values).view(np.longlong)
    return np.asarray(((bits ^ ((bits >> 63) & np.iinfo(np.longlong).max)) >> 1) + 2**62)


def _sort_groups(groups: Groups, keys: Vector, sorter: Sorter) -> None:
    for key in range(len(groups.start) - 1):
        first = groups.start[key]
        count = groups.start[key + 1] - first
        for i in range(count):
            sorter.items[i] = groups.members[first + i]
            sorter.keys[i] = keys[sorter.items[i]]
        sorter.sort(count)
        for i in range(count):
            groups.members[first + i] = sorter.items[i]


# Isotonic regression on a tree, by least absolute deviations.
#
# The least cost of a subtree, as a function of the age allowed to its root, is convex and piecewise
# linear. Its bends are kept in a skew heap, oldest first, so that the whole fit takes O(n log n).


def order_ages(tree: Forest, given: Ordered, ages: Vector) -> None:
    """Change the medians in `ages` so that no node is older than one above it.

    The result has the least weighted distance to the `given` ages of inner nodes. Tips stay as
    they are, and so do the NaNs of nodes without an age. Where several ages are equally good, a
    node takes its median if that is in order with its descendants, and else their middle.
    """
    parent, species = arrays.view(tree.parent), arrays.view(tree.species)
    bends, heap = _Bends(given), arrays.scratch(tree.node_count, -1)
    oldest_tip = arrays.real_scratch(tree.node_count, -inf)
    oldest = arrays.real_scratch(tree.node_count, -inf)
    for node in range(tree.node_count - 1, -1, -1):
        if species[node] != NO_SPECIES:
            oldest_tip[node] = ages[node]
        elif ages[node] == ages[node]:
            heap[node] = bends.add(heap[node], given.start[node], given.start[node + 1])
            low, high = max(bends.low, oldest_tip[node]), max(bends.high, oldest_tip[node])
            if not max(low, oldest[node]) <= ages[node] <= high:
                ages[node] = (low + high) / 2
        if ages[node] > oldest[node]:
            oldest[node] = ages[node]
        above = parent[node]
        if above >= 0:
            heap[above] = bends.merge(heap[above], heap[node])
            oldest[above] = max(oldest[above], oldest[node])
            oldest_tip[above] = max(oldest_tip[above], oldest_tip[node])

    ceiling = oldest
    for node in range(tree.node_count):
        limit = ceiling[parent[node]] if node else inf
        if ages[node] > limit:
            ages[node] = limit
        ceiling[node] = ages[node] if ages[node] == ages[node] else limit


class _Bends:
    """A heap is named by its oldest bend, or -1. At a bend the slope rises by `rise`."""

    def __init__(self, given: Ordered) -> None:
        self.given = given
        count = len(self.given.value)
        self.rise = arrays.reals(count, 0)
        self.left, self.right = arrays.scratch(count, -1), arrays.scratch(count, -1)
        self.low = self.high = 0.0

    def add(self, heap: int, first: int, end: int) -> int:
        """Add one node's ages and level the slope. The best ages are then `low` to `high`."""
        slope = 0.0
        for bend in range(first, end):
            self.rise[bend] = 2 * self.given.weight[bend]
            self.left[bend] = bend - 1 if bend > first else -1
            slope += self.given.weight[bend]
        heap = self.merge(heap, end - 1)
        slack = slope * self.given.tie
        while slope > slack:
            self.high = self.given.value[heap]
            if self.rise[heap] > slope + slack:
                self.rise[heap] -= slope
                break
            slope -= self.rise[heap]
            heap = self.merge(self.left[heap], self.right[heap])
        self.low = self.given.value[heap]
        return heap

    def merge(self, first: int, second: int) -> int:
        top = last = -1
        while first >= 0 and second >= 0:
            if self.given.value[first] < self.given.value[second]:
                first, second = second, first
            if last < 0:
                top = first
            else:
                self.left[last] = first
            last = first
            first = self.right[last]
            self.right[last] = self.left[last]
        if last < 0:
            return max(first, second)
        self.left[last] = max(first, second)
        return top


# Ages for the nodes that no tree dates.


def interpolate(tree: Forest, ages: Vector) -> None:
    """Space the nodes whose age is NaN evenly from their parent to their oldest dated descendant.

    A node with no dated ancestor is as old as that descendant. One with no dated descendant is
    as old as its parent.
    """
    parent = arrays.view(tree.parent)
    floor = arrays.real_scratch(tree.node_count, -inf)
    steps = arrays.scratch(tree.node_count, 0)
    for node in range(tree.node_count - 1, 0, -1):
        if ages[node] == ages[node]:
            floor[node], steps[node] = ages[node], 0
        above = parent[node]
        if floor[node] > floor[above]:
            floor[above], steps[above] = floor[node], steps[node] + 1
        elif floor[node] == floor[above]:
            steps[above] = max(steps[above], steps[node] + 1)

    bounded = arrays.scratch(tree.node_count, 0)
    for node in range(tree.node_count):
        bounded[node] = 1 if ages[node] == ages[node] or (node and bounded[parent[node]]) else 0
        if ages[node] == ages[node]:
            continue
        if floor[node] == -inf:
            ages[node] = ages[parent[node]]
        elif bounded[node]:
            gap = ages[parent[node]] - floor[node]
            ages[node] = floor[node] + gap * steps[node] / (steps[node] + 1)
        else:
            ages[node] = floor[node]
