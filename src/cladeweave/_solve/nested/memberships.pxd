cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.forest cimport Forest

@cython.final
cdef class Memberships:
    cdef Forest forest
    cdef readonly object starts, nodes, members, taxa
