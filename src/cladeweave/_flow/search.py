"""The events in one component: as few as will explain its unbalanced edges."""

from __future__ import annotations

from math import erfc, sqrt
from typing import NamedTuple

from cladeweave._flow.cycles import MOST_GROUPS, SURE, Cycles, Reading
from cladeweave._flow.sides import Side, Sides
from cladeweave._flow.votes import GroupVotes
from cladeweave._quartets.discordance import SIGNIFICANT
from cladeweave._quartets.genes import Genes
from cladeweave._quartets.lineup import Lineup, Parts, union

MOST_STARTS = 100
# In standard errors. Less is what a species in the wrong place leaves, once it has its own group.
FROM_BOTH_ENDS = 2.5
# Of the chance of a false event, the part that is spent on the tree's own edges.
ON_EDGES = 0.95


class Found(NamedTuple):
    readings: list[Reading]
    """All that fit, with the plainest first."""
    p: float


class Search:
    def __init__(self, sides: Sides, genes: Genes, is_rooted: bool) -> None:
        self.sides, self.is_rooted = sides, is_rooted
        self.cycles = Cycles(sides, GroupVotes(genes, sides.species))
        self.found: list[Found] = []

    def run(self, starts: list[tuple[float, Side]], tests: int) -> bool:
        """From some of `tests` edges, each with its own p. Returns whether no limit was met.

        An edge on a cycle is not tested again, so the correction shrinks as Holm's does.
        """
        cycles, tried = self.cycles, 0
        for p, edge in starts:
            if cycles.is_taken(edge) or cycles.is_taken(edge[::-1]):
                continue
            if (tried := tried + 1) > MOST_STARTS:
                return False
            if found := self._from(edge, p * tests):
                self.found.append(found)
                cycles.take(groups := found.readings[0].groups)
                tests = max(1, tests - (len(groups) - 3))
            cycles.votes.forget()
        return all(len(found.readings[0].groups) < MOST_GROUPS for found in self.found)

    def _from(self, edge: Side, edge_p: float) -> Found | None:
        cycles = self.cycles
        cycle = cycles.grown(cycles.around(edge))
        if len(cycle) == 4 and edge_p >= SIGNIFICANT:
            return None
        hybrids = [place for place, side in enumerate(cycle) if self._may_receive(side)]
        first, *others = self._in_order(cycles.readings(cycle, hybrids))
        strength = cycles.strength(first.groups)
        # Any side of an edge could have been the recipient, and any node the one that shows it.
        anywhere = 2 * self.sides.count**2 * erfc(strength / sqrt(2))
        p = min(edge_p / ON_EDGES, anywhere / (1 - ON_EDGES))
        if p >= SIGNIFICANT or strength < FROM_BOTH_ENDS:
            return None
        return Found(cycles.narrowed(first, bool(others)) + others, p)

    def _may_receive(self, side: Side) -> bool:
        """The root lies outside every recipient, also if it is not known where."""
        earlier = (found.readings[0].groups[0] for found in self.found)
        return (self.sides.is_clade(side) or not self.is_rooted) and not any(
            self.sides.holds(recipient, side[::-1]) for recipient in earlier
        )

    def _in_order(self, readings: list[Reading]) -> list[Reading]:
        """Four groups fit every reading alike. Flow between small clades is the plainest."""
        sides = self.sides

        def oddness(reading: Reading) -> tuple[object, ...]:
            ends = reading.groups[0], reading.groups[-1]
            at_root = sum(sides.is_half(side) or not sides.is_clade(side) for side in ends)
            return at_root * self.is_rooted, sum(map(sides.size, ends)), sides.size(ends[0]), ends

        return sorted(readings, key=oddness) if len(readings[0].groups) == 4 else readings

    def explains(self, found: Found, edges: dict[int, Parts], lineup: Lineup) -> list[int]:
        """Those that are on the cycle, and that the genes bear out without the recipient."""
        cycle = found.readings[0].groups
        members = [union(map(lineup.one, self.sides.members(side))) for side in cycle]

        def is_explained(parts: Parts) -> bool:
            holders = [[part.holds(own) for part in parts] for own in members]
            if not all(map(any, holders)):
                return False
            others = list(zip(cycle[1:], holders[1:], strict=True))
            groups = [tuple(side for side, held in others if held[part]) for part in range(4)]
            if not all(groups):
                return True
            votes = self.cycles.votes
            as_tree, *rivals = votes.of_four(*groups)
            against = [votes.excess(rival, as_tree) for rival in rivals]
            return max(abs(votes.excess(*rivals)), *against) < SURE

        return [node for node, parts in edges.items() if is_explained(parts)]
