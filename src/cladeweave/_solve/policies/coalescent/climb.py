"""A climb on the weighted quartet score, by pruning and regrafting subtrees.

Moving a subtree past a node changes only the quartets with one leaf in it and one in each of the
node's three directions. So the gain of a move is a sum along its path, and moves whose paths share
no node can be made together.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

from cladeweave._base import progress
from cladeweave._quartets.lineup import Part, Parts
from cladeweave._quartets.tally import Tally, Weights, exceeds
from cladeweave._solve.policies.coalescent.noise import Noise
from cladeweave._solve.policies.coalescent.unrooted import Binds, UnrootedTree, nowhere

# A move goes on past a node while its loss is within this many standard errors.
TOLERATED_ERRORS = 2.0
# The paths that a subtree follows at once, and the nodes that it may pass in one move.
BEAM, RADIUS = 4, 10
# Moves past several nodes may take so many counts for each species, of which genes with a clear
# signal need a tenth, and beyond those the work of passing so many leaves: a second or two.
COUNTS_PER_SPECIES, FURTHER_LEAVES = 20, 200_000_000


class _Move(NamedTuple):
    subtree: int
    path: tuple[int, ...]
    """From the node that holds the subtree; its new place is between the last two."""
    behind: Part
    """The leaves on the near side of the new place, without the subtree's."""
    won: float
    lost: float


def climb(
    tree: UnrootedTree, tally: Tally, noise: Noise, joints: Sequence[int], binds: Binds = nowhere
) -> bool:
    """Moves the subtrees at these inner nodes, until no move that is tried has a gain worth taking.

    False if far moves met their limit.
    """
    near = _Climber(tree, tally, noise, 1, inf, binds)
    near.run(set(joints))
    limit = tally.counted + COUNTS_PER_SPECIES * (len(joints) + 2) + FURTHER_LEAVES // tally.cost
    _Climber(tree, tally, noise, RADIUS, limit, binds).run(set(joints))
    if tally.counted < limit:
        return True
    near.run(set(joints))
    return False


class _Climber:
    def __init__(
        self, tree: UnrootedTree, tally: Tally, noise: Noise, radius: int, limit: float,
        binds: Binds,
    ) -> None:  # fmt: skip
        self.tree, self.tally, self.noise, self.binds = tree, tally, noise, binds
        self.radius, self.limit = radius, limit
        self.seen_from: dict[int, set[int]] = defaultdict(set)
        """For each node, the nodes whose moves must be tried again when it changes."""

    def run(self, joints: set[int]) -> None:
        while joints and self.tally.counted < self.limit:
            progress.report(f"climbing on the quartet score, at {len(joints):,} nodes")
            moves = sorted(self._gainful_moves(sorted(joints)), key=_loss)
            joints = {move.path[0] for move in moves}
            for node in self._make(moves):
                joints |= self.seen_from.pop(node, set())

    def _gainful_moves(self, joints: list[int]) -> Iterator[_Move]:
        """All subtrees take a step at a time, so that their counts can be made side by side."""
        beams = [beam for joint in joints for beam in self._first_steps(joint)]
        for _ in range(self.radius):
            if self.tally.counted >= self.limit:
                return
            steps = [[(move, *self._ahead(move)) for move in beam] for beam in beams if beam]
            steps = [[step for step in beam if not self.binds(step[1])] for beam in steps]
            weights = iter(self.tally.all_weights([step[1] for beam in steps for step in beam]))
            beams = []
            for beam in steps:
                moves = [move for step in beam for move in self._past_node(*step, next(weights))]
                yield from filter(self._gains, moves)
                onward = (move for move in moves if move.path[-1] >= self.tree.leaf_count)
                beams.append(sorted(onward, key=_loss)[:BEAM])

    def _gains(self, move: _Move) -> bool:
        return exceeds(move.won, move.lost + self.noise.negligible(move.won + move.lost))

    def _first_steps(self, joint: int) -> Iterator[list[_Move]]:
        self.seen_from[joint].add(joint)
        beyond = self.tree.beyond[joint]
        for subtree in beyond:
            one, two = (node for node in beyond if node != subtree)
            yield [
                _Move(subtree, (joint, ahead), beyond[other], 0.0, 0.0)
                for ahead, other in ((one, two), (two, one))
                if ahead >= self.tree.leaf_count
            ]

    def _ahead(self, move: _Move) -> tuple[Parts, tuple[int, int]]:
        """The parts around the next node of a move, and the two ways on."""
        self.seen_from[move.path[-1]].add(move.path[0])
        beyond = self.tree.beyond[move.path[-1]]
        left, right = (node for node in beyond if node != move.path[-2])
        moved = self.tree.beyond[move.path[0]][move.subtree]
        return (moved, move.behind, beyond[left], beyond[right]), (left, right)

    def _past_node(
        self, move: _Move, parts: Parts, ways: tuple[int, int], weights: Weights
    ) -> Iterator[_Move]:
        here, left, right = weights
        lost = move.lost + here
        slack = TOLERATED_ERRORS * self.noise.standard_error(here + left + right)
        for node, passed, weight in (ways[0], parts[3], left), (ways[1], parts[2], right):
            won = move.won + weight
            if won + slack >= lost:
                yield _Move(move.subtree, (*move.path, node), move.behind ^ passed, won, lost)

    def _make(self, moves: list[_Move]) -> set[int]:
        """Make the moves that do not meet an earlier one, and return the nodes that they touch."""
        touched: set[int] = set()
        for move in moves:
            nodes = {*move.path, *self.tree.beyond[move.path[0]]}
            if touched.isdisjoint(nodes):
                touched |= nodes
                self.tree.move(move.subtree, move.path)
        return touched


def _loss(move: _Move) -> float:
    return move.lost - move.won
