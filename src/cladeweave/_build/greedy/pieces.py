"""The graph of one level of BUILD, and the regions that are still to be solved."""

from __future__ import annotations

from cladeweave._build.greedy.input_clades import InputClades
from cladeweave._build.greedy.region import Region
from cladeweave._trees import arrays
from cladeweave._trees.arrays import IntVector, UnionFind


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

    def join(self, clade: int, members: IntVector) -> int:
        """Returns how many fewer sets there are. `joining` gets a member from each former set."""
        self.joining.size = 0
        self.joining.push(members.data[0])
        first = self._meet(members.data[0])
        for i in range(1, members.size):
            if self._sets.join(first, self._meet(members.data[i])):
                self.joining.push(members.data[i])
        self.active.push(clade)
        self.active.push(first)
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
        clades = pending.size - start - tops
        pending.push(tops)
        pending.push(clades)

    def enter_next(self, loose: IntVector) -> None:
        clades = self.pending.pop()
        tops = self.pending.pop()
        loose.size = self.region.tops.size = 0
        for _ in range(clades):
            loose.push(self.pending.pop())
        for _ in range(tops):
            self.region.tops.push(self.pending.pop())
        self.region.enter()
