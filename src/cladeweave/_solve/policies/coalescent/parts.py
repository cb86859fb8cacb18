"""The parts of a large search, which separate jobs can do side by side.

A part climbs in one region of the start tree, and hands back every count that it made. The search
itself then runs as ever, and finds most of its counts ready. So no result depends on the parts.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import cast

from cladeweave._quartets.genes import Genes
from cladeweave._quartets.lineup import Parts
from cladeweave._quartets.tally import Counts, votes_of
from cladeweave._solve.policies.coalescent.climb import climb
from cladeweave._solve.policies.coalescent.problem import Problem
from cladeweave._solve.policies.coalescent.search import scores
from cladeweave._solve.policies.coalescent.unrooted import UnrootedTree
from cladeweave._solve.root_source import RootSource

VOTES = "votes"


def count_ahead(problem: Problem, voters: Genes, part: int, parts: int) -> dict[str, Counts]:
    """The counts for each score, and for the votes."""
    climbed, count = problem.start_tree(), problem.genes.forest.species_count
    joints = climbed.joints()
    own, made = joints[part * len(joints) // parts : (part + 1) * len(joints) // parts], {}
    for name, tally, noise in scores(problem, climbed.lineup, {}):
        climb(climbed, tally, noise, own)
        tree = climbed.without_root() if climbed.leaf_count > count else climbed
        left = [joint for joint in own if len(tree.beyond[joint]) == 3]
        edges = _around_edges(tree, left)
        tally.all_weights(edges)
        if problem.source is not RootSource.OUTGROUP:
            tally.all_weights([cast(Parts, (tree.lineup.root, *tree.sides(j, -1))) for j in left])
        made[name] = tally.known
    del tally
    votes = votes_of(voters, climbed.lineup)
    votes.all_weights(edges)
    return {**made, VOTES: votes.known}


def together(parts: Iterable[dict[str, Counts]]) -> dict[str, Counts]:
    ahead: dict[str, Counts] = {}
    for part in parts:
        for name, counts in part.items():
            ahead.setdefault(name, {}).update(counts)
    return ahead


def _around_edges(tree: UnrootedTree, joints: list[int]) -> list[Parts]:
    """An edge belongs to the lower-numbered of its ends."""
    return [
        cast(Parts, (*tree.sides(joint, other), *tree.sides(other, joint)))
        for joint in joints
        for other in tree.beyond[joint]
        if other > joint
    ]
