from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cpdef object root_shapes(Forest forest)
