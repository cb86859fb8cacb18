cimport cython
from cladeweave._trees cimport codes
from cladeweave._trees cimport arrays
from cladeweave._prepare.roots.objections cimport Objections
from cladeweave._prepare.roots.partners cimport Partners
from cladeweave._prepare.roots.positions cimport Positions

@cython.final
cdef class RootSearch:
    cdef readonly Positions positions
    cdef Objections objections
    cdef Partners partners
    cdef int[::1] order
    cdef long long[::1] salt
    cdef int fixed
    cdef readonly object roots, comparisons, disagreements
    cpdef void sweep(self, int most, double fixed_say, double earlier_say, double later_say)
