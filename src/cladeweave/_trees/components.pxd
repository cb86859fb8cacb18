cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, UnionFind
from cladeweave._trees.forest cimport Forest

@cython.final
cdef class Components:
    cdef readonly object of_tree, of_species
    cdef readonly int count
    cdef readonly Groups trees

cpdef Components find_components(Forest forest)
