cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cdef double FULL, UNKNOWN, ENDLESS

cpdef object clade_values(Forest forest, object edge_values, bint are_lengths)
cdef double _mean_length(double[::1] length, int low, int high) noexcept
cpdef object trees_without_values(Forest forest, object values)
cpdef object weighted_votes(Forest forest, object weights, object values, bint are_lengths)
cdef int _scale_by_tree(Forest forest, object values, object factors) except -1
