cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector, UnionFind
from cladeweave._trees.forest cimport Forest

cdef object _outlines(Forest forest, object trees, dict wanted)
@cython.locals(joins=int, left=int, previous=int)
cdef int _ties(object outlines, int species_count) except -1
