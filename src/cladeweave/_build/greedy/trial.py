"""BUILD on the part of the growing tree that one more clade disturbs. Nothing is changed yet."""

from __future__ import annotations

from cladeweave._build.greedy.growing_tree import Images, InputClades
from cladeweave._build.greedy.regions import AffectedClades, IntactGrafts, Outsiders, Region
from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector, UnionFind

# The graph of one level of BUILD, and the regions that are still to be solved.


class Pieces:
    """Active clades join a region's pieces. Each set of two or more is a region of the next level.

    Only pieces that a clade meets are ever looked at, so a node's degree costs nothing.
    """

    def __init__(self, region: Region, clades: InputClades) -> None:
        self.region, self.clades = region, clades
        capacity = len(self.region.tree.up)
        self.met, self.active, self.joining = IntVector(), IntVector(), IntVector()
        self.pending = IntVector()  # for each region its tops, its loose clades and their counts
        self._sets, self._met_at = UnionFind(capacity), arrays.longs(capacity, 0)
        self._first_piece, self._next_piece = arrays.scratch(capacity, -1), IntVector()
        self._first_clade, self._next_clade = arrays.scratch(capacity, -1), IntVector()

    def clear(self) -> None:
        self.met.size = self.active.size = self.pending.size = 0

    def undo_joins(self, met: int, active: int) -> None:
        """Go back to when `met` and `active` had these sizes."""
        self.met.size, self.active.size = met, active

    def join(self, clade: int, members: IntVector) -> int:
        """Returns how many fewer sets there are. `joining` gets a member from each former set."""
        self.joining.size = 0
        self.joining.push(members.data[0])
        first = self._meet(members.data[0])
        for i in range(1, members.size):
            if self._sets.join(first, self._meet(members.data[i])):
                self.joining.push(members.data[i])
        self.active.push_two(clade, first)
        self.region.work += members.size
        return self.joining.size - 1

    def would_connect(self, members: IntVector, sets: int) -> bool:
        """Whether they lie in all `sets`, which stay apart. If so, `joining` has one from each."""
        if members.size < sets:
            return False
        self.joining.size = 0
        for i in range(members.size):
            leader = self._sets.find(self._meet(members.data[i]))
            if self._first_piece[leader] < 0:  # borrowed as a mark
                self._first_piece[leader] = 0
                self.joining.push(members.data[i])
                self._next_piece.push(leader)
        for _ in range(self.joining.size):
            self._first_piece[self._next_piece.pop()] = -1
        self.region.work += members.size
        return self.joining.size == sets

    def set_of(self, piece: int) -> int:
        return self._sets.find(piece)

    def drop_needless_members(self, joined_by_others: int) -> None:
        """From `joining`, those in grafts that a stuck region would be as stuck without."""
        for i in range(joined_by_others, self.met.size):
            self._met_at[self.met.data[i]] = 0
        count = 0
        for i in range(self.joining.size):
            species = self.clades.representative[self.joining.data[i]]
            top = self.region.top_above(species)
            if not self.region.is_idle_graft(top) or self._met_at[top] == self.region.clock:
                self.joining.data[count] = self.joining.data[i]
                count += 1
        self.joining.size = count

    def _meet(self, member: int) -> int:
        piece = self.region.piece_of(self.clades.representative[member])
        if self._met_at[piece] != self.region.clock:
            self._met_at[piece] = self.region.clock
            self._sets.leader[piece] = piece
            self.met.push(piece)
        return piece

    def divide(self, heavy: int, unmapped: IntVector) -> None:
        """File the new regions. Clades that lie within one piece go to `unmapped`.

        The piece `heavy` continues its parent's path, and so is the main subtree of its region.
        The region of the clade joined last is solved first, and then that of `heavy`.
        """
        self._next_piece.size = self._next_clade.size = 0
        for i in range(self.met.size):
            leader = self._sets.find(self.met.data[i])
            self._next_piece.push(self._first_piece[leader])
            self._first_piece[leader] = i
        first = second = -1
        for i in range(self.active.size >> 1):
            first = self._sets.find(self.active.data[2 * i + 1])
            self._next_clade.push(self._first_clade[first])
            self._first_clade[first] = i
        if heavy >= 0 and self._met_at[heavy] == self.region.clock:
            second = self._sets.find(heavy)
        for i in range(self.met.size):
            leader = self.met.data[i]
            if self._first_piece[leader] >= 0 and leader != first and leader != second:
                self._close(leader, heavy, unmapped)
        if second >= 0 and second != first:
            self._close(second, heavy, unmapped)
        if first >= 0:
            self._close(first, heavy, unmapped)
        self.met.size = self.active.size = 0

    def _close(self, leader: int, heavy: int, unmapped: IntVector) -> None:
        piece, clade = self._first_piece[leader], self._first_clade[leader]
        self._first_piece[leader] = -1
        self._first_clade[leader] = -1
        if self._next_piece.data[piece] >= 0:
            self._file(piece, clade, heavy)
        else:
            while clade >= 0:
                unmapped.push(self.active.data[2 * clade])
                clade = self._next_clade.data[clade]

    def _file(self, piece: int, clade: int, heavy: int) -> None:
        pending, tree = self.pending, self.region.tree
        start, main = pending.size, self.met.data[piece]
        piece = self._next_piece.data[piece]
        while piece >= 0:
            top = self.met.data[piece]
            if top == heavy or (main != heavy and tree.weight[top] > tree.weight[main]):
                main, top = top, main
            pending.push(top)
            piece = self._next_piece.data[piece]
        pending.push(main)
        tops = pending.size - start
        while clade >= 0:
            pending.push(self.active.data[2 * clade])
            clade = self._next_clade.data[clade]
        pending.push_two(tops, pending.size - start - tops)

    def enter_next(self, loose: IntVector) -> None:
        """Move to the region filed last, and put its loose clades in `loose`."""
        clades, tops = self.pending.pop(), self.pending.pop()
        loose.size = 0
        for _ in range(clades):
            loose.push(self.pending.pop())
        self.region.take_tops(self.pending, tops)


