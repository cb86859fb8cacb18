# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cdef int BLOCK_BITS

@cython.final
cdef class Ancestors:
    cdef int[::1] parent, log, table
    cdef Py_ssize_t blocks
    cpdef int common(self, int first, int second) noexcept
    cdef int _scan(self, int low, int high) noexcept

cpdef object images(Forest forest, Forest tree)
