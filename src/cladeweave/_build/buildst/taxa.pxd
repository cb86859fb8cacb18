# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cpdef object higher_taxa(Forest forest)

@cython.final
cdef class WaitingTaxa:
    cdef int[::1] name, is_taxon, absent, latest, following
    cdef bint arrive(self, int node) noexcept
