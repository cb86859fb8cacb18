cimport cython
from cladeweave._evidence.forced.sides cimport Sides
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport IntVector

cdef int FEW, AS_CLADE

@cython.final
cdef class Siblings:
    cdef Sides sides
    cdef int[::1] covered
    cdef IntVector child, side
    cdef bint all_covered
    cdef list everyone, uncovered
    cdef void note_cover(self, int polytomy)
    cdef bint is_settled(self, int child)
    cdef void open(self, int polytomy)
    cdef list against(self, int child)
    cdef list _distinct_children(self, bint only_uncovered)
    cdef tuple _trees_of(self, int side)
    cdef bint _never_divides(self, int side, tuple trees)

cdef long long WORK_PER_ENTRY

@cython.final
cdef class Search:
    cdef Siblings siblings
    cdef Sides sides
    cdef Ancestors ancestors
    cdef long long work_limit
    cdef readonly object forced
    cdef int[::1] parent, end, status, degree, standing, is_unfinished
    cdef IntVector pairs
    cdef int _search(self) except -1
    cdef int _search_polytomy(self, int polytomy) except -1
    @cython.locals(sibling=int, other=int)
    cdef int _test_child(self, int child, int side, list siblings) except -1
    cdef int _postpone(self, int side, int other) except -1
    cdef void _test_pair(self)
    cdef void _follow_parts(self, int side, int other)
    @cython.locals(added=int)
    cdef void _follow_other_parts(self, int side, int other)
    cdef int _split_clades(self, int side) except -1
    cdef bint _has_standing_clades(self, int side, int member) except -1
    cdef int _dissolve(self, int side, int member) except -1
    cdef int _refute_range(self, int node, int stop) except -1
    cdef int _refute_upwards(self, int node) except -1
    cdef int _refute(self, int node) except -1
