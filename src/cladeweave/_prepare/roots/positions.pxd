cimport cython
from cladeweave._trees cimport arrays, codes
from cladeweave._trees.arrays cimport Sorter
from cladeweave._trees.forest cimport Forest
from libc cimport math

cdef int NO_SPECIES

cdef double LEVEL_WITHIN, LEAST_SPREAD, SAY_OF_LENGTHS, SAY_OF_SHAPE, EDGE_PENALTY, TOLERANCE

@cython.final
cdef class Positions:
    cdef int[::1] start, parent, size, children
    cdef long long[::1] code
    cdef double[::1] length, unevenness, sum_below, sum_all, squares
    cdef readonly object tree_codes
    cpdef void penalise(self, int position, double cost)
    cpdef int cheapest(self, int tree, double[::1] cost, int offset) except -1
    @cython.locals(rounded=cython.longlong)
    cdef int _measure_all(self) except -1
    cdef bint _settle_lengths(self, int tree) except -1
    cdef int _measure(self, int tree, double say) except -1

cpdef object root_shapes(Forest forest)

@cython.locals(nearest=double, farthest=double, total=double)
cpdef object dated_trees(Forest forest, object lengths)

cdef long long SHARE_STEPS

cpdef object surest_first(Forest forest, object name_codes, object turns)

cdef long long WHOLE_SHARE

cpdef object nearest_to_roots(Forest forest, object name_codes, long long leaves)
