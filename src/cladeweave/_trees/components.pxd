cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector, UnionFind
from cladeweave._trees.forest cimport Forest, ForestBuilder

cdef int NO_PARENT, NO_SPECIES

@cython.final
cdef class Components:
    cdef readonly object of_tree, of_species
    cdef readonly int count
    cdef readonly Groups trees

@cython.locals(tree=int, most=double)
cpdef object vote_shares(Forest forest, list sources, object weights)
cpdef Components find_components(Forest forest)

@cython.locals(at_top=bint)
cpdef Forest join_roots(Forest subtrees)
cpdef Forest part_root(Forest tree, object component_of, int count)
