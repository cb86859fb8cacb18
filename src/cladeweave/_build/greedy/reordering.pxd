cimport cython
from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport IntVector
from cladeweave._trees.forest cimport Forest

cpdef object subclades_first(Forest forest, object order)
