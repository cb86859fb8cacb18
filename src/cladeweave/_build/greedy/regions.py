"""Regions of the growing tree, and the clades that are active in one."""

from __future__ import annotations

from cladeweave._build.greedy.growing_tree import GrowingTree, Images
from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# A set of species made of whole subtrees of the growing tree.


NO_TOP, BEYOND = -1, -2


class Region:
    """The species below the nodes in `tops`: first the main subtree, then its grafts.

    A region is always a node of BUILD's tree, old or new. Its pieces are the tops that stay whole
    and the children of the others. `work` counts the steps of all trials.
    """

    def __init__(self, tree: GrowingTree) -> None:
        self.tree, self.tops = tree, IntVector()
        paths = self.tree.root + 1
        self._top_on, self._entered = arrays.scratch(paths, NO_TOP), IntVector()
        self._whole_at, self._relied_on_at = arrays.longs(paths, 0), arrays.longs(paths, 0)
        self.clock = self.work = 0
        self.relies_on_graft = False
        self.main = self.floor = self.joint = self._branch = self._outer_path = 0

    def begin_trial(self, ancestor: int) -> None:
        """Become the lowest node that holds the candidate. Later regions lie within it."""
        self._outer_path = self.tree.path[ancestor]
        self.tops.size = 0
        self.tops.push(ancestor)
        self._enter()

    def take_tops(self, stack: IntVector, count: int) -> None:
        """Become the region of the last `count` nodes of the stack, which leave it."""
        self.tops.size = 0
        for _ in range(count):
            self.tops.push(stack.pop())
        self._enter()

    def _enter(self) -> None:
        self.clock += 1
        while self._entered.size:
            self._top_on[self._entered.pop()] = NO_TOP
        self._entered.push(self._outer_path)
        self._top_on[self._outer_path] = BEYOND
        self._top_on[self.tree.root] = BEYOND
        for i in range(self.tops.size):
            path = self.tree.path[self.tops.data[i]]
            self._entered.push(path)
            self._top_on[path] = self.tops.data[i]
        self.main = self.tops.data[0]
        self.floor = self.tree.path[self.main]
        self.work += self.tops.size

    def lower_main(self, node: int) -> None:
        """To a node on its path that is not below the `floor`."""
        self.main = node
        self.tops.data[0] = node
        self._top_on[self.tree.path[node]] = node

    def keep_whole(self, top: int) -> None:
        self._whole_at[self.tree.path[top]] = self.clock

    def is_whole(self, top: int) -> bool:
        return top < self.tree.root or self._whole_at[self.tree.path[top]] == self.clock

    def top_above(self, species: int) -> int:
        """Or -1. `joint` becomes the node where the species joins the top's path."""
        path, branch = species, -1
        while self._top_on[path] == NO_TOP:
            path, branch = self.tree.next_path[path], path
        top = self._top_on[path]
        if top == BEYOND:
            return -1
        self.joint, self._branch = species if branch < 0 else self.tree.above[branch], branch
        return top if self.tree.height[self.joint] <= self.tree.height[top] else -1

    def retain(self, species: int) -> bool:
        """Whether the species is in the region. If so, `floor` rises so that it stays there."""
        top = self.top_above(species)
        if top == self.main:
            self.raise_floor(self.joint)
        elif top >= 0:
            self.relies_on_graft = True
            self._relied_on_at[self.tree.path[top]] = self.clock
        return top >= 0

    def keep_in_main(self, species: int) -> None:
        if self.top_above(species) == self.main:
            self.raise_floor(self.joint)

    def is_idle_graft(self, top: int) -> bool:
        """Whether it is whole, and none of its species was retained."""
        is_retained = self._relied_on_at[self.tree.path[top]] == self.clock
        return top != self.main and self.is_whole(top) and not is_retained

    def raise_floor(self, node: int) -> None:
        if self.tree.height[node] > self.tree.height[self.floor]:
            self.floor = node

    def piece_of(self, species: int) -> int:
        """Or -1."""
        top = self.top_above(species)
        if self.is_whole(top):  # as -1 is
            return top
        return self.tree.top[self._branch] if self.joint == top else self.tree.heavy[top]


