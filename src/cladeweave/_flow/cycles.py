"""From one unbalanced edge to the whole cycle that an event of gene flow makes in the tree.

Of four groups on a cycle, genes join neighbours more often than they join the opposite ones. Two
halves of a group that only hangs from the cycle are alike to all the other groups.
"""

from __future__ import annotations

from math import exp
from typing import NamedTuple

from cladeweave._flow.fitting import Fit, fits, lead
from cladeweave._flow.sides import Side, Sides
from cladeweave._flow.votes import Group, GroupVotes

# In standard errors: to part any group, to rule a reading out, and to narrow a donor at its fork.
SURE, BETTER, A_HINT = 3.3, 2.0, 0.5
STEEPNESS = 8
# How many nodes ahead a part may speak for its half, and the evidence that it then needs.
LOOK_AHEAD, SURE_AHEAD = 2, 3.6
MOST_GROUPS = 50


class Reading(NamedTuple):
    """One way to have made a cycle."""

    groups: list[Side]
    """The recipient, its sister in the main tree, and so on round to the donor."""
    share: float
    length: float
    """Of the path from the sister to the donor, in coalescent units."""


class Cycles:
    """No two cycles share a node of the tree, so that each can be told without the others."""

    def __init__(self, sides: Sides, votes: GroupVotes) -> None:
        self.sides, self.votes = sides, votes
        self._taken: list[set[int]] = []

    def take(self, cycle: list[Side]) -> None:
        self._taken.append({place for side in cycle for place in side})

    def is_taken(self, side: Side) -> bool:
        """Whether its halves meet on one of the cycles."""
        return any(self.sides.forks_among(side, places) for places in self._taken)

    def around(self, edge: Side) -> list[Side]:
        """Its four sides in a cycle, with those opposite that the fewest genes join."""
        sides = self.sides.around(edge)
        shares = self.votes.of_four(*((side,) for side in sides))
        rarest = (shares * self.votes.weights).sum(1).argmin()
        return [sides[place] for place in ([0, 2, 1, 3], [0, 1, 3, 2], [0, 1, 2, 3])[rarest]]

    def grown(self, cycle: list[Side]) -> list[Side]:
        """With every group parted whose halves lean to different neighbours."""
        tried: dict[tuple[Side, Side, Side], tuple[float, list[Side]]] = {}
        while len(cycle) < MOST_GROUPS:
            rows = list(zip(cycle[-1:] + cycle, cycle, cycle[1:] + cycle[:1], strict=False))
            for left, side, right in (row for row in rows if row not in tried):
                tried[left, side, right] = self._parting((left,), side, (right,))
            place = max(range(len(rows)), key=lambda place: tried[rows[place]][0])
            strength, halves = tried[rows[place]]
            if strength < SURE:
                break
            cycle = cycle[:place] + halves + cycle[place + 1 :]
        return cycle

    def narrowed(self, reading: Reading, has_rivals: bool) -> list[Reading]:
        """With the likeliest part of the donor, and then each wider one that is not ruled out."""
        found = [reading]
        while len(cycle := found[0].groups) < MOST_GROUPS:
            strength, halves = self._parting((cycle[1],), cycle[-1], (cycle[0],))
            least = BETTER if has_rivals else A_HINT / 2
            if strength < least or strength < min(SURE, self._needed(found[0], halves)):
                break
            found = self.readings(cycle[:-1] + halves, [0]) + (found if strength < BETTER else [])
        return found

    def _needed(self, reading: Reading, halves: list[Side]) -> float:
        """The evidence that narrows a donor: little, unless the flow left it well above its fork.

        Genes from the fork itself would join either half a third of the time, and those from
        higher up less often.
        """
        recipient, sister, *_ = reading.groups
        shares = self.votes.of_four((sister,), (halves[0],), (halves[1],), (recipient,))
        one, neither, other = (shares * self.votes.weights).sum(1)
        at_fork = (reading.share + (1 - reading.share) * exp(-reading.length)) * 2 / 3
        seen = float((one + other) / max(one + neither + other, 1e-9))
        return A_HINT + STEEPNESS * (1 - seen / at_fork)

    def _parting(self, left: Group, side: Side, right: Group) -> tuple[float, list[Side]]:
        """The evidence for it, and the halves from left to right.

        A short edge hides what lies beyond it, so parts of a half may speak for it.
        """
        halves = list(self.sides.halves(side))
        if not halves or self.is_taken(side):
            return 0.0, []

        def leaning(one: Side, other: Side) -> float:
            as_listed, _, swapped = self.votes.of_four(left, (one,), (other,), right)
            return self.votes.excess(as_listed, swapped)

        found = [leaning(*halves)]
        for own, other, sign in (halves[0], halves[1], 1), (halves[1], halves[0], -1):
            parts = [own]
            for _ in range(LOOK_AHEAD if abs(found[0]) < SURE else 0):
                parts = [half for part in parts for half in self.sides.halves(part)]
                found += [sign * z for part in parts if abs(z := leaning(part, other)) > SURE_AHEAD]
        strongest = max(found, key=abs)
        return abs(strongest), halves if strongest > 0 else halves[::-1]

    def readings(self, cycle: list[Side], hybrids: list[int]) -> list[Reading]:
        """Those that fit about as well as the best, which comes first."""
        weights = self.votes.weights
        found = fits(self.votes, cycle, hybrids)
        found.sort(key=lambda fit: -(weights * fit.by_voter).sum())
        return [_reading(cycle, fit) for fit in found if lead(weights, found[0], fit) < BETTER]

    def strength(self, cycle: list[Side]) -> float:
        """The best evidence that the first group comes from both ends, and not from one alone."""
        best = 0.0
        for place in range(2, len(cycle) - 1):
            arcs = cycle[:1], cycle[1:place], cycle[place : place + 1], cycle[place + 1 :]
            *ends, across = self.votes.of_four(*map(tuple, arcs))
            best = max(best, min(self.votes.excess(end, across) for end in ends))
        return best


def _reading(cycle: list[Side], fit: Fit) -> Reading:
    hybrid, *path = cycle[fit.hybrid :] + cycle[: fit.hybrid]
    if fit.share > 0.5:
        return Reading([hybrid, *path[::-1]], 1 - fit.share, fit.length)
    return Reading([hybrid, *path], fit.share, fit.length)
