"""Keeping clades one at a time, and the shortcuts that spare most of the trials."""

from __future__ import annotations

from cladeweave._build.greedy.growing_tree import GrowingTree, Images, InputClades
from cladeweave._build.greedy.trial import Pieces, Trial
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import images as common_ancestors_in
from cladeweave._trees.arrays import Groups, Ints, IntVector
from cladeweave._trees.forest import Forest, ForestBuilder
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# What one rejection proves of the clades that are still waiting.


MOST_PARTS = 30  # each takes a bit
# Steps of searching allowed for each step of a failed trial. Within these bounds, the allowance is
# the number of trial steps that a step of searching has saved so far.
LEAST_ALLOWED, MOST_ALLOWED = 0.25, 16.0
RECENT_TRIALS = 64
STEPS_PER_TRIAL_STEP = 3  # that take the same time


class StuckRegion:
    """Rejects, without a trial, the clades that would get BUILD stuck in the same place.

    Without the rejected clade, the kept ones leave a stuck region in a few parts. Keeping more
    clades only ties those parts more firmly. So any waiting clade with a species of each part and
    an outsider in the region would connect it as well, and can never be kept.

    Such clades are sought through the species of the part with the fewest input leaves. The search
    has a budget of steps for each node, which grows with the work of the trials that failed there.
    A search that runs out only leaves more clades to their trials.
    """

    def __init__(self, pieces: Pieces, forest: Forest) -> None:
        self.pieces = pieces
        self.region, self.clades = self.pieces.region, self.pieces.clades
        self.tree = self.region.tree
        self._start, self._tree_of = forest.start, forest.tree_of_nodes()
        self._first_open = forest.start[:]  # for each tree; all its nodes before this are decided
        self._searched_at = arrays.longs(forest.tree_count, 0)
        self._mean_size = forest.node_count // max(1, forest.tree_count)
        self._budget = arrays.longs(len(self.tree.up), 0)
        self._least_allowed, self._most_allowed = LEAST_ALLOWED, MOST_ALLOWED
        self._part, self._weight = arrays.scratch(len(self.tree.up), 0), arrays.longs(MOST_PARTS, 0)
        self._parts_in, self._species_in, self._stack = IntVector(), IntVector(), IntVector()
        self._steps, self._all_steps, self._trials_spared, self._usual_work = 0, 100, 1, 0.0

    def reject_others(self, ancestor: int, trial_work: int) -> None:
        """Call when a trial that began at `ancestor` has got stuck."""
        self._usual_work += (trial_work - self._usual_work) / RECENT_TRIALS
        allowed = min(self._usual_work * self._trials_spared / self._all_steps, self._most_allowed)
        self._budget[ancestor] += int(max(allowed, self._least_allowed) * trial_work)
        budget, parts = self._budget[ancestor], self.pieces.joining.size
        if 2 <= parts <= MOST_PARTS and budget >= self._mean_size:
            lightest = self._label_parts()
            leaves = self._weight[lightest]
            if budget >= min(leaves * self._mean_size, leaves + len(self._tree_of)):
                self._steps = budget
                self._search_part(lightest)
                self._budget[ancestor] = self._steps
                self._all_steps += budget - self._steps
                self.region.work += (budget - self._steps) // STEPS_PER_TRIAL_STEP

    def _label_parts(self) -> int:
        """A piece that the region is as stuck without gets -1. Returns the lightest part."""
        pieces, met = self.pieces, self.pieces.met
        for i in range(met.size):
            self._part[met.data[i]] = -1
        for i in range(pieces.joining.size):
            piece = self.region.piece_of(self.clades.representative[pieces.joining.data[i]])
            self._part[pieces.set_of(piece)] = i
            self._weight[i] = 0
        for i in range(met.size):
            part = self._part[pieces.set_of(met.data[i])]
            self._part[met.data[i]] = part
            if part >= 0:
                self._weight[part] += self.tree.weight[met.data[i]]
        lightest = 0
        for i in range(pieces.joining.size):
            if self._weight[i] < self._weight[lightest]:
                lightest = i
        return lightest

    def _search_part(self, part: int) -> None:
        stack, met, leaves = self._stack, self.pieces.met, self.clades.occurrences
        stack.size = 0
        for i in range(met.size):
            if self._part[met.data[i]] == part:
                stack.push(met.data[i])
        while stack.size and self._steps > 0:
            node = stack.pop()
            if node < self.tree.root:
                for i in range(leaves.start[node], leaves.start[node + 1]):
                    if self._is_to_be_searched(self._tree_of[leaves.members[i]]):
                        self._search_tree(self._tree_of[leaves.members[i]])
            child = self.tree.first_child[node]
            while child >= 0:
                stack.push(child)
                child = self.tree.next_sibling[child]

    def _is_to_be_searched(self, tree: int) -> bool:
        clades, root, end = self.clades, self._start[tree], self._start[tree + 1]
        self._steps -= 1
        if self._searched_at[tree] == self.region.clock or end - root > self._steps:
            return False
        self._searched_at[tree] = self.region.clock
        while self._first_open[tree] < end and not clades.is_open(self._first_open[tree]):
            self._first_open[tree] += 1
        return self._first_open[tree] < end

    def _search_tree(self, tree: int) -> None:
        """Counts, for each node, the parts and the species of the region that it has."""
        clades, root = self.clades, self._start[tree]
        size, parts, species = self._start[tree + 1] - root, self._parts_in, self._species_in
        self._steps -= size
        parts.reserve(size)
        species.reserve(size)
        for i in range(size):
            parts.data[i] = 0
            species.data[i] = 0
        for i in range(size - 1, 0, -1):
            if clades.species[root + i] != NO_SPECIES:
                piece = self.region.piece_of(clades.species[root + i])
                if piece >= 0 and self._part[piece] >= 0:
                    parts.data[i], species.data[i] = 1 << self._part[piece], 1
            parts.data[clades.parent[root + i] - root] |= parts.data[i]
            species.data[clades.parent[root + i] - root] += species.data[i]
        every_part, spared = (1 << self.pieces.joining.size) - 1, 0
        for i in range(1, size):
            connects = parts.data[i] == every_part and species.data[i] < species.data[0]
            if connects and clades.is_open(root + i):
                clades.rejected[root + i] = 1
                spared = 1  # one trial would have rejected nested clades together
        self._trials_spared += spared


