cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest
from cladeweave._solve.lengths.medians cimport Ordered

@cython.locals(limit=double)
cpdef order_ages(Forest tree, Ordered given, double[::1] ages)

@cython.final
cdef class _Bends:
    cdef Ordered given
    cdef double[::1] rise
    cdef int[::1] left, right
    cdef double low, high
    cdef int add(self, int heap, int first, int end) except -2
    @cython.locals(top=int, last=int)
    cdef int merge(self, int first, int second) except -2
