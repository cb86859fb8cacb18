cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.forest cimport Forest

@cython.locals(count=int, above=int)
cpdef tuple restrict(Forest forest, object keep_nodes)
cpdef tuple contract(Forest forest, object keep_clades)
cdef object _shifted(object nodes, int offset)
cpdef Forest sort_children(Forest forest, object ranks)
cpdef object sorted_places(Forest forest, object ranks)
cpdef Forest renumber_nodes(Forest forest, object places)

@cython.final
cdef class Selector:
    cdef int[::1] start, parent, species, local
