cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

@cython.locals(count=Py_ssize_t)
cpdef object nearest_regions(Forest forest, object steps, object weights, object regions)
