cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups
from cladeweave._trees.forest cimport Forest

@cython.locals(in_two=bint)
cpdef tuple reroot_like(Forest supertree, Forest forest, object lengths, object places, object chosen)
cdef int _child_towards(Groups children, int node, int descendant) except -1
