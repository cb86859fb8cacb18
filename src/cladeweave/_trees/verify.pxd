from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport IntVector, Sorter, UnionFind
from cladeweave._trees.forest cimport Forest

cpdef bint is_tree_on_all_species(Forest tree) except -1
cpdef bint displays(Forest supertree, Forest forest) except -1

cdef object _outlines(Forest forest, object trees, dict wanted)
cdef int _ties(object outlines, int species_count) except -1
