cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, Sorter

@cython.final
cdef class Ordered:
    cdef int[::1] start
    cdef double[::1] value, weight
    cdef double tie

cdef void _sort_groups(Groups groups, long long[::1] keys, Sorter sorter) noexcept
