from cladeweave._trees cimport arrays
from cladeweave._trees.forest cimport Forest

cpdef interpolate(Forest tree, double[::1] ages)
