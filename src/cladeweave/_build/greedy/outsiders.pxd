# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._build.greedy.growing_tree cimport GrowingTree
from cladeweave._build.greedy.images cimport Images
from cladeweave._build.greedy.input_clades cimport InputClades
from cladeweave._build.greedy.region cimport Region

cdef int NONE, UNKNOWN

@cython.final
cdef class Outsiders:
    cdef Region region
    cdef Images images
    cdef GrowingTree tree
    cdef InputClades clades
    cdef int[::1] last_found, _covered
    cdef long long[::1] _covered_at
    cdef IntVector _stack
    cdef int _candidate
    cdef long long _trial, _steps
    cdef void introduce(self, int candidate, IntVector members) noexcept
    @cython.locals(steps=cython.longlong)
    cdef bint is_active(self, int clade) except -1
    cdef void reject_ancestors(self, int clade, long long steps) noexcept
    cdef inline bint _is_last(self, int inner) noexcept
    cdef int _search_siblings(self, int clade, long long steps) noexcept
    cdef int _among_siblings(self, int inner) noexcept
    cdef int _search_region(self, int clade, long long steps) except -3
    cdef int _search_upwards(self, int top, int clade) except -3
    cdef inline int _without_outsiders(self, int path, int clade) noexcept
