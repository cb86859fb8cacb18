# no bounds checks
cimport cython
from cladeweave._trees.arrays cimport IntVector
from cladeweave._build.greedy.growing_tree cimport GrowingTree
from cladeweave._build.greedy.images cimport Images
from cladeweave._build.greedy.input_clades cimport InputClades
from cladeweave._build.greedy.outsiders cimport Outsiders
from cladeweave._build.greedy.pieces cimport Pieces
from cladeweave._build.greedy.region cimport Region
from cladeweave._build.greedy.affected cimport AffectedClades
from cladeweave._build.greedy.intact_grafts cimport IntactGrafts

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