# Incremental BUILD: can one more clade be kept?
#
# Between trials, `tree` is BUILD's tree for the clades kept so far, and each kept clade has an
# image in it: a node that holds all its species and no other species of its own input tree.
#
# A new clade joins some subtrees of one node into a region. The largest is the main subtree, and
# the others are grafts onto it. BUILD runs again on that region alone, level by level, and a
# subtree that comes through whole is reused, as in Redelings & Holder (2024). Only clades whose
# images lie in the region can have a say. Changes are planned first and applied only on success, so
# a rejection needs no undoing.


REBALANCE_WORK = 30  # for each species and kept clade, so that rebalancing costs little
REJECTS_ANCESTORS = True


class IncrementalBuild:
    """`tree` is BUILD's for the clades in `kept_marks`, to which each further one is added."""

    def __init__(self, forest: Forest, kept_marks: Ints, tree: Forest) -> None:
        self.tree = GrowingTree(tree, arrays.tally(forest.species, forest.species_count))
        self.clades = InputClades(forest, kept_marks)
        self.images = Images(self.tree, self.clades)
        self.trial = Trial(self.images)
        self.region, self.stuck_region = self.trial.region, StuckRegion(self.trial.pieces, forest)
        self._species, self._members = IntVector(), IntVector()
        self._rebalance_work, self._rebalanced_at = REBALANCE_WORK, 0
        self._rejects_ancestors = REJECTS_ANCESTORS
        self.last_rejection = 0  # the work that was done by then
        if 1 in kept_marks:
            self._admit_kept(arrays.gather(self.tree.loaded, common_ancestors_in(forest, tree)))

    def _admit_kept(self, common_ancestors: Ints) -> None:
        lowest = arrays.view(common_ancestors)
        for node in range(len(lowest) - 1, -1, -1):
            if self.clades.kept[node]:
                self.images.admit(node, lowest[node])

    def try_in_order(self, order: Ints, done: int, pause_at: int, give_up_at: int) -> int:
        """Try clades from `order[done]` on, and return how far that got.

        The two limits are on `region.work`. Only the second one ends a trial that has begun.
        """
        clades = arrays.view(order)
        while done < len(clades) and self.region.work < pause_at:
            clade = clades[done]
            if self.clades.is_open(clade) and not self._try(clade, give_up_at):
                break
            done += 1
            size = self.tree.root + self.images.everyone.size
            if self.region.work - self._rebalanced_at > self._rebalance_work * size:
                self._rebalanced_at = self.region.work
                self.images.rebalance()
        return done

    def _try(self, clade: int, give_up_at: int) -> bool:
        """Whether it was decided."""
        trial, clades, work = self.trial, self.clades, self.region.work
        members = trial.candidate_members
        is_abridged = clades.list_members(clade, members, True)
        clades.find_kept_parent(clade, members.data[0])
        if not (is_abridged and self._are_refuted(clade, give_up_at)):
            if is_abridged:
                clades.list_members(clade, members, False)
            trial.begin(clade, self._common_ancestor(members))
            clades.kept[clade] = 1
            while trial.pieces.pending.size and not trial.is_stuck:
                if self.region.work >= give_up_at:
                    clades.kept[clade] = 0
                    return False
                trial.solve_next()
        if trial.is_stuck:
            clades.kept[clade] = 0
            clades.reject(clade, trial.pieces.joining)
            if self._rejects_ancestors:
                trial.outsiders.reject_ancestors(clade, self.region.work - work)
            self.stuck_region.reject_others(trial.ancestor, self.region.work - work)
            self.last_rejection = self.region.work
        else:
            self._keep(clade)
        return True

    def _are_refuted(self, clade: int, give_up_at: int) -> bool:
        """Whether the members that are listed, which are only some, get BUILD stuck."""
        trial = self.trial
        trial.begin(clade, self._common_ancestor(trial.candidate_members))
        while not (trial.is_stuck or trial.is_safe or self.region.work >= give_up_at):
            trial.solve_next()
        return trial.is_stuck

    def _common_ancestor(self, members: IntVector) -> int:
        self._species.size = 0
        for i in range(members.size):
            self._species.push(self.clades.representative[members.data[i]])
        self.region.work += 2 + members.size
        return self.tree.common_ancestor(self._species)

    def _keep(self, clade: int) -> None:
        images, unmapped, members = self.images, self.trial.unmapped, self.trial.candidate_members
        for i in range(unmapped.size):
            images.mapped.remove(unmapped.data[i])
        self._rearrange()
        for i in range(members.size):
            self.clades.kept_parent[members.data[i]] = clade
            images.refile(members.data[i])
        images.admit(
            clade,
            self._common_ancestor(members) if self.trial.plan_sizes.size else self.region.main,
        )
        for i in range(unmapped.size):
            self.clades.list_members(unmapped.data[i], self._members, False)
            images.settle(unmapped.data[i], self._common_ancestor(self._members))

    def _rearrange(self) -> None:
        """A main subtree that falls apart serves as the node of its region, so its idle parts
        stay put."""
        tree, trial, first = self.tree, self.trial, 0
        for region in range(trial.plan_sizes.size):
            end, first_main = first + trial.plan_sizes.data[region], trial.first_main.data[region]
            main = trial.plan_tops.data[first]
            node = tree.insert_above(main) if trial.plan_whole.data[first] else main
            trial.intact_grafts.forget(node)
            for i in range(first + 1, end):
                graft = trial.plan_tops.data[i]
                tree.weight[node] += tree.weight[graft]
                if first_main != main:
                    tree.weight[first_main] += tree.weight[graft]
                if trial.plan_whole.data[i]:
                    tree.move(graft, node)
                else:
                    tree.dissolve(graft, node)
            first = end


