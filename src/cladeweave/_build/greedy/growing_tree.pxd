# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._trees.forest cimport Forest
from cladeweave._build.greedy.lists cimport Lists

@cython.final
cdef class GrowingTree:
    cdef int root
    cdef object loaded
    cdef Lists children
    cdef int[::1] up, degree, first_child, next_sibling, weight, path, heavy, top, above
    cdef int[::1] next_path, version, _entry, _rank
    cdef long long[::1] height, _climbed_at
    cdef long long height_step, _clock
    cdef IntVector unused, _order
    cdef int _load(self, Forest tree) except -1
    cpdef Forest to_forest(self)
    cdef int rebalance(self) except -1
    cdef inline void _make_top(self, int node) noexcept
    cdef void move(self, int light_child, int parent) noexcept
    cdef int dissolve(self, int light_child, int parent) except -1
    cdef int insert_above(self, int child) noexcept
    cdef void _spread_heights(self, int low) noexcept
    cdef int common_ancestor(self, IntVector species) noexcept
