"""Incremental BUILD: can one more clade be kept?

As in Redelings & Holder (2024), only the part of the tree that a clade disturbs is solved again,
and subtrees that come through whole are reused. Changes are planned first and applied only on
success, so a rejection needs no undoing.
"""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.ancestors import images
from cladeweave._trees.arrays import Ints, IntVector
from cladeweave._trees.forest import Forest
from cladeweave._build.greedy.growing_tree import GrowingTree
from cladeweave._build.greedy.homes import Homes
from cladeweave._build.greedy.input_clades import InputClades
from cladeweave._build.greedy.stuck_region import StuckRegion
from cladeweave._build.greedy.trial import Trial

REBALANCE_WORK = 30  # for each species and kept clade, so that rebalancing costs little
REJECTS_ANCESTORS = True


class IncrementalBuild:
    """`tree` is BUILD's for the clades in `kept_marks`, to which each further one is added."""

    def __init__(self, forest: Forest, kept_marks: Ints, tree: Forest) -> None:
        self.tree = GrowingTree(tree, arrays.tally(forest.species, forest.species_count))
        self.clades = InputClades(forest, kept_marks)
        self.homes = Homes(self.tree, self.clades)
        self.trial = Trial(self.homes)
        self.region, self.stuck_region = self.trial.region, StuckRegion(self.trial.pieces, forest)
        self._species, self._members = IntVector(), IntVector()
        self._rebalance_work, self._rebalanced_at = REBALANCE_WORK, 0
        self._rejects_ancestors = REJECTS_ANCESTORS
        if 1 in kept_marks:
            self._admit_kept(arrays.gather(self.tree.loaded, images(forest, tree)))

    def _admit_kept(self, common_ancestors: Ints) -> None:
        lowest = arrays.view(common_ancestors)
        for node in range(len(lowest) - 1, -1, -1):
            if self.clades.kept[node]:
                self.homes.admit(node, lowest[node])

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
            size = self.tree.root + self.homes.everyone.size
            if self.region.work - self._rebalanced_at > self._rebalance_work * size:
                self._rebalanced_at = self.region.work
                self.tree.rebalance()
                self.homes.is_indexed = False
        return done

    def _try(self, clade: int, give_up_at: int) -> bool:
        """Whether it was decided."""
        trial, clades, work = self.trial, self.clades, self.region.work
        members = trial.candidate_members
        # What refuted a subclade mostly refutes this one, and may be far less than all of it.
        abridged = clades.list_members(clade, members, True)
        clades.find_kept_parent(clade, members.data[0])
        if abridged:
            trial.begin(clade, self._common_ancestor(members))
            while not (trial.is_stuck or trial.is_safe or self.region.work >= give_up_at):
                trial.solve_next()
        if not (abridged and trial.is_stuck):
            if abridged:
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
        else:
            self._keep(clade)
        return True

    def _common_ancestor(self, members: IntVector) -> int:
        self._species.size = 0
        for i in range(members.size):
            self._species.push(self.clades.representative[members.data[i]])
        self.region.work += 2 + members.size
        return self.tree.common_ancestor(self._species)

    def _keep(self, clade: int) -> None:
        homes, homeless, members = self.homes, self.trial.homeless, self.trial.candidate_members
        for i in range(homeless.size):
            homes.residents.remove(homeless.data[i])
        self._rearrange(self.trial.plan)
        for i in range(members.size):
            self.clades.kept_parent[members.data[i]] = clade
            homes.refile(members.data[i])
        homes.admit(
            clade, self._common_ancestor(members) if self.trial.plan.size else self.region.host
        )
        for i in range(homeless.size):
            self.clades.list_members(homeless.data[i], self._members, False)
            homes.settle(homeless.data[i], self._common_ancestor(self._members))

    def _rearrange(self, plan: IntVector) -> None:
        """A host that falls apart serves as the node of its region, so its idle parts stay put."""
        tree, place = self.tree, 0
        while place < plan.size:
            end = place + 2 + 2 * plan.data[place]
            first_host, host = plan.data[place + 1], plan.data[place + 2]
            node = tree.insert_above(host) if plan.data[place + 3] else host
            self.trial.whole_tops.forget(node)
            for i in range(place + 4, end, 2):
                guest = plan.data[i]
                tree.weight[node] += tree.weight[guest]
                if first_host != host:
                    tree.weight[first_host] += tree.weight[guest]
                if plan.data[i + 1]:
                    tree.move(guest, node)
                else:
                    tree.dissolve(guest, node)
            place = end
