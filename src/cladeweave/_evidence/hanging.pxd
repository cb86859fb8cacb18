cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.forest cimport Forest

@cython.locals(vertex=int, i=Py_ssize_t, stop=Py_ssize_t, visited=int, visited_trees=int)
cpdef list hanging_groups(Forest forest)
@cython.locals(largest=int)
cdef object _largest_first(Forest forest)
