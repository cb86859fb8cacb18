"""Removes the conflicts among roots that no pair of trees shows.

An attempt keeps the surest clades that are compatible, builds their supertree, and roots each tree
by that. Trees that lost a clade go first in the next attempt, so that others must give way.
All components take part at once. Here a position counts from its own tree's first.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise
from math import inf
from typing import NamedTuple

from cladeweave._build.buildst.engine import build
from cladeweave._build.greedy.selection import keep_greedily
from cladeweave._prepare.roots.positions import surest_first
from cladeweave._prepare.roots.search import GUIDE, RootSearch
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, Reals, gather
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import values_of_trees
from cladeweave._trees.rerooter import rooted_at
from cladeweave._trees.reshape import Selector, concatenate

ATTEMPTS_PER_START, MOST_ATTEMPTS = 8, 48
# Once there has been a new start, attempts end when they have seen this many nodes in all.
MOST_NODES = 1_000_000
# In objections. It moves a root that the supertree would leave in place for ever.
COST_OF_FAILURE = 0.5


class Doubtful(NamedTuple):
    forest: Forest
    lengths: Reals
    name_codes: Ints
    is_free: Ints
    component: Ints

    def take(self, trees: Ints) -> Doubtful:
        forest, species = Selector(self.forest).take(trees)
        name_codes = arrays.longs(0, 0)
        name_codes.extend(map(self.name_codes.__getitem__, species))
        lengths = values_of_trees(self.lengths, self.forest, trees)
        is_free, component = gather(self.is_free, trees), gather(self.component, trees)
        return Doubtful(forest, lengths, name_codes, is_free, component)


def reconcile(everything: Doubtful, roots: Ints, hopeful: set[int], conflicting: set[int]) -> None:
    """Give each hopeful component the roots, of those tried, that lose the fewest clades.

    One that is known to be conflicting under any roots is left as soon as it stops improving.
    """
    start, fewest, work = everything.forest.start, dict.fromkeys(hopeful, inf), 0
    trying, turns = arrays.ints(0, 0), arrays.ints(0, 0)
    trying.extend(root - 2 * first for root, first in zip(roots, start, strict=False))
    turns.extend(free * (MOST_ATTEMPTS + 1) for free in everything.is_free)
    failures: defaultdict[int, list[int]] = defaultdict(list)
    for attempt in range(MOST_ATTEMPTS):
        if not hopeful or (attempt > ATTEMPTS_PER_START and work > MOST_NODES):
            return
        trees = arrays.ints_of(tree for tree, c in enumerate(everything.component) if c in hopeful)
        part = everything.take(trees)
        work += part.forest.node_count
        kept, losses = _keep_surest(part, gather(trying, trees), gather(turns, trees))
        lost = sums(part.component, losses)
        # A new start takes no notice of lengths, and so must remove all conflict to count.
        is_first_start = attempt < ATTEMPTS_PER_START
        better = {c for c in hopeful if lost[c] < (fewest[c] if is_first_start else 1)}
        fewest.update((c, lost[c]) for c in better)
        for tree, component, loss in zip(trees, part.component, losses, strict=True):
            if component in better:
                roots[tree] = trying[tree] + 2 * start[tree]
            if loss and everything.is_free[tree]:
                turns[tree] = MOST_ATTEMPTS - attempt
                failures[tree].append(trying[tree])
            elif loss:
                conflicting.add(component)
        hopeful = {c for c in hopeful if lost[c] and (c in better or c not in conflicting)}
        if hopeful:
            positions = _guided_roots(part, kept, (failures.get(tree, ()) for tree in trees))
            starts, step = divmod(attempt + 1, ATTEMPTS_PER_START)
            if not step:
                _root_on_a_species(part, starts - 1, positions)
            for tree, position in zip(trees, positions, strict=True):
                trying[tree] = position


def sums(keys: Iterable[int], values: Iterable[int]) -> Counter[int]:
    total = Counter[int]()
    for key, value in zip(keys, values, strict=True):
        total[key] += value
    return total


def _keep_surest(trees: Doubtful, positions: Ints, turns: Ints) -> tuple[Forest, list[int]]:
    """Compatible trees, and how many clades each has lost for it."""
    nothing, roots = arrays.reals(0, 0), arrays.ints(0, 0)
    roots.extend(own + 2 * first for own, first in zip(positions, trees.forest.start, strict=False))
    kept = rooted = rooted_at(trees.forest, nothing, nothing, roots)[0]
    if build(rooted).tree is None:
        kept = keep_greedily(rooted, surest_first(rooted, trees.name_codes, turns))
    gone = (before - after for before, after in zip(rooted.start, kept.start, strict=True))
    return kept, [through - before for before, through in pairwise(gone)]


def _guided_roots(trees: Doubtful, kept: Forest, failures: Iterable[Iterable[int]]) -> list[int]:
    """`failures` has for each tree the positions under which it has lost a clade."""
    forest, guide = trees.forest, build(kept).tree
    assert guide is not None
    both = concatenate([forest, guide], forest.species_count)
    lengths = trees.lengths and trees.lengths + arrays.reals(guide.node_count, 0)
    search = RootSearch(both, lengths, trees.name_codes, trees.is_free + arrays.ints(1, GUIDE))
    for first, failed in zip(forest.start, failures, strict=False):
        for position in failed:
            search.positions.penalise(2 * first + position, COST_OF_FAILURE)
    search.sweep(1, 1, 0, 0)
    return [search.roots[tree] - 2 * forest.start[tree] for tree in range(forest.tree_count)]


def _root_on_a_species(trees: Doubtful, rank: int, positions: list[int]) -> None:
    """Start anew from the species of each component that has this rank, commonest first.

    If all trees are free and have it, this makes them compatible whenever any roots do.
    """
    forest, passed = trees.forest, Counter[int]()
    leaves, tree_of = Groups(forest.species, forest.species_count), forest.tree_of_nodes()
    uses = arrays.tally(forest.species, forest.species_count)
    for species in sorted(range(len(uses)), key=lambda s: (-uses[s], trees.name_codes[s])):
        component = trees.component[tree_of[leaves.of(species)[0]]]
        for leaf in leaves.of(species) if passed[component] == rank else ():
            if trees.is_free[tree_of[leaf]]:
                positions[tree_of[leaf]] = 2 * (leaf - forest.start[tree_of[leaf]])
        passed[component] += 1
