cimport cython
from cladeweave._trees cimport arrays, codes
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Groups, UnionFind
from cladeweave._trees.forest cimport Forest, ForestBuilder

cdef int NO_PARENT, NO_SPECIES

cpdef tuple species_counts(Forest forest)
cpdef object duplication_costs(Forest forest, int loss)

@cython.final
cdef class _Sides:
    cdef int[::1] count, total, largest, second
    cdef int loss
    cdef int of_split(self, int children, int total, int largest, int distinct) noexcept
    cdef int add(self, int node, int species) except -1
    cdef int cost(self, int node, int rootward, int distinct) except -1

cdef int SMALLEST_PART

cpdef object overlapping_siblings(Forest forest)
cpdef list trees_with_duplicated_clades(Forest forest, object species_below)
cpdef object split_families(Forest forest, object lengths, object name_codes)
@cython.locals(wins=bint)
cdef object _tops(Forest forest, object lengths, object name_codes, int[::1] size)
