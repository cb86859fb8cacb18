cimport cython
from cladeweave._trees cimport arrays

@cython.final
cdef class Forest:
    cdef readonly object start, parent, species
    cdef readonly int species_count, tree_count, node_count
    @cython.locals(count=Py_ssize_t)
    cpdef Py_ssize_t leaf_count(self)
