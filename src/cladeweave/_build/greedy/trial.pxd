# no bounds checks
cimport cython
from cladeweave._trees.arrays cimport IntVector
from cladeweave._build.greedy.growing_tree cimport GrowingTree
from cladeweave._build.greedy.homes cimport Homes
from cladeweave._build.greedy.input_clades cimport InputClades
from cladeweave._build.greedy.outsiders cimport Outsiders
from cladeweave._build.greedy.pieces cimport Pieces
from cladeweave._build.greedy.region cimport Region
from cladeweave._build.greedy.suspects cimport Suspects
from cladeweave._build.greedy.whole_tops cimport WholeTops

@cython.final
cdef class Trial:
    cdef Homes homes
    cdef GrowingTree tree
    cdef InputClades clades
    cdef Region region
    cdef Outsiders outsiders
    cdef Suspects suspects
    cdef Pieces pieces
    cdef IntVector plan, homeless, candidate_members, _members, _loose, _needed
    cdef WholeTops whole_tops
    cdef int candidate, ancestor, _heavy, _crowd
    cdef bint is_safe, is_stuck
    cdef int begin(self, int candidate, int ancestor) except -1
    cdef int solve_next(self) except -1
    @cython.locals(dropped=bint)
    cdef bint _drop_inactive(self) except -1
    cdef int _lower_and_examine_host(self) except -1
    @cython.locals(is_crowded=bint)
    cdef int _examine_host(self) except -1
    cdef int _examine_guest(self, int guest) except -1
    cdef int _examine(self, int top, bint suspects_only) except -1
    cdef inline int _join_resident(self, int clade) except -1
    cdef inline int _join(self, int clade) except -1
    cdef inline IntVector _members_of(self, int clade)
    cdef int _record(self, int first_host) except -1
