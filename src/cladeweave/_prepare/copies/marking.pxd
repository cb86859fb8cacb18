from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cpdef bint has_duplicates(Forest forest) except -1
cpdef tuple mark_duplicates(Forest forest, object keep_nodes)
cpdef void average_copies(Forest forest, object keep_nodes, object lengths)
cdef object _sole_species(Forest forest)