# Does a region that holds a clade also hold an outsider: another species of the clade's tree?
#
# Only then is the clade active there, which means that BUILD may not part its species.


NONE, UNKNOWN = -1, -2


class Outsiders:
    """No species beyond a clade's kept parent is in the region unless all of that parent is."""

    def __init__(self, region: Region, images: Images) -> None:
        self.region, self.images = region, images
        self.tree, self.clades = self.images.tree, self.images.clades
        self.last_found = arrays.scratch(len(self.clades.parent), NONE)
        self._stack = IntVector()
        paths = self.tree.root + 1
        self._covered_at, self._covered = arrays.longs(paths, 0), arrays.scratch(paths, 0)
        self._candidate = self._trial = self._steps = 0

    def introduce(self, candidate: int, members: IntVector) -> None:
        """The images of the members of the clade on trial need never be searched for it."""
        self._candidate = candidate
        self._trial += 1
        for i in range(members.size):
            image = self.images.image[members.data[i]]
            if image >= 0:
                self._covered_at[self.tree.path[image]] = self._trial
                self._covered[self.tree.path[image]] = image

    def is_active(self, clade: int) -> bool:
        """If so, the outsider is retained."""
        self.region.work += 1
        if self.last_found[clade] >= 0 and self.region.retain(self.last_found[clade]):
            return True
        outsider, steps = UNKNOWN, 8
        # The two searches take turns, so the cheaper one sets the cost.
        while outsider == UNKNOWN:
            outsider = self._search_region(clade, steps)
            if outsider == UNKNOWN:
                outsider = self._search_siblings(clade, 4 * steps)
            steps *= 4
        if outsider == NONE:
            return False
        self.last_found[clade] = outsider
        return self.region.retain(outsider)

    def reject_ancestors(self, clade: int, steps: int) -> None:
        """The region is stuck on `clade`, and so on each larger one that has an outsider in it."""
        clades, inner = self.clades, clade
        known = -1
        if self.last_found[clade] >= 0:
            known = clades.leaf_outside(self.last_found[clade], clade)
        while known >= 0 and not clades.parent[inner] < known < clades.end[clades.parent[inner]]:
            if clades.rejected[clades.parent[inner]]:
                break
            inner = clades.parent[inner]
            clades.reject_like(inner, clade)
        rejected, self._steps = inner, steps
        while self._steps > 0 and not self._is_last(inner):
            inner = clades.parent[inner]
            if self._among_siblings(inner) >= 0:
                while rejected != inner:
                    rejected = clades.parent[rejected]
                    clades.reject_like(rejected, clade)

    def _is_last(self, inner: int) -> bool:
        outer = self.clades.parent[inner]
        return self.clades.kept[outer] == 1 or self.clades.parent[outer] == NO_PARENT

    def _search_siblings(self, clade: int, steps: int) -> int:
        self._steps = steps
        found = self._among_siblings(clade)
        while found == NONE and not self._is_last(clade):
            clade = self.clades.parent[clade]
            found = self._among_siblings(clade)
        self.region.work += steps - self._steps
        return found

    def _among_siblings(self, inner: int) -> int:
        clades = self.clades
        node, end = clades.parent[inner] + 1, clades.end[clades.parent[inner]]
        while node < end:
            self._steps -= 1
            if self._steps < 0:
                return UNKNOWN
            if node == inner:
                node = clades.end[node]
            elif clades.kept[node] or clades.species[node] != NO_SPECIES:
                if self.region.top_above(clades.representative[node]) >= 0:
                    return clades.representative[node]
                node = clades.end[node]
            else:
                node += 1
        return NONE

    def _search_region(self, clade: int, steps: int) -> int:
        found, self._steps = NONE, steps
        for i in range(self.region.tops.size):
            found = self._search_upwards(self.region.tops.data[i], clade)
            if found != NONE:
                break
        self.region.work += 2 * (steps - self._steps)
        return found

    def _search_upwards(self, top: int, clade: int) -> int:
        """From the foot of the top's path, so that what is found stays long in the region."""
        tree, stack = self.tree, self._stack
        self._steps -= 1
        below = self._without_outsiders(tree.path[top], clade)
        if self._steps < 0:
            return UNKNOWN
        if below < 0:
            below = tree.path[top]
            if self.clades.leaf_outside(below, clade) >= 0:
                return below
        while tree.height[below] < tree.height[top]:
            stack.size = 0
            stack.push(tree.first_child[tree.up[below]])
            while stack.size:
                node = stack.pop()
                if tree.next_sibling[node] >= 0:
                    stack.push(tree.next_sibling[node])
                if node == below:
                    continue
                self._steps -= 1
                if self._steps < 0:
                    return UNKNOWN
                if node < tree.root:
                    if self.clades.leaf_outside(node, clade) >= 0:
                        return node
                elif node != self._without_outsiders(tree.path[node], clade):
                    stack.push(tree.first_child[node])
            below = tree.up[below]
        return NONE

    def _without_outsiders(self, path: int, clade: int) -> int:
        """A node on the path that is known to hold none, or -1."""
        if clade == self._candidate:
            return self._covered[path] if self._covered_at[path] == self._trial else -1
        image = self.images.image[clade]
        return image if self.tree.path[image] == path else -1


