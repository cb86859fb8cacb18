"""BUILD on the part of the growing tree that one more clade disturbs. Nothing is changed yet."""

from __future__ import annotations

from cladeweave._trees.arrays import IntVector
from cladeweave._build.greedy.homes import Homes
from cladeweave._build.greedy.outsiders import Outsiders
from cladeweave._build.greedy.pieces import Pieces
from cladeweave._build.greedy.region import Region
from cladeweave._build.greedy.suspects import Suspects
from cladeweave._build.greedy.whole_tops import WholeTops

CROWD = 32  # residents; a host with fewer is examined faster than it is looked up


class Trial:
    """After `begin`, call `solve_next` while regions are pending, unless one is stuck.

    `plan` then has, for each region, the count of its tops, its host before it was lowered, and
    its tops, each followed by 1 if it stays whole. `homeless` has the clades that need new homes.
    """

    def __init__(self, homes: Homes) -> None:
        self.homes = homes
        self.tree, self.clades = self.homes.tree, self.homes.clades
        self.region = Region(self.tree)
        self.outsiders = Outsiders(self.region, homes)
        self.suspects, self.whole_tops = Suspects(self.outsiders), WholeTops(self.outsiders)
        self.pieces = Pieces(self.region, self.clades)
        self.plan, self.homeless, self._needed = IntVector(), IntVector(), IntVector()
        self.candidate_members, self._members, self._loose = IntVector(), IntVector(), IntVector()
        self.candidate = self.ancestor = self._heavy = -1
        self.is_safe = self.is_stuck = False
        self._crowd = CROWD

    def begin(self, candidate: int, ancestor: int) -> None:
        """`candidate_members` is filled. Once `is_safe`, no region can get stuck any more."""
        pieces = self.pieces
        self.candidate, self.ancestor, self._heavy = candidate, ancestor, -1
        self.plan.size = self.homeless.size = 0
        pieces.met.size = pieces.active.size = pieces.pending.size = 0
        self.region.begin_trial(ancestor)
        self.outsiders.introduce(candidate, self.candidate_members)
        self.is_safe = ancestor != self.tree.root and not self.outsiders.is_active(candidate, False)
        self.is_stuck = False
        if not self.is_safe:
            self.is_stuck = pieces.would_connect(self.candidate_members, self.tree.degree[ancestor])
            if not self.is_stuck:
                self._join(candidate)
                pieces.divide(self.tree.heavy[ancestor], self.homeless)

    def solve_next(self) -> None:
        """One level of BUILD."""
        region, loose = self.region, self._loose
        self.pieces.enter_next(loose)
        first_host = region.host
        if first_host != self._heavy:
            self.suspects.restart()
        parts = 0
        for i in range(1, region.tops.size):
            parts += self._examine_guest(region.tops.data[i])
        if self._drop_inactive() or parts >= region.tops.size:
            region.floor = region.host
        parts += self._lower_and_examine_host()
        for i in range(loose.size):
            if loose.data[i] != self.candidate:
                parts -= self._join(loose.data[i])
        joined_by_others = self.pieces.met.size
        # The candidate's region is the only one that can get stuck, so it is solved first.
        if not self.is_safe and self.pieces.would_connect(self.candidate_members, parts):
            self.is_stuck = True
            self.pieces.drop_needless_members(joined_by_others)
        else:
            if not self.is_safe:
                self._join(self.candidate)
            self._record(first_host)
            host = region.host
            self._heavy = host if region.is_whole(host) else self.tree.heavy[host]
            self.pieces.divide(self._heavy, self.homeless)

    def _drop_inactive(self) -> bool:
        """Whether any loose clade was."""
        loose, count = self._loose, 0
        for i in range(loose.size):
            clade = loose.data[i]
            if self.outsiders.is_active(clade, True):
                loose.data[count] = clade
                count += 1
            elif clade == self.candidate:
                self.is_safe = True
            else:
                self.homeless.push(clade)
        dropped = count < loose.size
        loose.size = count
        return dropped

    def _lower_and_examine_host(self) -> int:
        """Pass the levels at which the guests would only follow the host to its heavy child."""
        region, suspects = self.region, self.suspects
        for i in range(self._loose.size):
            if region.floor == region.host:
                break
            members = self._members_of(self._loose.data[i])
            for j in range(members.size):
                region.keep_in_host(self.clades.representative[members.data[j]])
        suspects.note_new_guests()
        while region.host > self.tree.root:
            if not suspects.are_known and suspects.are_worth_listing():
                suspects.list_all(self._loose)
            if suspects.are_known:
                region.lower_host(suspects.highest_home(region.floor))
            work, active = region.work, self.pieces.active.size
            parts = self._examine_host()
            if not suspects.are_known:
                suspects.note_tests(region.work - work)
            if region.host == region.floor or parts == 1 or self.pieces.active.size > active:
                return parts
            region.lower_host(self.tree.heavy[region.host])
        return 1

    def _examine_host(self) -> int:
        host = self.region.host
        is_crowded = self.homes.population[host] >= self._crowd
        if is_crowded and self.whole_tops.holds_together(host):
            self.region.keep_whole(host)
            return 1
        parts = self._examine(host, self.suspects.are_known)
        if is_crowded and parts == 1:
            self.whole_tops.remember(host, self._needed)
        return parts

    def _examine_guest(self, guest: int) -> int:
        if guest < self.tree.root:
            return 1
        if self.whole_tops.is_known(guest):
            self.region.keep_whole(guest)
            return 1
        parts = self._examine(guest, False)
        if parts == 1:
            self.whole_tops.remember(guest, self._needed)
        return parts

    def _examine(self, top: int, suspects_only: bool) -> int:
        """The parts into which the top falls. It stays whole if its residents still connect it."""
        pieces, found = self.pieces, self.suspects.found
        met, active, homeless = pieces.met.size, pieces.active.size, self.homeless.size
        parts, self._needed.size = self.tree.degree[top], 0
        if suspects_only:
            for i in range(found.size):
                clade = found.data[i]
                if self.homes.home[clade] == top and self.outsiders.is_active(clade, False):
                    parts -= self._join_resident(clade)
                    if parts == 1:
                        break
        else:
            clade = self.homes.first_resident[top]
            while clade >= 0 and parts > 1:
                if self.outsiders.is_active(clade, top != self.region.host):
                    parts -= self._join_resident(clade)
                elif top != self.region.host:
                    self.homeless.push(clade)
                clade = self.homes.next_resident[clade]
        if parts == 1:
            pieces.met.size, pieces.active.size, self.homeless.size = met, active, homeless
            self.region.keep_whole(top)
        return parts

    def _join_resident(self, clade: int) -> int:
        joined = self._join(clade)
        if joined:
            self._needed.push(clade)
        return joined

    def _join(self, clade: int) -> int:
        return self.pieces.join(clade, self._members_of(clade))

    def _members_of(self, clade: int) -> IntVector:
        if clade == self.candidate:
            return self.candidate_members
        self.clades.list_members(clade, self._members, False)
        return self._members

    def _record(self, first_host: int) -> None:
        tops = self.region.tops
        self.plan.push(tops.size)
        self.plan.push(first_host)
        for i in range(tops.size):
            self.plan.push(tops.data[i])
            self.plan.push(self.region.is_whole(tops.data[i]))
