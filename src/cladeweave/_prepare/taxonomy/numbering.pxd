from cladeweave._trees cimport arrays
from cladeweave._trees.arrays cimport Groups, IntVector
from cladeweave._trees.forest cimport Forest

cpdef object names_of(Forest forest)
cpdef object inverse(object numbers, int count)
cpdef tuple preorder_of_wanted(object parents, object wanted)
cpdef tuple laid_out(object order, object parents, object numbers, object has_own_leaf)
cpdef object surviving_nodes(Forest forest, object origins)
