# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.compare.comparison cimport Comparison

@cython.final
cdef class Overlaps:
    cdef int[::1] start, species, tree_at, place, shared, filled
    cdef Py_ssize_t window, behind
    cdef Groups leaves
    cdef Comparison comparison
    cdef IntVector partners, matches
    cdef long long work
    cdef int meet(self, int tree) except -1
    cdef int next_partner(self) noexcept
    cpdef object first_contradiction(self, long long work_limit)
    cdef inline Py_ssize_t _window_start(self, int node) noexcept
    cdef inline Py_ssize_t _window_end(self, int node) noexcept