# Why a graft stayed whole, remembered for later levels and trials.


ROOM_PER_NODE = 4  # below 0, nothing is remembered


class IntactGrafts:
    """The mapped clades that connected a node's children do so wherever they are all active.

    If their outsiders all lay below one node of the main subtree's path, that node alone settles
    it, for a node never loses species.
    """

    def __init__(self, outsiders: Outsiders) -> None:
        self.outsiders = outsiders
        self.region, self.tree = self.outsiders.region, self.outsiders.tree
        capacity = len(self.tree.up)
        self._records = IntVector()  # each a count, and so many clades with their outsiders
        self._record_of, self._room = arrays.scratch(capacity, -1), ROOM_PER_NODE * capacity
        self._beside, self._its_version = arrays.scratch(capacity, -1), arrays.scratch(capacity, 0)

    def forget(self, node: int) -> None:
        self._record_of[node] = -1
        self._beside[node] = -1

    def remember(self, top: int, clades: IntVector) -> None:
        if self._records.size > self._room >= 0:
            self._records.size = 0
            for node in range(len(self._record_of)):
                self._record_of[node] = -1
        if self._room >= 0:
            self._record_of[top] = self._records.size
            self._records.push(clades.size)
            for i in range(clades.size):
                self._records.push_two(clades.data[i], self.outsiders.last_found[clades.data[i]])

    def is_known(self, graft: int) -> bool:
        """Whether it is known to be whole. If so, it stays whole down to the region's floor."""
        tree, region, beside = self.tree, self.region, self._beside[graft]
        if (
            beside >= 0
            and tree.path[beside] == tree.path[region.main]
            and tree.height[beside] <= tree.height[region.main]
            and tree.version[beside] == self._its_version[graft]
        ):
            region.raise_floor(beside)
            return True
        if self._record_of[graft] < 0:
            return False
        floor = region.floor
        region.floor, region.relies_on_graft = tree.path[region.main], False
        is_whole = self._are_active(self._record_of[graft])
        if is_whole and not region.relies_on_graft:
            self._beside[graft] = region.floor
            self._its_version[graft] = tree.version[region.floor]
        region.raise_floor(floor)
        return is_whole

    def _are_active(self, record: int) -> bool:
        records = self._records
        for place in range(record + 1, record + 1 + 2 * records.data[record], 2):
            self.region.work += 1
            if not self.region.retain(records.data[place + 1]):
                if not self.outsiders.is_active(records.data[place]):
                    return False
                records.data[place + 1] = self.outsiders.last_found[records.data[place]]
        return True


