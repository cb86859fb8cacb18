# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector

@cython.final
cdef class InputClades:
    cdef int[::1] parent, species, end, representative, kept, kept_parent, rejected, _excerpt_of
    cdef IntVector _excerpts
    cdef long long _excerpt_cost
    cdef Groups occurrences
    @cython.locals(abridged=bint)
    cdef bint list_members(self, int clade, IntVector members, bint abridge) except -1
    cdef int reject(self, int clade, IntVector excerpt) except -1
    cdef void reject_like(self, int clade, int subclade) noexcept
    cdef void find_kept_parent(self, int clade, int member) noexcept
    @cython.locals(is_clade=bint)
    cdef bint is_open(self, int node) noexcept
    cdef int leaf_outside(self, int species, int clade) noexcept