# An order of clades that gives the same result at less cost.


def subclades_first(forest: Forest, order: Ints) -> Ints:
    """Put each clade after the subclades that directly follow it: preorder becomes postorder.

    No conflict needs both a clade and its subclade, so the two may change places when they are
    neighbours. Going down a ladder would move all that is below at every step.
    """
    clades, end = arrays.view(order), arrays.view(forest.subtree_ends())
    result, waiting = IntVector(), IntVector()
    result.reserve(len(clades))
    for i in range(len(clades)):
        while waiting.size:
            last = waiting.last()
            if last < clades[i] < end[last]:
                break
            result.push(waiting.pop())
        waiting.push(clades[i])
    while waiting.size:
        result.push(waiting.pop())
    return result.to_array()


# The independent problems within a conflict: one for each set that BUILD cannot split.


MIXED, UNSEEN = -1, -2


class StuckParts:
    """Any conflict among some of the clades lies within one stuck set, among those active there.

    The sets are packed into bundles of `least_nodes` or more. Each of `forests` has the trees
    restricted to each set of one bundle. For an active clade, `bundle` and `new_node` say where it
    is; for any other, both are -1.
    """

    def __init__(self, forest: Forest, stuck: Ints, origins: Ints, least_nodes: int) -> None:
        """`bundle` and `new_node` are indexed by the ascending `origins` of the nodes."""
        self._old_parent, self._old_species = forest.parent, forest.species
        self._end = forest.subtree_ends()
        self.bundle = arrays.ints(origins[len(origins) - 1] + 1, -1)
        self.new_node = self.bundle[:]
        self._bundle, self._new_node, self._origin = self.bundle, self.new_node, origins
        self._out = ForestBuilder()
        self._new_species = arrays.scratch(forest.species_count, -1)
        self._species_count = 0
        self.forests: list[Forest] = []
        self._copy_all(_largest_within_one_set(forest, stuck), least_nodes)

    def _copy_all(self, subtrees: Groups, least_nodes: int) -> None:
        """What one tree has of a stuck set is some children of one node."""
        for group in range(len(subtrees.start) - 1):
            low, last = subtrees.start[group], subtrees.start[group + 1]
            while low < last:
                high, above = low + 1, self._old_parent[subtrees.members[low]]
                while high < last and self._old_parent[subtrees.members[high]] == above >= 0:
                    high += 1
                self._out.begin_tree()
                root = self._out.add(NO_PARENT, NO_SPECIES) if high - low > 1 else NO_PARENT
                for i in range(low, high):
                    self._copy(subtrees.members[i], root)
                low = high
            if self._out.size >= least_nodes:
                self._close_bundle()
        if self._out.size:
            self._close_bundle()

    def _copy(self, top: int, root: int) -> None:
        shift, bundle = self._out.size - top, len(self.forests)
        for node in range(top, self._end[top]):
            species = self._old_species[node]
            if species >= 0 and self._new_species[species] < 0:
                self._new_species[species] = self._species_count
                self._species_count += 1
            above = root if node == top else self._old_parent[node] + shift
            self._out.add(above, self._new_species[species] if species >= 0 else NO_SPECIES)
            if node > top or root >= 0:
                self._bundle[self._origin[node]] = bundle
                self._new_node[self._origin[node]] = node + shift

    def _close_bundle(self) -> None:
        self.forests.append(self._out.forest(self._species_count))
        self._out, self._species_count = ForestBuilder(), 0


def _largest_within_one_set(forest: Forest, stuck: Ints) -> Groups:
    """The subtrees, by stuck set."""
    parent, species = arrays.view(forest.parent), arrays.view(forest.species)
    sets, label = arrays.ints(forest.node_count, UNSEEN), arrays.view(stuck)
    within = arrays.view(sets)
    for node in range(forest.node_count - 1, -1, -1):
        if species[node] != NO_SPECIES:
            within[node] = label[species[node]]
        if parent[node] != NO_PARENT:
            agrees = within[parent[node]] in (UNSEEN, within[node])
            within[parent[node]] = within[node] if agrees else MIXED
    for node in range(forest.node_count - 1, -1, -1):
        if parent[node] != NO_PARENT and within[parent[node]] >= 0:
            within[node] = MIXED
    return Groups(sets, len(label) + 1)
