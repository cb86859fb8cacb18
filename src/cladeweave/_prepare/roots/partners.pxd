# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.forest cimport Forest

cdef int TREES_PER_SPECIES

cpdef object spreading_order(Forest forest, object ranked, int leading)
cdef void _enter(long long[::1] best, Py_ssize_t slot, long long key) noexcept

@cython.final
cdef class Partners:
    cdef int[::1] start, species, order, first, listed, places, shared
    cdef int leading
    cdef IntVector met, chosen
    cdef void _list_trees(self) noexcept
    cdef int choose(self, int place, int most) except -1
    cdef int _offer(self, int other, int most) except -1
    cdef long long _merit(self, int other) noexcept
