cimport cython
from cladeweave._trees cimport codes
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector, UnionFind
from cladeweave._trees.forest cimport Forest

cdef int SMALLEST_PART

cpdef object overlapping_siblings(Forest forest)
cpdef list trees_with_duplicated_clades(Forest forest, object species_below)
cpdef object split_families(Forest forest, object lengths, object name_codes)
@cython.locals(wins=bint)
cdef object _tops(Forest forest, object lengths, object name_codes, int[::1] size)
