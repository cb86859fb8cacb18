cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector

cdef int NO_PARENT, NO_SPECIES

@cython.final
cdef class Forest:
    cdef readonly object start, parent, species
    cdef readonly int species_count, tree_count, node_count
    @cython.locals(count=Py_ssize_t)
    cpdef Py_ssize_t leaf_count(self)

@cython.final
cdef class ForestBuilder:
    cdef IntVector start, parent, species
    cdef int size
    cdef int begin_tree(self) except -1
    cdef int add(self, int parent, int species) except -1
    cdef Forest forest(self, int species_count)
    cdef Forest tree(self, int species_count)
