cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._trees.forest cimport Forest

@cython.final
cdef class Guards:
    cdef readonly object of_name, name_of
    cpdef tuple add_to(self, Forest forest)
