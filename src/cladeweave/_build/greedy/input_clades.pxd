# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector

cdef int UNTRIED, NO_EXCERPT

@cython.final
cdef class InputClades:
    cdef int[::1] parent, species, end, representative, kept, kept_parent, rejection
    cdef Groups occurrences
    cdef IntVector excerpts
    cdef long long excerpt_cost
    @cython.locals(abridged=bint)
    cdef bint list_members(self, int clade, IntVector members, bint abridge) except -1
    cdef void find_kept_parent(self, int clade, int member) noexcept
    @cython.locals(is_clade=bint)
    cdef bint is_open(self, int node) noexcept
    cdef void reject_untried(self, int clade) noexcept
    cdef int reject(self, int clade, IntVector excerpt) except -1
    cdef int leaf_outside(self, int species, int clade) noexcept
