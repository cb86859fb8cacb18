cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.ancestors cimport Ancestors
from cladeweave._trees.arrays cimport Groups, IntVector, Sorter, UnionFind
from cladeweave._trees.forest cimport Forest, ForestBuilder

cdef int NO_PARENT, NO_SPECIES

cpdef object spanning_trees(Forest forest, object order)
cpdef object trees_with_clades(Forest forest)

@cython.final
cdef class Neighbourhoods:
    cdef readonly object images
    cdef int[::1] _species, _tree_of, _super_end, _new_species
    cdef object _ends
    cdef Ancestors _ancestors
    cdef Groups _leaves
    cpdef int leaf_count(self, int clade) noexcept
    cpdef tuple of(self, int clade)
    cdef object _induced_nodes(self, int clade)
