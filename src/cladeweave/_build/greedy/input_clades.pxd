# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector

@cython.final
cdef class InputClades:
    cdef int[::1] parent, species, end, representative, kept, kept_parent, rejected
    cdef Groups occurrences
    cdef int list_members(self, int clade, IntVector members) except -1
    cdef void find_kept_parent(self, int clade, int member) noexcept
    @cython.locals(is_clade=bint)
    cdef bint is_open(self, int node) noexcept
    cdef int leaf_outside(self, int species, int clade) noexcept