class Trial:
    """After `begin`, call `solve_next` while regions are pending, unless one is stuck.

    The plan then says what becomes of each region: it takes the place of `first_main`, and is
    made of the next `plan_sizes` of `plan_tops`, of which those with `plan_whole` stay as they are.
    `unmapped` has the clades that need new images.
    """

    def __init__(self, images: Images) -> None:
        self.images = images
        self.tree, self.clades = self.images.tree, self.images.clades
        self.region = Region(self.tree)
        self.outsiders = Outsiders(self.region, images)
        self.affected = AffectedClades(self.outsiders)
        self.intact_grafts = IntactGrafts(self.outsiders)
        self.pieces = Pieces(self.region, self.clades)
        self.plan_sizes, self.first_main = IntVector(), IntVector()
        self.plan_tops, self.plan_whole = IntVector(), IntVector()
        self.unmapped, self._needed = IntVector(), IntVector()
        self.candidate_members, self._members, self._loose = IntVector(), IntVector(), IntVector()
        self.candidate = self.ancestor = self._heavy = -1
        self.is_safe = self.is_stuck = False

    def begin(self, candidate: int, ancestor: int) -> None:
        """`candidate_members` is filled. Once `is_safe`, no region can get stuck any more."""
        pieces = self.pieces
        self.candidate, self.ancestor, self._heavy = candidate, ancestor, -1
        self.plan_sizes.size = self.first_main.size = self.unmapped.size = 0
        self.plan_tops.size = self.plan_whole.size = 0
        pieces.clear()
        self.region.begin_trial(ancestor)
        self.outsiders.introduce(candidate, self.candidate_members)
        self.is_safe = ancestor != self.tree.root and not self.outsiders.is_active(candidate)
        self.is_stuck = False
        if not self.is_safe:
            self.is_stuck = pieces.would_connect(self.candidate_members, self.tree.degree[ancestor])
            if not self.is_stuck:
                self._join(candidate)
                pieces.divide(self.tree.heavy[ancestor], self.unmapped)

    def solve_next(self) -> None:
        """One level of BUILD."""
        region, loose = self.region, self._loose
        self.pieces.enter_next(loose)
        first_main = region.main
        if first_main != self._heavy:
            self.affected.restart()
        parts = 0
        for i in range(1, region.tops.size):
            parts += self._examine_graft(region.tops.data[i])
        if self._drop_inactive() or parts >= region.tops.size:
            region.floor = region.main
        parts += self._lower_and_examine_main()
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
            self._record(first_main)
            main = region.main
            self._heavy = main if region.is_whole(main) else self.tree.heavy[main]
            self.pieces.divide(self._heavy, self.unmapped)

    def _drop_inactive(self) -> bool:
        """Whether any loose clade was."""
        loose, count = self._loose, 0
        for i in range(loose.size):
            clade = loose.data[i]
            if self.outsiders.is_active(clade):
                loose.data[count] = clade
                count += 1
            elif clade == self.candidate:
                self.is_safe = True
            else:
                self.unmapped.push(clade)
        dropped = count < loose.size
        loose.size = count
        return dropped

    def _lower_and_examine_main(self) -> int:
        """Pass the levels at which the grafts would only follow the main subtree to its
        heavy child."""
        region, affected = self.region, self.affected
        for i in range(self._loose.size):
            if region.floor == region.main:
                break
            members = self._members_of(self._loose.data[i])
            for j in range(members.size):
                region.keep_in_main(self.clades.representative[members.data[j]])
        affected.note_new_grafts()
        while region.main > self.tree.root:
            if not affected.are_known and affected.are_worth_listing():
                affected.list_all(self._loose)
            if affected.are_known:
                region.lower_main(affected.highest_image(region.floor))
            work, active = region.work, self.pieces.active.size
            parts = self._examine(region.main, affected.are_known)
            if not affected.are_known:
                affected.note_tests(region.work - work)
            if region.main == region.floor or parts == 1 or self.pieces.active.size > active:
                return parts
            region.lower_main(self.tree.heavy[region.main])
        return 1

    def _examine_graft(self, graft: int) -> int:
        if graft < self.tree.root:
            return 1
        if self.intact_grafts.is_known(graft):
            self.region.keep_whole(graft)
            return 1
        parts = self._examine(graft, False)
        if parts == 1:
            self.intact_grafts.remember(graft, self._needed)
        return parts

    def _examine(self, top: int, affected_only: bool) -> int:
        """The parts into which the top falls. It stays whole if the clades mapped to it still
        connect it."""
        pieces, found = self.pieces, self.affected.found
        met, active, unmapped = pieces.met.size, pieces.active.size, self.unmapped.size
        parts, self._needed.size = self.tree.degree[top], 0
        if affected_only:
            for i in range(found.size):
                clade = found.data[i]
                if self.images.image[clade] == top and self.outsiders.is_active(clade):
                    parts -= self._join_mapped(clade)
                    if parts == 1:
                        break
        else:
            clade = self.images.first_mapped[top]
            while clade >= 0 and parts > 1:
                if self.outsiders.is_active(clade):
                    parts -= self._join_mapped(clade)
                elif top != self.region.main:
                    self.unmapped.push(clade)
                clade = self.images.next_mapped[clade]
        if parts == 1:
            pieces.undo_joins(met, active)
            self.unmapped.size = unmapped
            self.region.keep_whole(top)
        return parts

    def _join_mapped(self, clade: int) -> int:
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

    def _record(self, first_main: int) -> None:
        tops = self.region.tops
        self.plan_sizes.push(tops.size)
        self.first_main.push(first_main)
        for i in range(tops.size):
            self.plan_tops.push(tops.data[i])
            self.plan_whole.push(self.region.is_whole(tops.data[i]))
