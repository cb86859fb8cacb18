# no bounds checks
cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cdef int NO_PARENT, NO_SPECIES

cdef double DOUBTFUL_SHARE

cpdef object other_halves(Forest forest)
@cython.locals(is_inner=bint)
cpdef object trust_by_support(Forest forest, object support)
cpdef tuple weights_by_length(Forest forest, object lengths)

cdef double INNER_FACTOR
cdef int FACTORS, UP, DOWN, INNER, TRUST, MASS

cdef Py_ssize_t at(Py_ssize_t node, int factor) noexcept

@cython.final
cdef class BinaryGenes:
    cdef readonly Forest forest
    cdef int[::1] first_leaf, size, rooted, copies, source
    cdef signed char[::1] is_edge
    cdef readonly object leaf_species
    cdef double[::1] weight, share, factors
    cdef readonly int most_leaves
    cdef int _lay_out(self) except -1
    cpdef object lengths(self, object given)
    cpdef BinaryGenes weigh(self, object trusts, object outer_factors, bint shared)
    cdef inline Py_ssize_t _next_edge(self, Py_ssize_t place) noexcept
    cdef int _sum_masses(self) except -1
