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
    cdef int fixed, done, most
    cdef double fixed_say, earlier_say, later_say
    cdef readonly object sizes, roots, comparisons, disagreements
    @cython.locals(disagreed=int)
    cpdef tuple best_root(self, int place)
