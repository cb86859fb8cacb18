from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._trees.forest cimport Forest

cpdef object names_of(Forest forest)
cpdef object inverse(object numbers, int count)
cpdef object surviving_nodes(Forest forest, object origins)
