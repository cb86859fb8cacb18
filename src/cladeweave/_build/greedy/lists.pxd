# no bounds checks
cimport cython
from cladeweave._trees cimport arrays

@cython.final
cdef class Lists:
    cdef int[::1] first, length, owner, after, before
    cdef void add(self, int item, int owner) noexcept
    cdef void remove(self, int item) noexcept
