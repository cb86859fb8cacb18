# no bounds checks
cimport cython
from cladeweave._build.greedy.growing_tree cimport GrowingTree, Images, InputClades
from cladeweave._build.greedy.regions cimport AffectedClades, IntactGrafts, Outsiders, Region
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector, UnionFind

@cython.final
cdef class Pieces:
    cdef Region region
    cdef InputClades clades
    cdef IntVector met, active, joining, pending, _next_piece, _next_clade
    cdef UnionFind _sets
    cdef long long[::1] _met_at
    cdef int[::1] _first_piece, _first_clade
    cdef void clear(self) noexcept
    cdef void undo_joins(self, Py_ssize_t met, Py_ssize_t active) noexcept
    cdef int join(self, int clade, IntVector members) except -1
    cdef bint would_connect(self, IntVector members, int sets) except -1
    cdef int set_of(self, int piece) noexcept
    cdef void drop_needless_members(self, Py_ssize_t joined_by_others) noexcept
    cdef inline int _meet(self, int member) except -1
    cdef int divide(self, int heavy, IntVector unmapped) except -1
    cdef int _close(self, int leader, int heavy, IntVector unmapped) except -1
    cdef int _file(self, int piece, int clade, int heavy) except -1
    cdef int enter_next(self, IntVector loose) except -1

@cython.final
cdef class Trial:
    cdef Images images
    cdef GrowingTree tree
    cdef InputClades clades
    cdef Region region
    cdef Outsiders outsiders
    cdef AffectedClades affected
    cdef Pieces pieces
    cdef IntVector plan_sizes, first_main, plan_tops, plan_whole
    cdef IntVector unmapped, candidate_members, _members, _loose, _needed
    cdef IntactGrafts intact_grafts
    cdef int candidate, ancestor, _heavy
    cdef bint is_safe, is_stuck
    cdef int begin(self, int candidate, int ancestor) except -1
    cdef int solve_next(self) except -1
    @cython.locals(dropped=bint)
    cdef bint _drop_inactive(self) except -1
    cdef int _lower_and_examine_main(self) except -1
    cdef int _examine_graft(self, int graft) except -1
    cdef int _examine(self, int top, bint affected_only) except -1
    cdef inline int _join_mapped(self, int clade) except -1
    cdef inline int _join(self, int clade) except -1
    cdef inline IntVector _members_of(self, int clade)
    cdef int _record(self, int first_main) except -1
