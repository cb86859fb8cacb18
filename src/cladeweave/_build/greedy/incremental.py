"""Incremental BUILD: can one more clade be kept?

Between trials, `tree` is BUILD's tree for the clades kept so far, and each kept clade has an image
in it: a node that holds all its species and no other species of its own input tree.

A new clade joins some subtrees of one node into a region. The largest is the main subtree, and the
others are grafts onto it. BUILD runs again on that region alone, level by level, and a subtree that
comes through whole is reused, as in Redelings & Holder (2024). Only clades whose images lie in the
region can have a say. Changes are planned first and applied only on success, so a rejection needs
no undoing.
"""

from __future__ import annotations

from cladeweave._build.greedy.growing_tree import GrowingTree
from cladeweave._build.greedy.images import Images
from cladeweave._build.greedy.input_clades import InputClades
from cladeweave._build.greedy.stuck_region import StuckRegion
from cladeweave._build.greedy.trial import Trial
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import images as common_ancestors_in
from cladeweave._trees.arrays import Ints, IntVector
from cladeweave._trees.forest import Forest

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
                self.tree.rebalance()
                self.images.is_indexed = False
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
