# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector

@cython.final
cdef class ReadyNodes:
    cdef double[::1] priority
    cdef double tolerance
    cdef int[::1] top, child, after, before, is_ready, first_filed, next_filed
    cdef long long work
    cdef void add(self, int node, int species, int component) noexcept
    cdef void move(self, int species, int old, int target) noexcept
    cdef int take_first(self, int component, IntVector taken) except -1
    cdef void _remove(self, int node, int component) noexcept
    @cython.locals(pairs=int, heap=int, following=int)
    cdef int _meld_children(self, int node) noexcept
    cdef inline int _meld(self, int first, int second) noexcept