# The clades mapped to the main subtree's path that its grafts may make active.


FREE_STEPS = 32


class AffectedClades:
    """Knowing them spares the test of every mapped clade, and lets grafts pass many nodes at once.

    Listing them costs the grafts' weight, so it waits until those tests have cost as much.
    An affected clade is a sibling of a kept clade or leaf among the grafts, or a sibling or member
    of a loose clade: one that is active and has lost its image.
    """

    def __init__(self, outsiders: Outsiders) -> None:
        self.outsiders = outsiders
        self.region, self.images = self.outsiders.region, self.outsiders.images
        self.tree, self.clades = self.images.tree, self.images.clades
        self.found, self._stack = IntVector(), IntVector()
        self._listed_at = arrays.longs(len(self.tree.up), 0)
        self._found_at = arrays.longs(len(self.clades.parent), 0)
        self.free_steps, self._steps_per_clade = FREE_STEPS, 0.0
        self.are_known = False
        self._budget = self._price = self._clock = self._path = 0

    def restart(self) -> None:
        """For a region that does not continue down the path of the one before."""
        self._clock += 1
        self._path = self.tree.path[self.region.main]
        self.found.size = 0
        self._budget = self.free_steps

    def note_new_grafts(self) -> None:
        self.are_known, self._price = False, 0
        for i in range(1, self.region.tops.size):
            if self._listed_at[self.region.tops.data[i]] != self._clock:
                self._price += self.tree.weight[self.region.tops.data[i]]

    def note_tests(self, steps: int) -> None:
        """What it cost to examine the main subtree without the affected clades."""
        self._budget += steps + 1
        each = steps / (self.images.mapped_count[self.region.main] + 1.0)
        self._steps_per_clade += (each - self._steps_per_clade) / 16

    def are_worth_listing(self) -> bool:
        saved = self._steps_per_clade * self.images.mapped_count[self.region.main]
        return self._price <= self._budget + saved

    def list_all(self, loose: IntVector) -> None:
        self.are_known = True
        self._budget = max(0, self._budget - self._price)
        if not self.images.is_indexed:
            self.images.index()
        for i in range(1, self.region.tops.size):
            if self._listed_at[self.region.tops.data[i]] != self._clock:
                self._list_below(self.region.tops.data[i])
        for i in range(loose.size):
            self._add_member_of(loose.data[i], -1)
            self._add_member_of(self.clades.kept_parent[loose.data[i]], -1)

    def _list_below(self, graft: int) -> None:
        stack, leaves = self._stack, self.clades.occurrences
        stack.push(graft)
        while stack.size:
            node = stack.pop()
            self._listed_at[node] = self._clock
            if node < self.tree.root:
                for i in range(leaves.start[node], leaves.start[node + 1]):
                    self._add_member_of(self.clades.kept_parent[leaves.members[i]], node)
                continue
            clade = self.images.first_mapped[node]
            while clade >= 0:
                self._add_member_of(self.clades.kept_parent[clade], -1)
                clade = self.images.next_mapped[clade]
            child = self.tree.first_child[node]
            while child >= 0:
                stack.push(child)
                child = self.tree.next_sibling[child]

    def _add_member_of(self, clade: int, outsider: int) -> None:
        self.region.work += 1
        member = self.images.on_path(clade, self._path)
        if member >= 0 and self._found_at[member] != self._clock:
            self._found_at[member] = self._clock
            self.found.push(member)
            if outsider >= 0:
                self.outsiders.last_found[member] = outsider

    def highest_image(self, floor: int) -> int:
        """Or `floor`, if that is higher. Clades mapped above the main subtree are forgotten."""
        found, count = self.found, 0
        for i in range(found.size):
            image = self.images.image[found.data[i]]
            if self.tree.height[image] <= self.tree.height[self.region.main]:
                found.data[count] = found.data[i]
                count += 1
                if self.tree.height[image] > self.tree.height[floor]:
                    floor = image
        self.region.work += found.size >> 2
        found.size = count
        return floor
